package dev.rondo.formats;

import dev.rondo.formats.internal.source.BadFile;
import java.io.IOException;
import java.nio.file.Path;

/** A file that cannot be read or written. The message names the file, the place in it and the cause. */
public final class FormatException extends IOException {
    private static final long serialVersionUID = 1;

    FormatException(Path file, String reason) {
        this(new BadFile(file, reason));
    }

    FormatException(Path file, IOException failure) {
        this(BadFile.of(file, failure));
    }

    private FormatException(BadFile fault) {
        super(fault.getMessage(), fault.getCause());
    }
}
