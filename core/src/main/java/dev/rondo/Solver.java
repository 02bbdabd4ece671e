package dev.rondo;

import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Fault;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.Bias;
import dev.rondo.internal.solve.Budget;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A criterion and the way to solve it. Immutable and safe to share between threads: each setting returns a new solver.
 * Results do not depend on the number of threads, to the last bit.
 */
public final class Solver {
    private static final int MOST_THREADS = 4096;

    private final Options options;

    private Solver(Options options) {
        this.options = options;
    }

    /** Returns a solver with the automatic method and a tolerance of 1e-6. */
    public static Solver of(Criterion criterion) {
        return new Solver(new Options(Objects.requireNonNull(criterion)));
    }

    private Solver with(boolean valid, String demand, Object given, Consumer<Options> change) {
        if (!valid) {
            throw new IllegalArgumentException(demand + ", not " + given);
        }
        return with(change);
    }

    private Solver with(Consumer<Options> change) {
        Options copy = options.copy();
        change.accept(copy);
        return new Solver(copy);
    }

    /** Sets the widest gap allowed between any lower and upper bound. Zero asks for all that doubles can certify. */
    public Solver tolerance(double gap) {
        return tolerance(gap, false);
    }

    /** Sets the widest gap allowed, as a share of the largest magnitude in the answer. */
    public Solver relativeTolerance(double share) {
        return tolerance(share, true);
    }

    private Solver tolerance(double tolerance, boolean relative) {
        return with(
                tolerance >= 0 && tolerance <= Double.MAX_VALUE,
                "the tolerance must be finite and not negative",
                tolerance,
                copy -> {
                    copy.tolerance = tolerance;
                    copy.relative = relative;
                });
    }

    /** Sets the method, which must apply to the criterion. */
    public Solver method(Method method) {
        Criterion criterion = options.criterion;
        if (!method.appliesTo(criterion)) {
            throw new IllegalArgumentException("the method " + method + " does not apply to the " + criterion.kind()
                    + " criterion; these do: " + Method.names(other -> other.appliesTo(criterion)));
        }
        return with(copy -> copy.method = method);
    }

    /**
     * Sets the sweeps per policy: one that maximises and {@code sweeps - 1} that follow it. Unless this is set, the
     * automatic and the cycle method choose as they go, and the others take 1.
     */
    public Solver lambda(int sweeps) {
        return with(sweeps >= 1, "lambda must be at least 1", sweeps, copy -> copy.lambda = sweeps);
    }

    /**
     * Lets each maximum fall short by up to δ, so that more choices are skipped. The bounds allow for it, so the gap
     * stays above δ times the expected discounted lifetime.
     */
    public Solver delta(double shortfall) {
        return with(
                shortfall >= 0 && shortfall <= Double.MAX_VALUE,
                "delta must be finite and not negative",
                shortfall,
                copy -> copy.delta = shortfall);
    }

    /** Sets the most threads to use, the caller's included. By default that is all cores, or one while a solve is small. */
    public Solver threads(int count) {
        return with(
                count >= 1 && count <= MOST_THREADS,
                "threads must be from 1 to " + MOST_THREADS,
                count,
                copy -> copy.threads = count);
    }

    /** Sets the pool that helps the calling thread, in place of the common pool. It may be busy or shared. */
    public Solver pool(ForkJoinPool pool) {
        return with(copy -> copy.pool = Objects.requireNonNull(pool));
    }

    /** Sets the kernel. */
    public Solver kernel(Kernel kernel) {
        return with(copy -> copy.kernel = Objects.requireNonNull(kernel));
    }

    /** Stops after this many maximising sweeps, with the bounds reached. */
    public Solver maxCycles(long cycles) {
        return with(cycles >= 1, "the most cycles must be at least 1", cycles, copy -> copy.maxCycles = cycles);
    }

    /** Stops at the first maximising sweep that ends this long after a solve began, with the bounds reached. */
    public Solver timeLimit(Duration limit) {
        return with(
                !limit.isNegative(),
                "the time limit must not be negative",
                limit,
                copy -> copy.limitNanos = TimeUnit.NANOSECONDS.convert(limit));
    }

    /** Sets the listener for each cycle. */
    public Solver onProgress(ProgressListener listener) {
        return with(copy -> copy.listener = Objects.requireNonNull(listener));
    }

    /**
     * Solves a model. An interrupt ends the solve with the bounds reached.
     *
     * @throws ModelException if the criterion has no finite value on this model, or the work would not fit in memory
     */
    public Solution solve(Model model) {
        return prepare(model).solve();
    }

    /** Analyses a model once, for many solves. */
    public PreparedSolver prepare(Model model) {
        return new PreparedSolver(options, model, null);
    }

    /** Analyses a model once, for many evaluations of one policy. */
    public PreparedSolver prepare(Model model, Policy policy) {
        return new PreparedSolver(options, model, Objects.requireNonNull(policy));
    }

    /** Returns bounds on what a given policy earns. {@link Solution#regret} compares them with the optimum. */
    public Solution evaluate(Model model, Policy policy) {
        return prepare(model, policy).solve();
    }

    /**
     * Returns an estimate of a policy's bias by phase and state: the expected total by which its rewards exceed its
     * gain. This solver's criterion plays no part, and the estimate carries no bounds.
     */
    public double[][] bias(Model model, Policy policy) {
        PreparedSolver.requireNoLeaks(model);
        Ring chain = model.ring.restrictedTo(model.choices(policy));
        Budget budget = options.budget();
        budget.begin();
        try {
            double[][] bias = Bias.of(
                    chain,
                    options.settings(options.engine(chain), Method.AUTO.scheme(Periods.declared(), chain)),
                    budget);
            for (double[] phase : bias) {
                Arrays.setAll(phase, state -> model.sign() * phase[state]);
            }
            return bias;
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
    }

    /**
     * Solves a countable model on ever larger cuts, until the bounds of its first states are within the tolerance. The limits on cycles and time apply to each solve of a cut.
     *
     * @param states how many states, from 0, the tolerance and the solution's gap are about
     * @param maxStates the largest cut to try
     */
    public Solution solve(CountableModel model, int states, int maxStates) {
        return model.solve(options, states, maxStates);
    }

    /** Returns a model's sweep operators, with this solver's discount, kernel and threads. */
    public Operators operators(Model model) {
        return new Operators(model, options.engine(model.ring), options.criterion.discount());
    }
}
