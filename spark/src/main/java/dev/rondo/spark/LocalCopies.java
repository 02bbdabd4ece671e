package dev.rondo.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;

/** Local files that stand for addresses while a command runs. Whatever it writes to one is copied to its address. */
final class LocalCopies implements AutoCloseable {
    private static final long WATCH_MILLIS = 1000;

    private final Supplier<Configuration> settings;
    private final List<Copy> copies = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService watcher = java.util.concurrent.Executors.newSingleThreadScheduledExecutor();

    private static final class Copy {
        final HadoopFile remote;
        final Path folder;
        final Path local;
        boolean failing;
        boolean fetched;
        boolean written;

        /** What the local file was when it last equalled the remote one. Each write replaces it by a new file. */
        List<?> version = List.of();

        Copy(HadoopFile remote) throws IOException {
            this.remote = remote;
            folder = Files.createTempDirectory("rondo");
            local = folder.resolve(remote.name());
        }

        List<?> versionNow() throws IOException {
            if (!Files.exists(local)) {
                return List.of();
            }
            BasicFileAttributes file = Files.readAttributes(local, BasicFileAttributes.class);
            return Arrays.asList(file.fileKey(), file.lastModifiedTime(), file.size());
        }

        synchronized void deliver() throws IOException {
            List<?> now = versionNow();
            if (written && !now.equals(version)) {
                remote.replaceBy(local);
                version = now;
            }
        }
    }

    LocalCopies(Supplier<Configuration> settings) {
        this.settings = settings;
    }

    /** One that is both read and written, as a checkpoint is, need not exist, and is delivered whenever it changes. */
    Path of(String address, boolean read, boolean written) throws IOException {
        Optional<Path> local = HadoopFile.local(address);
        if (local.isPresent()) {
            return local.get();
        }
        HadoopFile remote = new HadoopFile(address, new SerializableConfiguration(settings.get()));
        remote.requireNoFolder();
        Copy copy = copyOf(remote);
        if (read && !copy.fetched && (!written || remote.exists())) {
            remote.copyTo(copy.local);
            copy.version = copy.versionNow();
            copy.fetched = true;
        }
        if (written) {
            remote.requireWritable();
            copy.written = true;
        }
        if (read && written) {
            keepDelivered(copy);
        }
        return copy.local;
    }

    private Copy copyOf(HadoopFile remote) throws IOException {
        for (Copy known : copies) {
            if (known.remote.isSameAs(remote)) {
                return known;
            }
        }
        copies.add(new Copy(remote));
        return copies.get(copies.size() - 1);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until this is closed.
    private void keepDelivered(Copy copy) {
        watcher.scheduleWithFixedDelay(
                () -> {
                    boolean failedBefore = copy.failing;
                    copy.failing = !isDelivered(copy);
                    if (copy.failing && !failedBefore) {
                        System.err.println("rondo: the last save has not reached " + copy.remote.address()
                                + "; the solve goes on, and keeps trying");
                    }
                },
                WATCH_MILLIS,
                WATCH_MILLIS,
                TimeUnit.MILLISECONDS);
    }

    /** A failure here is tried again, and {@link #deliver} reports it. */
    private static boolean isDelivered(Copy copy) {
        try {
            copy.deliver();
            return true;
        } catch (IOException failed) {
            return false;
        }
    }

    void deliver() throws IOException {
        for (Copy copy : copies) {
            try {
                copy.deliver();
            } catch (IOException failed) {
                throw new IOException(failed.getMessage() + "; the file is kept in the folder " + copy.folder, failed);
            }
        }
    }

    String withAddresses(String text) {
        String named = text;
        for (Copy copy : copies) {
            named = named.replace(copy.local.toString(), copy.remote.address());
        }
        return named;
    }

    /** Removes the local files, but for any that could not be delivered. */
    @Override
    public void close() {
        watcher.shutdown();
        copies.stream().filter(LocalCopies::isDelivered).forEach(LocalCopies::remove);
    }

    /** Nothing is deleted recursively, so no address can reach beyond its own file. */
    private static void remove(Copy copy) {
        try {
            Files.deleteIfExists(copy.local);
            Files.deleteIfExists(copy.folder);
        } catch (IOException inUse) {
            copy.folder.toFile().deleteOnExit();
        }
    }
}
