package dev.rondo.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.Solver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.scheduler.TaskInfo;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Solves under a standalone master with Kryo, speculation, allocation from zero executors and tight limits on messages.
 * The two workers have different loopback addresses, since Spark starts a speculative copy only on another host.
 */
class StandaloneTest {
    private static final Solver SOLVER =
            Solver.of(Criterion.discounted(0.5)).lambda(1).tolerance(1e-3);
    private static final int STATES = 300_000;
    private static final List<RpcEnv> DAEMONS = new ArrayList<>();
    private static final Queue<TaskInfo> TASKS = new ConcurrentLinkedQueue<>();
    private static String master;
    private static JavaSparkContext context;

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() {
        RpcEnv daemon = Master.startRpcEnvAndEndpoint("127.0.0.1", 0, 0, new SparkConf(false))
                ._1();
        DAEMONS.add(daemon);
        master = "spark://" + daemon.address().hostPort();
        startWorker(1);
        context = new JavaSparkContext(SparkMain.settings(new SparkConf()
                .setMaster(master)
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.ui.enabled", "false")
                .set("spark.executor.memory", "512m")
                .set("spark.executor.cores", "1")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.executor.extraJavaOptions", "-XX:+UseG1GC -XX:TieredStopAtLevel=1")
                .set("spark.serializer", KryoSerializer.class.getName())
                .set("spark.kryo.registrationRequired", "true")
                .set("spark.speculation", "true")
                .set("spark.speculation.quantile", "0.5")
                .set("spark.speculation.multiplier", "1.5")
                .set("spark.speculation.efficiency.enabled", "false")
                .set("spark.locality.wait", "1s")
                .set("spark.dynamicAllocation.enabled", "true")
                .set("spark.dynamicAllocation.shuffleTracking.enabled", "true")
                .set("spark.dynamicAllocation.executorIdleTimeout", "2s")
                .set("spark.dynamicAllocation.maxExecutors", "2")
                .set("spark.rpc.message.maxSize", "1")
                .set("spark.driver.maxResultSize", "1m")
                .set("spark.rondo.smallStage", "0")));
        context.sc().addSparkListener(new SparkListener() {
            @Override
            public void onTaskStart(SparkListenerTaskStart start) {
                TASKS.add(start.taskInfo());
            }
        });
    }

    private static void startWorker(int number) {
        DAEMONS.add(Worker.startRpcEnvAndEndpoint(
                "127.0.0." + number,
                0,
                0,
                1,
                512,
                new String[] {master},
                folder.resolve("worker" + number).toString(),
                Option.apply(number),
                new SparkConf(false),
                Option.empty()));
    }

    @AfterAll
    static void stop() {
        context.close();
        Collections.reverse(DAEMONS);
        DAEMONS.forEach(daemon -> {
            daemon.shutdown();
            daemon.awaitTermination();
        });
    }

    private static void await(String what, BooleanSupplier holds) throws InterruptedException {
        for (int tries = 0; !holds.getAsBoolean(); tries++) {
            assertTrue(tries < 900, what);
            Thread.sleep(100);
        }
    }

    private static Set<String> executors() {
        return Set.copyOf(CollectionConverters.asJava(context.sc().getExecutorIds()));
    }

    /** Each state earns 1, and leads {@code reach} states on. Every build of the last state leaves a file, and is slow. */
    private static Recipe ring(int reach, String builds) {
        return () -> Model.builder().phase(STATES, (state, choices) -> {
            choices.action(0).reward(1).to(state, 0.5).to((int) ((long) state * reach % STATES), 0.5);
            if (state == STATES - 1) {
                try {
                    Files.createTempFile(Path.of(builds), "built", "");
                    Thread.sleep(reach > 1 ? 0 : 6000);
                } catch (IOException | InterruptedException failure) {
                    throw new IllegalStateException(failure);
                }
            }
        });
    }

    /** Every share reads all values, and they differ. */
    private static Recipe uneven() {
        return () -> Model.builder()
                .phase(
                        STATES,
                        (state, choices) -> choices.action(0).reward(state % 17).to((int) (7919L * state % STATES), 1));
    }

    private static int filesIn(Path builds) {
        return builds.toFile().list().length;
    }

    @Test
    void sharesStartFromNothingSpreadStayAndAreFreed(@TempDir Path builds, @TempDir Path slowBuilds) throws Exception {
        assertEquals(Set.of(), executors());
        try (SparkModel spread = SparkModel.build(context, ring(7919, builds.toString()))) {
            assertEquals(2, SOLVER.solve(spread.model()).value(0, STATES - 1), 1e-3);
            Set<String> holding = executors();
            Thread.sleep(4000);
            assertEquals(holding, executors());
            assertEquals(2, SOLVER.solve(spread.model()).value(0, 0), 1e-3);
            assertEquals(1, filesIn(builds));
            spreadToALateExecutor();
        }
        TASKS.clear();
        try (SparkModel spread = SparkModel.build(context, ring(1, slowBuilds.toString()), 2)) {
            assertEquals(2, SOLVER.solve(spread.model()).value(0, 0), 1e-3);
            assertEquals(2, executors().size());
            assertTrue(TASKS.stream().anyMatch(TaskInfo::speculative));
            assertEquals(1, filesIn(slowBuilds));
            assertEquals(List.of(1, 1), sharesHeld());
        }
        await("the executors were not taken back", () -> executors().isEmpty());
        context.sc().conf().set("spark.rondo.executorWait", "1s");
        DAEMONS.subList(1, DAEMONS.size()).forEach(RpcEnv::shutdown);
        assertThrows(UncheckedIOException.class, () -> new Executors(context).resultOf(new CompletableFuture<>()));
    }

    private static void spreadToALateExecutor() throws Exception {
        context.sc().conf().set("spark.rondo.executorWait", "0s");
        try (SparkModel crowded = SparkModel.build(context, uneven(), 2)) {
            context.sc().conf().remove("spark.rondo.executorWait");
            startWorker(2);
            new Executors(context).await(2, alive -> alive.size() == 2);
            Solver twice = SOLVER.method(Method.VALUE_ITERATION).tolerance(0).maxCycles(3);
            Solution alone = twice.solve(uneven().builder().build());
            assertArrayEquals(alone.values(0), twice.solve(crowded.model()).values(0), 1e-9);
            assertEquals(List.of(1, 2), sharesHeld());
        }
    }

    private static List<Integer> sharesHeld() {
        return context
                .parallelize(List.of(0, 1), 2)
                .map(unused -> {
                    Thread.sleep(600);
                    return SparkEnv.get().executorId() + " " + ExecutorShares.count();
                })
                .collect()
                .stream()
                .distinct()
                .map(text -> Integer.parseInt(text.split(" ")[1]))
                .sorted()
                .toList();
    }
}
