package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solver;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Times preparing and solving once the JIT has settled. Every solve starts from zero. */
final class BenchCommand extends SolveCommand {
    private static final double WARM_UP_SECONDS = 2;
    private static final double MEASURED_SECONDS = 1;
    private static final int FEWEST_ROUNDS = 5;
    private static final int TURNS = 2;

    /** Every sample is kept, for the quartiles. */
    private static final int MOST_REPEATS = 1_000_000;

    /** Rounds of a slow method stop here, however few they are. */
    private static final double LONGEST_SECONDS = 10;

    private final @Nullable Integer repeats;

    BenchCommand(Arguments arguments) {
        super(arguments);
        repeats = arguments.find(Flag.REPEATS, Integer.class);
    }

    @Override
    void checkOutputs() throws IOException {
        if (repeats != null && (repeats < 1 || repeats > MOST_REPEATS)) {
            throw new IllegalArgumentException("--repeats must be from 1 to " + MOST_REPEATS + ", not " + repeats);
        }
        super.checkOutputs();
    }

    /** Only the first preparation would pay for copying borrowed rows, and a median would hide that. */
    @Override
    boolean copiesTheRows() {
        return true;
    }

    @Override
    Outcome compute(Model model, Criterion criterion, Solver solver) throws IOException {
        return shutdown.interruptibly(() -> {
            time(WARM_UP_SECONDS, null, () -> solver.prepare(model).solve());
            Samples prepare = time(MEASURED_SECONDS, repeats, () -> solver.prepare(model));
            Samples whole =
                    time(MEASURED_SECONDS, repeats, () -> solver.prepare(model).solve());
            PreparedSolver prepared = solver.prepare(model);
            Samples solve = time(MEASURED_SECONDS, repeats, prepared::solve);
            Map<String, Double> seconds = seconds(prepare.median(), solve.median());
            seconds.put("prepare_and_solve", whole.median());
            Map<String, Object> timings = new LinkedHashMap<>();
            timings.put("prepare", prepare.facts());
            timings.put("solve", solve.facts());
            timings.put("prepare_and_solve", whole.facts());
            furtherFacts.put("timings", timings);
            furtherFacts.putAll(Machine.facts());
            if (arguments.isOn(Flag.SCALING)) {
                Scaling scaling = new Scaling(samplesByThreads(model, solver), solver.ceiling(model));
                furtherFacts.putAll(scaling.facts());
                furtherLines.addAll(scaling.lines());
            }
            return new Outcome(
                    solver.onProgress(this::onCycle).prepare(model).solve(), seconds, OptionalDouble.empty());
        });
    }

    /** The counts take turns, so that a machine that speeds up or slows down favours none. */
    private Map<Integer, Samples> samplesByThreads(Model model, Solver solver) {
        Map<Integer, Samples> fastest = new TreeMap<>();
        for (int turn = 0; turn < TURNS; turn++) {
            for (int threads : Scaling.threadCounts(
                    how.threads != null ? how.threads : Runtime.getRuntime().availableProcessors())) {
                terminal.stage("timing " + Text.counted(threads, "thread"));
                ForkJoinPool pool = new ForkJoinPool(Math.max(1, threads - 1));
                PreparedSolver prepared = solver.threads(threads).pool(pool).prepare(model);
                fastest.merge(
                        threads,
                        time(MEASURED_SECONDS / 2, repeats, prepared::solve),
                        (one, other) -> one.median() <= other.median() ? one : other);
                pool.shutdown();
            }
        }
        return fastest;
    }

    /** Times the work so many times or, with no count, for so long. */
    private Samples time(double leastSeconds, @Nullable Integer count, Runnable work) {
        List<Double> times = new ArrayList<>();
        long start = System.nanoTime();
        do {
            long before = System.nanoTime();
            work.run();
            times.add(secondsSince(before));
        } while (!shutdown.isAsked()
                && (count != null
                        ? times.size() < count
                        : secondsSince(start) < (times.size() < FEWEST_ROUNDS ? LONGEST_SECONDS : leastSeconds)));
        return new Samples(times);
    }
}
