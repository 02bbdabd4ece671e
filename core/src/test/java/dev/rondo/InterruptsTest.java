package dev.rondo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Each call is interrupted from within a callback, which then outlasts the time that a brief call is given. The tests count work. */
class InterruptsTest {
    private static final int STATES = 50_000;

    private final AtomicInteger calls = new AtomicInteger();

    private static Model.Builder walk(Runnable inEachState) {
        return Model.builder().phase(STATES, (state, choices) -> {
            inEachState.run();
            choices.action(0)
                    .reward(state % 7)
                    .to(Math.max(0, state - 1), 0.5)
                    .to(Math.min(STATES - 1, state + 1), 0.5);
        });
    }

    private void interruptAtFirst() {
        if (calls.getAndIncrement() == 0) {
            long start = System.nanoTime();
            while (System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(50)) {
                Thread.onSpinWait();
            }
            Thread.currentThread().interrupt();
        }
    }

    private int idle(int phase, int state) {
        interruptAtFirst();
        return 0;
    }

    private void assertAbandoned(String work, Executable call) {
        calls.set(0);
        try {
            assertEquals(
                    work + " was interrupted",
                    assertThrows(InterruptedCallException.class, call).getMessage());
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void callbacksStopAtTheNextState() {
        assertAbandoned("building", () -> walk(this::interruptAtFirst).build());
        assertEquals(1, calls.get());
        assertAbandoned("building", () -> Structure.of(walk(this::interruptAtFirst)));
        assertEquals(1, calls.get());
        assertAbandoned("the plan", () -> Plan.of(Solver.of(Criterion.horizon(9)), walk(this::interruptAtFirst)));
        assertEquals(1, calls.get());
        assertAbandoned(
                "exploring",
                () -> TypedModel.<Integer, String>explore(
                        Model.builder(), List.of(""), List.of(0), (phase, state, choices) -> {
                            interruptAtFirst();
                            choices.action("on").to(state + 1, 1);
                        }));
        assertEquals(1, calls.get());
    }

    @Test
    void helpersHeedTheCallersInterrupt() {
        Thread caller = Thread.currentThread();
        ForkJoinPool pool = new ForkJoinPool(2);
        assertAbandoned(
                "building",
                () -> walk(() -> {
                            caller.interrupt();
                            calls.incrementAndGet();
                            for (long start = System.nanoTime(); System.nanoTime() - start < 1_000_000; ) {
                                Thread.onSpinWait();
                            }
                        })
                        .parallel(pool)
                        .build());
        assertTrue(calls.get() < 200, calls + " states");
        pool.shutdown();
    }

    @Test
    void theCallsAroundASolveSayThatTheyWereInterrupted() {
        Model model = walk(() -> {}).build();
        Solver solver = Solver.of(Criterion.average());
        Simulation simulation = Simulation.of(model, this::idle, 0, 0);
        assertAbandoned(
                "the simulation", () -> simulation.steps(Integer.MAX_VALUE).estimate(Criterion.average(), 30, 1));
        assertAbandoned("the simulation", simulation::longRunDistribution);
        assertAbandoned("finding the bias", () -> solver.bias(model, this::idle));
        assertAbandoned("preparing", () -> solver.prepare(model, this::idle));
        Solution early = solver.maxCycles(1).solve(model);
        assertAbandoned(
                "the check",
                () -> Verifier.firstFailure(model, Criterion.average(), new Certificate() {
                    @Override
                    public int action(int phase, int state) {
                        return idle(phase, state);
                    }

                    @Override
                    public double lower(int phase, int state) {
                        return early.lower(phase, state);
                    }

                    @Override
                    public double upper(int phase, int state) {
                        return early.upper(phase, state);
                    }

                    @Override
                    public double relativeValue(int phase, int state) {
                        return early.relativeValue(phase, state);
                    }
                }));
    }

    @Test
    void aSolveStillGivesItsBounds() {
        Model model = walk(() -> {}).build();
        Solution stopped = Solver.of(Criterion.discounted(0.999)).evaluate(model, this::idle);
        assertTrue(Thread.interrupted());
        assertEquals(Status.INTERRUPTED, stopped.status());
    }

    /** A program may build a small model on a thread that a solve has left interrupted. A slow moment may spoil a try. */
    @Test
    void aBriefCallCompletes() {
        Thread.currentThread().interrupt();
        int built = 0;
        for (int attempt = 0; attempt < 20; attempt++) {
            try {
                built += SmallModels.swap().phases();
            } catch (InterruptedCallException late) {
                assertEquals("building was interrupted", late.getMessage());
            }
        }
        assertTrue(Thread.interrupted());
        assertTrue(built > 10, built + " of 20");
    }
}
