package dev.rondo;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.run.Bias;
import dev.rondo.internal.run.Options;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.support.Fault;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A criterion and the way to solve it. Immutable and safe to share between threads: each setting returns a new
 * solver. Results do not depend on the number of threads, to the last bit.
 *
 * <pre>{@code
 * Solution best = Solver.of(Criterion.discounted(0.99)).tolerance(1e-4).solve(model);
 * int action = best.action(phase, state);
 * }</pre>
 */
public final class Solver {
    private static final int MOST_THREADS = 4096;

    /** What is asked unless a solver is told otherwise. */
    static final Request USUAL_REQUEST = Request.within(Tolerance.absolute(1e-6));

    final Criterion criterion;
    private final Method method;
    final Request request;
    final Options options;

    private Solver(Criterion criterion, Method method, Request request, Options options) {
        this.criterion = criterion;
        this.method = method;
        this.request = request;
        this.options = options;
    }

    /**
     * {@return a solver with the automatic method and a tolerance of 1e-6}
     *
     * @param criterion what is summed or averaged
     */
    public static Solver of(Criterion criterion) {
        return new Solver(Objects.requireNonNull(criterion), Method.AUTO, USUAL_REQUEST, new Options());
    }

    private static void require(boolean valid, String demand, Object given) {
        if (!valid) {
            throw new IllegalArgumentException(demand + ", not " + given);
        }
    }

    private Solver with(boolean valid, String demand, Object given, Consumer<Options> change) {
        require(valid, demand, given);
        return with(change);
    }

    Solver with(Consumer<Options> change) {
        Options copy = options.copy();
        change.accept(copy);
        return new Solver(criterion, method, request, copy);
    }

    /**
     * Sets the widest gap allowed between any lower and upper bound. Zero asks for all that doubles can certify.
     *
     * @param gap the gap, in the units of the values
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the gap is negative or not finite
     */
    public Solver tolerance(double gap) {
        return tolerance(gap, Tolerance.Scale.ABSOLUTE);
    }

    /**
     * Sets the widest gap allowed, as a share of the largest magnitude in the answer.
     *
     * @param share the share, such as 1e-6 for six digits
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the share is negative or not finite
     */
    public Solver relativeTolerance(double share) {
        return tolerance(share, Tolerance.Scale.LARGEST);
    }

    /**
     * Sets the widest gap allowed in each state, as a share of that state's own value. It suits chances and totals,
     * whose states have bounds of their own. Under other criteria the least value sets the gap for all, and one of
     * zero cannot be met.
     *
     * @param share the share, such as 1e-6 for six digits
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the share is negative or not finite
     */
    public Solver relativeTolerancePerState(double share) {
        return tolerance(share, Tolerance.Scale.EACH);
    }

    private Solver tolerance(double tolerance, Tolerance.Scale scale) {
        require(
                tolerance >= 0 && tolerance <= Double.MAX_VALUE,
                "the tolerance must be finite and not negative",
                tolerance);
        return within(new Tolerance(tolerance, scale));
    }

    Solver within(Tolerance tolerance) {
        return new Solver(criterion, method, request.withAccuracy(tolerance, request.slack()), options);
    }

    /**
     * Sets the method, which must apply to the criterion.
     *
     * @param method the method
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the method does not apply
     */
    public Solver method(Method method) {
        if (!method.appliesTo(criterion)) {
            throw new IllegalArgumentException("the method " + method + " does not apply to the " + criterion.kind()
                    + " criterion; these do: " + Method.names(other -> other.appliesTo(criterion)));
        }
        return new Solver(criterion, method, request, options).with(copy -> copy.algorithm = method.algorithm());
    }

    /**
     * Sets the sweeps per policy: one that maximises and {@code sweeps - 1} that follow it. Unless this is set, the
     * automatic and the cycle method choose as they go, and the others take 1.
     *
     * @param sweeps λ
     * @return a new solver with this setting
     * @throws IllegalArgumentException if λ is below 1
     */
    public Solver lambda(int sweeps) {
        return with(sweeps >= 1, "lambda must be at least 1", sweeps, copy -> copy.lambda = sweeps);
    }

    /**
     * Lets each maximum fall short by up to δ, so that more choices are skipped. The bounds allow for it, so the gap
     * stays above δ times the expected discounted lifetime.
     *
     * @param shortfall δ
     * @return a new solver with this setting
     * @throws IllegalArgumentException if δ is negative or not finite
     */
    public Solver delta(double shortfall) {
        require(shortfall >= 0 && shortfall <= Double.MAX_VALUE, "delta must be finite and not negative", shortfall);
        return new Solver(criterion, method, request.withAccuracy(request.tolerance(), shortfall), options);
    }

    /**
     * Sets the most threads to use, the caller's included. By default that is all cores, or one while a solve is
     * small.
     *
     * @param count the threads, from 1 to 4096
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the count is out of range
     */
    public Solver threads(int count) {
        return with(
                count >= 1 && count <= MOST_THREADS,
                "threads must be from 1 to " + MOST_THREADS,
                count,
                copy -> copy.threads = count);
    }

    /**
     * Sets the pool that helps the calling thread, in place of the common pool. It may be busy or shared.
     *
     * @param pool the pool, which is never shut down here
     * @return a new solver with this setting
     */
    public Solver pool(ForkJoinPool pool) {
        return with(copy -> copy.pool = Objects.requireNonNull(pool));
    }

    /**
     * Sets the kernel.
     *
     * @param kernel the kernel; asking for one that is unavailable fails when a solver is prepared
     * @return a new solver with this setting
     */
    public Solver kernel(Kernel kernel) {
        return with(copy -> copy.kernel = Options.KernelChoice.valueOf(kernel.name()));
    }

    /**
     * Says that each prepared solver will solve just once, as {@link #solve(Model)} assumes anyway. It then analyses
     * the rows and compiles the vector kernels only if the solve proves long, which makes a first run faster and a
     * warm one slower.
     *
     * @return a new solver with this setting
     */
    public Solver once() {
        return with(copy -> copy.once = true);
    }

    /**
     * Stops after this many maximising sweeps, with the bounds reached.
     *
     * @param cycles the most maximising sweeps
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the limit is below 1
     */
    public Solver maxCycles(long cycles) {
        return with(cycles >= 1, "the most cycles must be at least 1", cycles, copy -> copy.maxCycles = cycles);
    }

    /**
     * Stops at the first maximising sweep that ends this long after a solve began, with the bounds reached.
     *
     * @param limit the time
     * @return a new solver with this setting
     * @throws IllegalArgumentException if the limit is negative
     */
    public Solver timeLimit(Duration limit) {
        return with(
                !limit.isNegative(),
                "the time limit must not be negative",
                limit,
                copy -> copy.limitNanos = TimeUnit.NANOSECONDS.convert(limit));
    }

    /**
     * {@return a new solver that chooses its means to fit in some memory, and refuses work that cannot}
     *
     * @param bytes the budget for each call, besides the model; without one it is what is left of the heap
     */
    public Solver memoryBudget(long bytes) {
        return with(copy -> copy.memoryBudget = ModelException.checkedBudget(bytes));
    }

    /**
     * Sets the listener for each cycle.
     *
     * @param listener who is told
     * @return a new solver with this setting
     */
    public Solver onProgress(ProgressListener listener) {
        return with(copy -> copy.listener = listener::onCycle);
    }

    /**
     * Solves a model. An interrupt ends the solve with the bounds reached.
     *
     * @param model the model
     * @return the policy and its bounds
     * @throws ModelException if the criterion has no finite value on this model, or the work would not fit in memory
     */
    public Solution solve(Model model) {
        return once().prepare(model).solve();
    }

    /**
     * Analyses a model once, for many solves.
     *
     * @param model the model
     * @return a solver for one thread at a time
     * @throws ModelException if the model does not suit the criterion, or the work would not fit in memory
     */
    public PreparedSolver prepare(Model model) {
        return prepare(model, null, options);
    }

    private PreparedSolver prepare(Model model, @Nullable Policy policy, Options how) {
        // A lone solve gives its bounds after an interrupt, and so its preparation must finish.
        try {
            return ModelException.during(
                    "preparing",
                    how.memoryBudget,
                    !how.once,
                    () -> new PreparedSolver(
                            model, criterion, new PreparedProblem(problem(model, criterion, policy), how)));
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    Problem problem(Model model, Criterion asked, @Nullable Policy policy) {
        Problem problem = asked.problem(model, request);
        method.requireSuits(problem);
        return policy == null ? problem : problem.following(Solution.read(problem, policy));
    }

    /**
     * Analyses a model once, for many evaluations of one policy.
     *
     * @param model the model
     * @param policy the action of each state; copied at once
     * @return a solver for one thread at a time
     * @throws ModelException if the model does not suit the criterion, or the work would not fit in memory
     */
    public PreparedSolver prepare(Model model, Policy policy) {
        return prepare(model, Objects.requireNonNull(policy), options);
    }

    /**
     * {@return bounds on what a given policy earns} {@link Solution#regret} compares them with the optimum.
     *
     * @param model the model
     * @param policy the action of each state; copied at once
     * @throws ModelException if the policy takes an action that a state does not have, or has no finite value
     */
    public Solution evaluate(Model model, Policy policy) {
        return once().prepare(model, policy).solve();
    }

    /**
     * {@return bounds on a {@link Measures measure} under a policy, in place of its rewards} The criterion sums or averages it,
     * without terminal values. With a goal it is summed until the process ends there or in an avoided state.
     *
     * @param model the model
     * @param policy the action of each state; copied at once
     * @param name the measure
     * @throws ModelException if there is no such measure, or the policy takes an action that a state does not have
     */
    public Solution measure(Model model, Policy policy, String name) {
        return quiet(Measures.criterion(model, criterion))
                .delta(0)
                .evaluate(Measures.model(model, name, criterion), policy);
    }

    Solver quiet(Criterion other) {
        return new Solver(other, method, request, options).with(copy -> copy.listener = null);
    }

    /**
     * Finds the best policy from one state among those that keep one or more limits on measures. It takes about ten solves
     * for each. The limit on cycles applies to each solve, and the one on time and the listener to all together.
     *
     * @param model the model
     * @param limit the limits, and the state to start from
     * @return the policy, which is proven to keep the limits, and bounds on the best value that any such policy has
     * @throws ModelException if no policy can be shown to keep the limits; it names those that conflict
     */
    public LimitedSolution solveWithin(Model model, Limit limit) {
        return ModelException.during(
                "the search", options.memoryBudget, false, () -> new LimitedSolution(this, model, limit));
    }

    /**
     * {@return the best value at each amount of a measure, as the corners of that curve} Each takes about two solves.
     *
     * @param model the model
     * @param name the measure
     * @param phase the phase to start from, counted from 0; under a horizon, that of its first step
     * @param state the state to start from, counted from 0 within its phase
     */
    public TradeOff tradeOff(Model model, String name, int phase, int state) {
        Limit any = Limit.atMost(name, 0).from(phase, state);
        return ModelException.during("the search", options.memoryBudget, false, () -> new TradeOff(this, model, any));
    }

    /**
     * {@return an estimate of a policy's bias by phase and state: the expected total by which its rewards exceed its
     * gain} This solver's criterion plays no part, and the estimate carries no bounds. With durations it is the relative
     * values whose long-run average over time is 0. A state from which the policy may meet a dead end has an infinite loss.
     *
     * @param model the model
     * @param policy the action of each state
     * @throws ModelException if the process can end, or a limit stops the work
     */
    public double[][] bias(Model model, Policy policy) {
        return ModelException.during(
                "finding the bias",
                options.memoryBudget,
                model,
                () -> Bias.of(problem(criterion.followedIn(model, "the bias"), Criterion.average(), policy), options));
    }

    /**
     * Solves a countable model on ever larger cuts, until the bounds of its first states are within the tolerance. The
     * limits on cycles and time apply to each solve of a cut.
     *
     * @param model the model
     * @param states how many states, from 0, the tolerance and the solution's gap are about
     * @param maxStates the largest cut to try
     * @return the policy and its bounds
     */
    public Solution solve(CountableModel model, int states, int maxStates) {
        return ModelException.during(
                "the solve",
                options.memoryBudget,
                false,
                () -> model.solve(this, criterion, request.tolerance(), states, maxStates));
    }

    /**
     * Solves a model several times on one thread, timing each piece of work, to calculate what more cores could gain. The pool must be free
     * and have a core of its own, or the hand-over is measured too high.
     *
     * @param model the model
     * @return the calculation
     * @throws ModelException if the criterion has no finite value on this model
     */
    public Ceiling ceiling(Model model) {
        return new Ceiling(options, timed -> prepare(model, null, timed));
    }

    /**
     * {@return a model's sweep operators, with this solver's discount, kernel and threads}
     *
     * @param model the model
     */
    public Operators operators(Model model) {
        return new Operators(model, options.engine(model.ring), criterion);
    }
}
