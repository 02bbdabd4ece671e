package dev.rondo.internal.run;

import dev.rondo.internal.horizon.Horizon;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.method.PolicyEvaluation;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.JobTimes;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** How to solve, which changes no true value. They are changed only on a copy, before the solver that holds it exists. */
public final class Options {

    /** A policy's rows take 12 bytes an entry, and may have a quarter of the heap. */
    private static final int BYTES_PER_POLICY_ENTRY = 48;

    /** By the rule that chooses them, tiles take at most 11 bytes an entry and 40 a choice; sorted entries take 16. They may have half of the heap. */
    private static final int BYTES_PER_COPIED_ENTRY = 32;

    private static final int BYTES_PER_COPIED_CHOICE = 80;

    /** Which inner loops to run, under the names of the public enum. */
    public enum KernelChoice {
        AUTO,
        VECTOR,
        SCALAR
    }

    public Algorithm algorithm = new Cycle(true);
    public KernelChoice kernel = KernelChoice.AUTO;
    public boolean once;
    public int lambda = PolicyEvaluation.AUTO_LAMBDA;

    /** Zero lets the model's size decide. */
    public int threads;

    public ForkJoinPool pool = ForkJoinPool.commonPool();
    public double keptBytes = Horizon.KEPT_BYTES;
    /** The most that a total's graph may take, if that is less than the heap allows. */
    public double graphBytes = Double.POSITIVE_INFINITY;

    public long memoryBudget = CallScope.NO_BUDGET;

    /** The thread whose interrupt ends a solve, if that is not the solving one. */
    public @Nullable Thread caller;

    public long maxCycles = Long.MAX_VALUE;
    public long limitNanos = Long.MAX_VALUE;
    public Budget.@Nullable Listener listener;

    /** Set while a solve is timed piece by piece. */
    public @Nullable JobTimes times;

    public Options copy() {
        Options copy = new Options();
        copy.algorithm = algorithm;
        copy.kernel = kernel;
        copy.once = once;
        copy.lambda = lambda;
        copy.threads = threads;
        copy.pool = pool;
        copy.keptBytes = keptBytes;
        copy.graphBytes = graphBytes;
        copy.memoryBudget = memoryBudget;
        copy.caller = caller;
        copy.maxCycles = maxCycles;
        copy.limitNanos = limitNanos;
        copy.listener = listener;
        return copy;
    }

    /** Returns how much a horizon's steps may take before only some are kept. */
    public double keptBytes() {
        return Math.min(keptBytes, (double) memoryBudget / 8);
    }

    public Engine engine(Ring ring) {
        return engine(ring, true);
    }

    /** Returns an engine that reads the rows anew in each solve, and never lays them out. */
    public Engine engineWithoutCopies(Ring ring) {
        return engine(ring, false).forChangingRows();
    }

    public void requireKernel() {
        if (kernel == KernelChoice.VECTOR && Kernels.vectorObstacle().isPresent()) {
            throw new IllegalArgumentException("the vector kernel is not available: "
                    + Kernels.vectorObstacle().orElseThrow());
        }
    }

    private Engine engine(Ring ring, boolean copies) {
        requireKernel();
        boolean lone = copies && once && ring.hasPlainRows();
        Engine engine = new Engine(
                kernels(lone || ring.entries() < Tuning.SMALL_MODEL),
                team(ring.entries() < Tuning.SMALL_MODEL),
                () -> kernels(ring.entries() < Tuning.TINY_MODEL),
                team(ring.entries() < Tuning.TINY_MODEL));
        double policyBytes = (double) BYTES_PER_POLICY_ENTRY * ring.entries() * ring.states() / ring.choices();
        engine.limitGraphsTo(graphBytes);
        if (copies
                && Memory.fits((double) BYTES_PER_COPIED_ENTRY * ring.entries()
                        + (double) BYTES_PER_COPIED_CHOICE * ring.choices())) {
            engine.allowCopies();
        }
        Engine fitted = Memory.fits(policyBytes) ? engine : engine.withoutRoom();
        return lone ? fitted.forOneSolve() : fitted;
    }

    private Kernels kernels(boolean light) {
        return kernel == KernelChoice.SCALAR || (kernel == KernelChoice.AUTO && light)
                ? Kernels.scalar()
                : Kernels.vector().orElse(Kernels.scalar());
    }

    public Team team(boolean light) {
        return times != null
                ? Team.timed(times)
                : new Team(pool, threads > 0 ? threads : light ? 1 : Team.threadsOf(pool));
    }

    /** Returns the limits on some models that are swept side by side, and so pool their time. No listener hears of them. */
    public Budget budgetFor(int models) {
        return new Budget(
                maxCycles,
                limitNanos > Long.MAX_VALUE / models ? Long.MAX_VALUE : limitNanos * models,
                null,
                new Route());
    }

    /** Returns the limits on a solve, of which no listener hears. */
    public Budget budget() {
        return budgetFor(1);
    }
}
