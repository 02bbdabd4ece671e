package dev.rondo.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.BlockManagerId;
import scala.jdk.javaapi.CollectionConverters;

/** The executors of an application, and the wait for more. */
final class Executors {
    private static final long POLL_MILLIS = 100;

    /** Executors that start together register within about this long of each other. */
    private static final long SETTLE_NANOS = 2_000_000_000L;

    private final JavaSparkContext context;
    private final SparkConf settings;
    private final long patienceNanos;
    private final boolean dynamic;

    Executors(JavaSparkContext context) {
        this.context = context;
        settings = context.getConf();
        patienceNanos = TimeUnit.SECONDS.toNanos(settings.getTimeAsSeconds("spark.rondo.executorWait", "60s"));
        dynamic = !context.isLocal() && settings.getBoolean("spark.dynamicAllocation.enabled", false);
    }

    List<BlockManagerId> alive() {
        return CollectionConverters.asJava(context.env().blockManager().master().getMemoryStatus()).keySet().stream()
                .filter(manager -> context.isLocal() || !manager.isDriver())
                .sorted(Comparator.comparing(BlockManagerId::executorId))
                .toList();
    }

    /** Returns how many tasks can run at once. */
    int slots() {
        return context.sc()
                .maxNumConcurrentTasks(context.sc().resourceProfileManager().defaultResourceProfile());
    }

    /** Waits for those that the settings promise and, where Spark allocates on demand, for a slot for each of some shares. */
    List<BlockManagerId> awaitFirst(int shares) throws InterruptedException {
        Matcher local = Pattern.compile("local-cluster\\[\\s*(\\d+).*").matcher(context.master());
        int promised = context.isLocal()
                ? 1
                : local.matches() && !dynamic
                        ? Integer.parseInt(local.group(1))
                        : Stream.of(
                                        "executor.instances",
                                        "dynamicAllocation.minExecutors",
                                        "dynamicAllocation.initialExecutors")
                                .filter(key -> dynamic || key.startsWith("executor"))
                                .mapToInt(key -> settings.getInt("spark." + key, 0))
                                .max()
                                .orElseThrow();
        int most = settings.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE);
        List<BlockManagerId> first = await(
                Math.max(1, shares),
                alive -> alive.size() >= Math.max(1, promised)
                        && (!dynamic || slots() >= shares || alive.size() >= most));
        // A standalone master promises no number, and starts an executor on each of its workers.
        for (int known = 0; promised == 0 && !dynamic && first.size() > known; first = alive()) {
            known = first.size();
            TimeUnit.NANOSECONDS.sleep(SETTLE_NANOS);
        }
        return first.isEmpty() ? await(1, alive -> !alive.isEmpty()) : first;
    }

    /** Waits until there are enough, or patience ends. Allocation on demand answers only to tasks, so some wait too. */
    List<BlockManagerId> await(int tasks, Predicate<List<BlockManagerId>> enough) throws InterruptedException {
        long start = System.nanoTime();
        List<BlockManagerId> alive = alive();
        Future<?> demand = !dynamic || enough.test(alive)
                ? null
                : context.parallelize(Collections.nCopies(tasks, 0), tasks).foreachAsync(Executors::holdSlot);
        try {
            for (; !enough.test(alive) && System.nanoTime() - start < patienceNanos; alive = alive()) {
                Thread.sleep(POLL_MILLIS);
            }
        } finally {
            if (demand != null) {
                demand.cancel(false);
            }
        }
        if (alive.isEmpty()) {
            throw new UncheckedIOException(
                    "Spark gave no executor; spark.rondo.executorWait sets how long to wait", new IOException());
        }
        return alive;
    }

    /** Waits for a job, which Spark would keep waiting for ever once the last executor is gone. */
    <T> T resultOf(Future<T> job) throws InterruptedException, ExecutionException {
        while (true) {
            try {
                return job.get(1, TimeUnit.SECONDS);
            } catch (TimeoutException stillRunning) {
                if (!job.isDone() && alive().isEmpty()) {
                    await(1, alive -> !alive.isEmpty());
                }
            }
        }
    }

    private static void holdSlot(int unused) throws InterruptedException {
        while (!TaskContext.get().isInterrupted()) {
            Thread.sleep(POLL_MILLIS);
        }
    }
}
