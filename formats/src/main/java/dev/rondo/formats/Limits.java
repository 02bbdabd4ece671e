package dev.rondo.formats;

import java.nio.file.Path;
import java.util.Locale;

/** The limits on what a file may hold or claim. docs/formats.md lists them. */
final class Limits {
    static final int LINE = 1 << 20;
    static final int COUNT = Integer.MAX_VALUE - 8;

    /** Gzip may inflate to this many bytes, plus {@link #INFLATION} times what has been read of it. */
    static final int FREE_INFLATION = 1 << 23;

    static final int INFLATION = 250;

    static final String LINE_TOO_LONG = "the line is longer than the limit of " + LINE + " characters";
    static final String MORE_MEMORY = "allow more with -Xmx (in JAVA_OPTS for the rondo command)";

    private Limits() {}

    /** Refuses a declared size before anything is allocated for it. */
    static void requireMemory(Path file, double bytes, String what) throws FormatException {
        double allowed = (double) Runtime.getRuntime().maxMemory();
        if (bytes > allowed) {
            throw new FormatException(
                    file,
                    String.format(
                            Locale.ROOT,
                            "%s would take %.1f GiB and Java may use %.1f GiB; %s",
                            what,
                            bytes / (1 << 30),
                            allowed / (1 << 30),
                            MORE_MEMORY));
        }
    }
}
