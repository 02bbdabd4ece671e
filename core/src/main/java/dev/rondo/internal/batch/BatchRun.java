package dev.rondo.internal.batch;

import dev.rondo.internal.method.PolicyEvaluation;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.Options;
import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.run.RefilledSolver;
import dev.rondo.internal.run.Result;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.solve.StepRows;
import dev.rondo.internal.structure.DeclaredStructure;
import dev.rondo.internal.structure.RingPattern;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import dev.rondo.kernels.LaneLoops;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One solve of a batch. Each thread takes a few models at a time into its lanes, and builds those that need the ordinary solver. */
public final class BatchRun {

    /** What a state takes in a solution, and an entry or a row in a lane with the arrays that fill it. */
    private static final int BYTES_PER_STATE = 28;

    private static final int BYTES_PER_ENTRY = 3 * Double.BYTES;

    /** Most solves take at least this many cycles. */
    private static final int FEWEST_CYCLES = 4;

    private final DeclaredStructure structure;
    private final Problem problem;
    private final BatchInput input;
    private final Options options;
    private final Thread caller = Thread.currentThread();
    private final @Nullable RingPattern pattern;

    private final Team team;
    private final int together;
    private final @Nullable Outcome[] outcomes;
    private @Nullable SolutionRows unknown;

    /** Prepares the solve of models that differ from a problem in their numbers. */
    public BatchRun(DeclaredStructure structure, Problem problem, BatchInput input, Options given) {
        given.requireKernel();
        this.structure = structure;
        this.problem = problem;
        this.input = input;
        RingPattern plain = structure.pattern();
        boolean finite = problem.objective().isFinite();
        pattern = plain != null
                        && plain.size() <= Tuning.MOST_IN_LANES / Tuning.FEWEST_LANES
                        && RefilledSolver.needsOnlySweeps(problem, given)
                        && given.algorithm.isAutomatic()
                        && given.lambda == PolicyEvaluation.AUTO_LAMBDA
                        && problem.request().slack() == 0
                        && !(finite && given.maxCycles < Long.MAX_VALUE)
                ? plain
                : null;

        double cycles =
                finite ? (double) problem.objective().steps() / problem.ring().period() : FEWEST_CYCLES;
        team = given.team(cycles * input.size() * (double) problem.ring().entries() < Tuning.SMALL_MODEL);
        together = pattern == null ? 1 : lanes(pattern, input.size(), team.size());
        options = given.copy();
        options.once = true;
        options.listener = null;
        options.caller = caller;
        options.threads = input.size() / together >= team.size() ? 1 : given.threads;
        double states = Arrays.stream(problem.sizes())
                .mapToDouble(size -> (double) BYTES_PER_STATE * size + 2 * StepRows.BYTES_PER_STEP)
                .sum();
        Memory.require(
                states * input.size()
                        + (pattern == null
                                ? 0
                                : (double) BYTES_PER_ENTRY * (double) pattern.size() * together * team.size()),
                "the plans of " + input.size() + " models");
        outcomes = new Outcome[input.size()];
    }

    /** Returns as many lanes as fit in the cache, or fewer so that each thread gets as many groups of models. */
    private static int lanes(RingPattern pattern, int models, int threads) {
        double most = Math.min(Tuning.MOST_LANES, Math.floor(Tuning.MOST_IN_LANES / (double) pattern.size()));
        return (int) Math.max(
                LaneLoops.FEWEST_LANES,
                Math.ceil(models / (threads * Math.ceil(Math.max(1, models) / most / threads))));
    }

    /** Returns each model's outcome, or null where it failed. */
    public @Nullable Outcome[] solve() {
        Worker[] workers = new Worker[team.size()];
        CallScope outer = new CallScope(options.memoryBudget, false).enter();
        try {
            team.run(
                    (group, member) -> {
                        workers[member] = workers[member] == null ? new Worker() : workers[member];
                        workers[member].solve(
                                group * together, (int) Math.min(outcomes.length, (group + 1L) * together));
                    },
                    (int) ((outcomes.length + (together - 1L)) / together));
            return outcomes;
        } finally {
            team.rest();
            outer.resume();
        }
    }

    /** Returns the answer of a model that was stopped before anything was proven. */
    private synchronized SolutionRows unknown() {
        unknown = unknown == null ? PreparedProblem.unknown(problem) : unknown;
        return unknown;
    }

    private final class Worker {
        private final double[][] probabilities = new double[together][];
        private final double[][] rewards = new double[together][];
        private final double[] discounts = new double[together];
        private final boolean[] fetched = new boolean[together];
        private final @Nullable Outcome[] found = new Outcome[together];

        private final @Nullable Lanes lanes = pattern == null ? null : new Lanes(pattern, together);
        private final @Nullable LaneSolver solver = lanes == null
                ? null
                : problem.objective().isFinite()
                        ? new LaneInduction(lanes, problem, BatchRun.this::unknown)
                        : new LaneCycles(lanes, problem, options.maxCycles);

        void solve(int from, int to) {
            for (int lane = 0; lane < together; lane++) {
                fetched[lane] = lane < to - from && fetch(from + lane, lane);
            }
            Arrays.fill(found, null);
            if (lanes != null && solver != null && !caller.isInterrupted()) {
                System.arraycopy(fetched, 0, lanes.open, 0, together);
                System.arraycopy(discounts, 0, lanes.discounts, 0, together);
                lanes.fill(
                        Math.max(LaneLoops.FEWEST_LANES, to - from),
                        orDeclared(probabilities, structure.probabilities),
                        orDeclared(rewards, structure.rewards));
                Budget budget = options.budgetFor(to - from);
                budget.begin(caller);
                solver.solve(budget, found);
            }
            for (int lane = 0; lane < to - from; lane++) {
                if (fetched[lane]) {
                    outcomes[from + lane] = found[lane] != null ? found[lane] : solveAlone(from + lane, lane);
                }
            }
        }

        /** A lane without a model still needs numbers to read. */
        private double[][] orDeclared(double[][] numbers, double[] declared) {
            double[][] all = new double[together][];
            Arrays.setAll(all, lane -> fetched[lane] ? numbers[lane] : declared);
            return all;
        }

        private boolean fetch(int model, int lane) {
            if (caller.isInterrupted()) {
                outcomes[model] = new Outcome(unknown(), StopReason.INTERRUPTED, 0);
                return false;
            }
            try {
                input.fetch(model, probabilities, rewards, lane);
                structure.requireLengths(probabilities[lane], rewards[lane]);
                discounts[lane] = input.discount(model);
                return true;
            } catch (RuntimeException failure) {
                input.fail(model, failure);
                return false;
            }
        }

        private @Nullable Outcome solveAlone(int model, int lane) {
            CallScope outer = new CallScope(options.memoryBudget, true).enter(caller);
            try {
                if (caller.isInterrupted()) {
                    throw new CallScope.Interrupted();
                }
                Problem own = problem.with(structure
                                .build(probabilities[lane], rewards[lane])
                                .dynamics())
                        .with(problem.objective().withDiscount(discounts[lane]));
                Result result = new PreparedProblem(own, options).solve();
                return new Outcome(result.rows(), result.stop(), result.cycles());
            } catch (CallScope.Interrupted stopped) {
                return new Outcome(unknown(), StopReason.INTERRUPTED, 0);
            } catch (RuntimeException failure) {
                input.fail(model, failure);
                return null;
            } finally {
                outer.resume();
            }
        }
    }
}
