package dev.rondo;

import dev.rondo.internal.run.Options;
import dev.rondo.kernels.JobTimes;
import dev.rondo.kernels.Team;
import java.util.function.Function;

/**
 * The most that more cores could speed up a warm solve. It is a calculation from times on one thread, and ignores memory
 * bandwidth and the moving of values between caches. Immutable.
 *
 * <pre>{@code
 * double atSixteen = Solver.of(Criterion.discounted(0.99)).ceiling(model).speedUp(16);
 * }</pre>
 */
public final class Ceiling {
    /** Solves are timed until there have been this many and this much time has passed, or else the longest time has. */
    private static final int FEWEST_SOLVES = 7;

    private static final long LEAST_NANOS = 2_000_000_000L;
    private static final long LONGEST_NANOS = 20_000_000_000L;

    private final JobTimes times = new JobTimes(System::nanoTime);
    private final double handOverNanos;

    Ceiling(Options given, Function<Options, PreparedSolver> preparing) {
        Options options = given.copy();
        options.times = times;
        options.once = false;
        PreparedSolver prepared = preparing.apply(options);
        long start = System.nanoTime();
        int solves = 0;
        do {
            times.record(prepared::solve);
        } while (System.nanoTime() - start < (++solves < FEWEST_SOLVES ? LONGEST_NANOS : LEAST_NANOS)
                && !Thread.currentThread().isInterrupted());
        handOverNanos = JobTimes.handOverNanos(new Team(options.pool, Math.max(2, Team.threadsOf(options.pool))));
    }

    /**
     * {@return the time on one thread, over the time if each piece of work went to the first free core}
     *
     * @param cores how many cores
     * @throws IllegalArgumentException if there is no core
     */
    public double speedUp(int cores) {
        if (cores < 1) {
            throw new IllegalArgumentException("cores must be at least 1, not " + cores);
        }
        return times.nanos(1, 0) / times.nanos(cores, handOverNanos);
    }

    /** {@return the share of the time on one thread that no other could take over} */
    public double serialShare() {
        return times.serialNanos() / times.nanos(1, 0);
    }

    /** {@return what it costs to give a job to this machine's threads and to learn that it is done, as measured} */
    public double handOverSeconds() {
        return handOverNanos / 1e9;
    }
}
