package dev.rondo.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.spark.util.SerializableConfiguration;

/** A file at an address of one of Hadoop's file systems, such as {@code hdfs://host/model.npz}. */
record HadoopFile(String address, SerializableConfiguration settings) implements Serializable {
    private static final Pattern ADDRESS = Pattern.compile("\\p{Alpha}[\\p{Alnum}+.-]+:/.*");

    private static final String THIS_RUN = UUID.randomUUID().toString();

    /** Returns the local file that a name or a {@code file:} address stands for, or nothing for any other address. */
    static Optional<java.nio.file.Path> local(String name) {
        if (!ADDRESS.matcher(name).matches()) {
            return Optional.of(java.nio.file.Path.of(name));
        }
        URI address = new Path(name).toUri();
        if (address.getScheme().equals("file")
                && address.getAuthority() != null
                && !address.getAuthority().equals("localhost")) {
            throw new IllegalArgumentException(name + " names the host " + address.getAuthority()
                    + "; a local file's address starts with file:///");
        }
        return address.getScheme().equals("file")
                ? Optional.of(java.nio.file.Path.of(address.getPath()))
                : Optional.empty();
    }

    private interface Access<T> {
        T to(FileSystem system, Path path) throws IOException;
    }

    private <T> T access(Access<T> access) throws IOException {
        try {
            Path path = new Path(address);
            return access.to(path.getFileSystem(settings.value()), path);
        } catch (FileNotFoundException missing) {
            throw new FileNotFoundException(address + ": there is no such file");
        } catch (IOException | RuntimeException failure) {
            // A missing connector, and an unknown host, come as unchecked exceptions.
            throw new IOException(
                    address + ": "
                            + String.valueOf(failure.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse(""),
                    failure);
        }
    }

    /** A host may have several names, so files of one path, length and time count as the same too. */
    boolean isSameAs(HadoopFile other) throws IOException {
        Path own = access(FileSystem::makeQualified);
        Path theirs = other.access(FileSystem::makeQualified);
        return own.equals(theirs)
                || (own.toUri().getPath().equals(theirs.toUri().getPath())
                        && exists()
                        && other.exists()
                        && stamp().equals(other.stamp()));
    }

    private List<Long> stamp() throws IOException {
        FileStatus status = access(FileSystem::getFileStatus);
        return List.of(status.getLen(), status.getModificationTime());
    }

    void requireNoFolder() throws IOException {
        access((system, path) -> {
            if (List.of("", ".", "..").contains(path.getName())
                    || (system.exists(path) && system.getFileStatus(path).isDirectory())) {
                throw new IOException("it is a folder, not a file");
            }
            return path;
        });
    }

    String name() {
        return new Path(address).getName();
    }

    boolean exists() throws IOException {
        return access(FileSystem::exists);
    }

    SeekableByteChannel open() throws IOException {
        requireNoFolder();
        return access(
                (system, path) -> new HadoopChannel(system.getFileStatus(path).getLen(), system.open(path)));
    }

    void copyTo(java.nio.file.Path local) throws IOException {
        access((system, path) -> {
            try (InputStream in = system.open(path)) {
                return Files.copy(in, local, StandardCopyOption.REPLACE_EXISTING);
            }
        });
    }

    /** Hadoop's own tools pass over names that start with a dot. */
    private static Path part(Path path) {
        return new Path(path.getParent(), "." + path.getName() + "." + THIS_RUN + ".part");
    }

    void requireWritable() throws IOException {
        access((system, path) -> {
            system.create(part(path)).close();
            return system.delete(part(path), false);
        });
    }

    /** Writes beside the file and then replaces it, in one step where the file system can. */
    void replaceBy(java.nio.file.Path local) throws IOException {
        access((system, path) -> {
            try (OutputStream out = system.create(part(path))) {
                Files.copy(local, out);
            }
            try {
                FileContext.getFileContext(system.getUri(), settings.value())
                        .rename(part(path), path, Options.Rename.OVERWRITE);
            } catch (UnsupportedFileSystemException onlyInTwoSteps) {
                system.delete(path, false);
                if (!system.rename(part(path), path)) {
                    throw new IOException("it could not be renamed from " + part(path), onlyInTwoSteps);
                }
            }
            return path;
        });
    }
}
