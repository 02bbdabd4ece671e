package dev.rondo.internal.run;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.prepare.Compaction;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.reduce.Teams;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.SolutionArrays;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.solve.TotalSolver;
import dev.rondo.internal.solve.Verdict;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A problem with its reductions, layouts and solver, to be solved again and again. All that goes in and comes out, faults too,
 * is for the problem as it was asked, and in rewards. For one thread at a time.
 */
public final class PreparedProblem implements Teams, Budget.Listener {
    /** All that a change replaces, whole or not at all. */
    private record Setup(
            ReductionChain chain, LaidOutRing rings, CriterionSolver solver, int[] sizes, long layoutNanos) {}

    /** The values and the policy as they are swept and as they are kept, and a solution. */
    private static final int BYTES_PER_STATE = 60;

    private final Options options;
    private final Budget budget;

    /** An interrupt ends a solve with its bounds, so this scope abandons nothing. */
    private final CallScope scope;

    /** Made for the first rows that need threads, which after a given policy are far fewer than the model's. */
    private @Nullable Engine engine;

    private Setup setup;

    /** The next solve's start, if it is {@link #warm}; and room for the same in the last problem's states. */
    private double[][] start = new double[0][];

    private double[][] reducedStart = start;
    private boolean warm;

    /** The solver's last answer, and the view of it that is kept so that a solve allocates nothing. */
    private @Nullable Answer solved;

    private Answer view = Answer.UNKNOWN;
    private boolean answered;

    public PreparedProblem(Problem problem, Options options) {
        this.options = options;
        budget = new Budget(options.maxCycles, options.limitNanos, options.listener == null ? null : this, new Route());
        scope = new CallScope(options.memoryBudget, false);
        setup = prepare(problem, null);
    }

    /** Solves a problem by the automatic method, for at most so many cycles. It is part of the call in hand. */
    public static SolutionRows solveOnce(Problem problem, long maxCycles) {
        return solveOnce(problem, maxCycles, new Options());
    }

    private static SolutionRows solveOnce(Problem problem, long maxCycles, Options options) {
        options.once = true;
        options.maxCycles = maxCycles;
        return new PreparedProblem(problem, options).solveInThisScope().rows();
    }

    /** Makes at most so many sweeps, and nothing else, so that the work is known beforehand. */
    public static SolutionRows sweepOnce(Problem problem, long sweeps) {
        Options options = new Options();
        options.algorithm = new Cycle(false);
        options.lambda = 1;
        return solveOnce(problem, sweeps, options);
    }

    @Override
    public Team of(Ring ring) {
        return engine(ring).team();
    }

    private Engine engine(Ring ring) {
        engine = engine == null ? options.engine(ring) : engine;
        return engine;
    }

    private Engine engine() {
        return Objects.requireNonNull(engine);
    }

    @Override
    public void onCycle(long cycles, double gap, double seconds) {
        Objects.requireNonNull(options.listener).onCycle(cycles, setup.chain.invertGap(gap), seconds);
    }

    public long memoryBudget() {
        return options.memoryBudget;
    }

    public Problem problem() {
        return setup.chain.first();
    }

    /** Turns to a problem with the same states and kind of criterion. If this throws, nothing has changed. */
    public void change(Problem other) {
        try {
            setup = prepare(other, setup);
        } catch (RuntimeException failed) {
            // The solver may have given up its workspace.
            setup = new Setup(setup.chain, setup.rings, solver(setup.chain, setup.rings, null), setup.sizes, 0);
            throw failed;
        }
        solved = null;
    }

    private Setup prepare(Problem problem, @Nullable Setup earlier) {
        if (problem.ring().isRemote() && problem.kind() == Objective.Kind.TOTAL) {
            throw RemoteRows.refusal();
        }
        try {
            ReductionChain chain = ReductionChain.of(problem, this, earlier == null ? null : earlier.chain);
            try {
                return layOut(chain, earlier);
            } catch (Fault fault) {
                throw chain.invert(fault);
            }
        } finally {
            if (engine != null) {
                engine.rest();
            }
        }
    }

    private Setup layOut(ReductionChain chain, @Nullable Setup earlier) {
        long began = System.nanoTime();
        Problem last = chain.last();
        Ring ring = last.ring();
        if (earlier != null
                && last.kind() == Objective.Kind.DISCOUNTED
                && ring.equals(earlier.chain.last().ring())) {
            // Each solve is told its discount.
            return new Setup(chain, earlier.rings, earlier.solver, earlier.sizes, 0);
        }
        if (last.kind() == Objective.Kind.AVERAGE) {
            last.dynamics().requireEndless();
        }
        boolean byGraph = last.kind() == Objective.Kind.TOTAL
                && ring.hasPlainRows()
                && last.objective().weights() == null;
        double vectors = (double) BYTES_PER_STATE * ring.states();
        if (earlier == null && !ring.isRemote() && !Memory.fits(vectors)) {
            double graph = byGraph ? TotalSolver.bytes(ring) : 0;
            throw Double.isFinite(graph) && byGraph
                    ? Memory.refusal(graph, "the solver's vectors and graph")
                    : Memory.refusal(vectors, "the solver's vectors");
        }
        boolean deferred = engine(ring).defersAnalysis() || byGraph;
        Setup reused = earlier != null
                        && !deferred
                        && ring.phase(0).operator() == null
                        && Arrays.equals(ring.sizes(), earlier.rings.swept().sizes())
                ? earlier
                : null;
        // A search of the graph reads one row at a time, and each several times.
        LaidOutRing rings = reused != null
                ? reused.rings.replacedBy(ring, of(ring))
                : LaidOutRing.of(byGraph ? Compaction.of(ring, of(ring)) : ring, deferred, of(ring));
        CriterionSolver solver =
                solver(chain, rings, reused == null || engine().isForOneSolve() ? null : reused.solver);
        return new Setup(chain, rings, solver, chain.first().sizes(), System.nanoTime() - began);
    }

    private CriterionSolver solver(ReductionChain chain, LaidOutRing rings, @Nullable CriterionSolver earlier) {
        Request request = chain.last().request();
        Algorithm algorithm = options.algorithm.renumbered(rule -> (phase, from, to) -> {
            long source = chain.origin(phase, from);
            long target = chain.origin(rings.swept().next(phase), to);
            return source >= 0
                    && target >= 0
                    && rule.goesAhead(ReductionChain.phaseOf(source), (int) source, (int) target);
        });
        return SolverFactory.of(
                chain.last(),
                rings,
                new Settings(engine(), algorithm, options.lambda, request.slack(), request.tolerance()),
                options.keptBytes(),
                earlier);
    }

    /** Returns whether the problem's own arrays of rewards are the ones that are swept, and no result goes on reading them. */
    public boolean sweepsItsOwnRewards() {
        Objective.Kind kind = problem().kind();
        return setup.chain.keepsTheRows()
                && !engine().isForOneSolve()
                && (kind == Objective.Kind.DISCOUNTED || kind == Objective.Kind.AVERAGE);
    }

    /** Starts the next solve from some values times a sign, with zero for any that is not finite. A horizon has no use for them. */
    public void startFrom(StateNumbers values, int sign) {
        if (problem().objective().isFinite()) {
            return;
        }
        warm = false;
        start = start.length == 0 ? problem().ring().newValues() : start;
        for (int phase = 0; phase < start.length; phase++) {
            for (int state = 0; state < start[phase].length; state++) {
                double value = sign * values.of(phase, state);
                start[phase][state] = Double.isFinite(value) ? value : 0;
            }
        }
        warm = true;
    }

    private double[][] reducedStart() {
        if (setup.chain.keepsTheRows()) {
            return start;
        }
        reducedStart = fitsTheLastProblem(reducedStart)
                ? reducedStart
                : setup.rings.swept().newValues();
        setup.chain.forward(start, reducedStart);
        return reducedStart;
    }

    private boolean fitsTheLastProblem(double[][] values) {
        Ring ring = setup.rings.swept();
        boolean fits = values.length == ring.period();
        for (int phase = 0; fits && phase < values.length; phase++) {
            fits = values[phase].length == ring.size(phase);
        }
        return fits;
    }

    /** Solves, and leaves the {@link #answer} here until the next solve. One that {@code resumes} shares the limits of an attempt that gave up. */
    public StopReason solveInPlace(boolean resumes) {
        CallScope outer = scope.enter();
        try {
            return run(setup.solver, engine(), resumes);
        } finally {
            warm = false;
            engine().rest();
            outer.resume();
        }
    }

    /** Returns whether no reduction has changed the rows, so that others of the same structure could take their place. */
    public boolean keepsTheRows() {
        return setup.chain.keepsTheRows();
    }

    /** Solves in place with other numbers. Returns null, and keeps the warm start, if sweeps alone are too slow. */
    public @Nullable StopReason attempt(RefilledSolver other) {
        CallScope outer = scope.enter();
        StopReason stop = null;
        try {
            stop = run(other.solver, other.engine, false);
            answered = stop != StopReason.STALLED;
            return answered ? stop : null;
        } finally {
            warm &= stop == StopReason.STALLED;
            other.engine.rest();
            outer.resume();
        }
    }

    /** Solves, and returns a copy of the answer in the caller's sign. */
    public Result solve() {
        CallScope outer = scope.enter();
        try {
            return solveInThisScope();
        } finally {
            outer.resume();
        }
    }

    private Result solveInThisScope() {
        try {
            return copy(run(setup.solver, engine(), false));
        } finally {
            warm = false;
            engine().rest();
        }
    }

    @SuppressWarnings("ReferenceEquality") // Only the same object can keep its view.
    private StopReason run(CriterionSolver solver, Engine means, boolean resumes) {
        answered = false;
        if (!resumes) {
            budget.begin(options.caller);
        }
        means.beginSolve();
        Verdict verdict;
        try {
            verdict = solver.solve(budget, setup.chain.last().objective().discount(), warm ? reducedStart() : null);
        } catch (Fault fault) {
            throw setup.chain.invert(fault);
        } finally {
            // If borrowed rows have changed, their error takes the place of any answer and of any other error.
            problem().ring().requireUnchanged();
        }
        if (solved != solver.answer() || setup.chain.invertsOnce()) {
            solved = solver.answer();
            view = setup.chain.invert(solved);
        }
        answered = true;
        return StopReason.of(problem().request().tolerance().isMetBy(view, setup.sizes), verdict, budget);
    }

    /** Returns the last solve's answer, even if the problem has changed since; or null if there is none. */
    public @Nullable Answer answer() {
        return answered ? view : null;
    }

    private static Layer[] decisions(Problem problem) {
        Layer[] decisions = new Layer
                [problem.objective().isFinite()
                        ? problem.objective().steps()
                        : problem.ring().period()];
        for (int index = 0; index < decisions.length; index++) {
            decisions[index] = problem.ring().phase(problem.phaseAt(index)).decision();
        }
        return decisions;
    }

    /** Returns the answer of a problem whose solve never began. */
    public static SolutionRows unknown(Problem problem) {
        return new SolutionRows.OnDemand(decisions(problem), problem.sign(), Answer.UNKNOWN);
    }

    private Result copy(StopReason stop) {
        Problem problem = problem();

        SolutionRows rows = SolutionArrays.of(
                decisions(problem),
                problem.sign(),
                problem.kind() == Objective.Kind.AVERAGE,
                view,
                problem.ring().isRemote() ? Team.alone() : engine().team());
        List<Route.Entry> route = setup.chain.route();
        route.add(new Route.Entry(
                Route.Kind.LAYOUT,
                LayoutChooser.describe(setup.rings.given(), setup.rings.swept()),
                setup.layoutNanos / 1e9));
        route.addAll(budget.route().entries(options.algorithm.name()));
        return new Result(
                rows,
                stop,
                budget.cycles(),
                budget.sweeps(),
                setup.rings.swept().cycle().period() + problem.ring().leadIn(),
                !engine().kernels().equals(Kernels.scalar()),
                engine().threads(),
                route);
    }

    /** Sets what is done between sweeps, on the solving thread. */
    public void betweenSweeps(@Nullable Runnable work) {
        budget.betweenSweeps(work);
    }

    /** Returns the values that the solve has in hand, which mean nothing but a start; or none. */
    public double[][] valuesInHand() {
        double[][] inHand = budget.valuesInHand();
        // A search for weights or a merged model has values too, but for other states.
        return fitsTheLastProblem(inHand) ? setup.chain.backward(inHand) : new double[0][];
    }

    /** Returns the number by which a checkpoint knows the given policy, or 0 if there is none. */
    public long policyFingerprint() {
        PolicyTable policy = setup.chain.policy();
        return policy == null ? 0 : policy.fingerprint();
    }

    /** Returns the bytes that the rows and rewards take as they are swept. */
    public long bytes() {
        return setup.rings.swept().bytes(new ArrayPool());
    }
}
