package dev.rondo;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.prepare.Rings;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.SolutionArrays;
import dev.rondo.internal.solve.Verdict;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.sweep.Engine;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import java.io.IOException;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model in the layouts that suit it, with the workspace for solving it again and again. It is for one thread at
 * a time; threads that solve one model at once each prepare their own.
 *
 * <pre>{@code
 * PreparedSolver prepared = Solver.of(Criterion.discounted(0.99)).prepare(model);
 * Solution first = prepared.solve();
 * Solution dearer = prepared.rewards((phase, state, action) -> 1.1 * action).startFrom(first).solve();
 * }</pre>
 *
 * <p>Rewards and the discount can change. New probabilities need a new model, prepared anew.
 */
public final class PreparedSolver {
    private final Options options;
    private final Engine engine;
    private final Budget budget;
    private final Periods periods;
    private final @Nullable GivenPolicy given;
    private final double[][] start;

    /** The states of each phase that is swept, or of each step. */
    private final int[] sizes;

    private Question question;

    /** The model that is solved, which differs from the given one where there is a goal. */
    private Model model;

    private Rings rings;
    private CriterionSolver solver;
    private double discount;
    private boolean warm;
    private double[] terminal;

    /** The last solve's answer, which after a change is shown only to a warm start. */
    private @Nullable Answer last;

    private boolean changed;
    private boolean starting;

    /** Prepares to find the best policy or, if one is given, what it earns. */
    PreparedSolver(Options options, Model original, @Nullable Policy policy) {
        this.options = options;
        if (original.ring.isRemote() && (policy != null || options.criterion.solvedAs() == Criterion.Kind.TOTAL)) {
            throw RemoteRows.refusal();
        }
        question = Question.of(original, options.criterion);
        model = question.model();

        discount = options.criterion.discount();
        if (options.criterion.kind() == Criterion.Kind.AVERAGE) {
            requireNoLeaks(model);
        }
        try {
            given = policy == null ? null : new GivenPolicy(model, options.criterion, policy);
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
        Ring rows = given == null ? model.ring : given.restrict(model.ring);
        engine = options.engine(rows);
        budget = options.budget();
        periods = isHorizon() || question.hasGoal() ? Periods.declared() : Periods.find(rows);
        try {
            rings = Rings.of(
                    periods.split(rows, engine.team()),
                    engine.defersAnalysis()
                            || (question.criterion().kind() == Criterion.Kind.TOTAL
                                    && options.criterion.weights == null),
                    engine.team());
            terminal = SolverFactory.terminal(model, question.criterion());
            solver = SolverFactory.of(options, engine, question, rings, periods, given, terminal);
        } catch (Fault fault) {
            throw model.labels.error(fault, periods);
        } finally {
            engine.team().rest();
        }
        start = new double[rings.swept().period()][0];
        sizes = isHorizon() ? new int[options.criterion.steps()] : rings.swept().sizes();
        for (int step = 0; step < options.criterion.steps(); step++) {
            sizes[step] = model.states(options.criterion.phaseAt(model, step));
        }
    }

    static void requireNoLeaks(Model model) {
        if (model.ring.leaks()) {
            throw new ModelException("average reward needs a process that never ends, but this model has "
                    + (model.leaks()
                            ? "probabilities that sum to less than 1"
                            : "per-transition discounts, or transitions that end it")
                    + "; use the discounted or the total criterion");
        }
    }

    private boolean isHorizon() {
        return options.criterion.steps() > 0;
    }

    /**
     * Changes the discount of a discounted criterion for later solves.
     *
     * @param perStep the discount per step
     * @return this solver
     * @throws IllegalArgumentException if the discount is not from 0 to below 1
     * @throws IllegalStateException if the criterion is not discounted reward
     */
    public PreparedSolver discount(double perStep) {
        if (options.criterion.kind() != Criterion.Kind.DISCOUNTED) {
            throw new IllegalStateException(
                    "the " + options.criterion.kind() + " criterion cannot take a new discount");
        }
        discount = Criterion.checkedDiscount(perStep);
        changed = true;
        return this;
    }

    /**
     * Changes the choices' rewards for later solves, as {@link Model#withRewards} does. The rewards of stages stay as
     * they are, and so do the layouts. It allocates new rewards and a new workspace, so it is not for a loop that must
     * allocate nothing.
     *
     * @param rewards each choice's new expected reward; read at once
     * @return this solver
     * @throws ModelException if a reward is not finite
     * @throws IllegalStateException if the criterion is the chance of reaching a goal
     */
    public PreparedSolver rewards(Model.Rewards rewards) {
        Question next = question.withRewards(rewards);
        Model other = next.model();
        Rings rewarded = rings.withRewards(phase -> {
            int modelPhase = periods.modelPhase(phase);
            Layer source = other.ring.phase(modelPhase).decision();
            return (state, choice, action, old) -> {
                int modelState = periods.modelState(phase, state);
                return source.reward(modelState, isHorizon() ? choice : modelChoice(modelPhase, modelState, choice));
            };
        });
        try {
            double[] lastValues = SolverFactory.terminal(model, options.criterion);
            solver = SolverFactory.of(options, engine, next, rewarded, periods, given, lastValues);
            terminal = lastValues;
        } catch (Fault fault) {
            throw model.labels.error(fault, periods);
        }
        question = next;
        model = other;
        rings = rewarded;
        changed = true;
        return this;
    }

    /** Turns a choice of the prepared ring, which may offer only the given policy's, into the model's own. */
    private int modelChoice(int index, int state, int choice) {
        return given == null ? choice : given.choice(index, state);
    }

    /**
     * Starts the next solve from an earlier solution for the same states. Any start gives bounds that hold.
     *
     * @param earlier the solution, whose values are copied
     * @return this solver
     */
    public PreparedSolver startFrom(Solution earlier) {
        Model other = earlier.model();
        if (earlier.byStep()
                || other.phases() != model.phases()
                || IntStream.range(0, model.phases()).anyMatch(phase -> other.states(phase) != model.states(phase))) {
            throw new IllegalArgumentException("a warm start needs a solution for the same phases and states");
        }
        boolean average = earlier.criterion().kind() == Criterion.Kind.AVERAGE;
        return startFrom(average ? earlier::relativeValue : earlier::value);
    }

    /**
     * Starts the next solve from given values, with zero for any that is not finite. Others start from zero. The
     * values may be this solver's own last bounds, even after a change of rewards or discount.
     *
     * @param values the value of each state; read at once
     * @return this solver
     */
    public PreparedSolver startFrom(StateFunction values) {
        if (isHorizon()) {
            return this;
        }
        warm = false;
        starting = true;
        try {
            for (int phase = 0; phase < start.length; phase++) {
                readStart(phase, values);
            }
        } finally {
            starting = false;
        }
        warm = true;
        return this;
    }

    private void readStart(int phase, StateFunction values) {
        if (start[phase].length == 0) {
            start[phase] = new double[rings.swept().size(phase)];
        }
        for (int state = 0; state < start[phase].length; state++) {
            double value = model.sign() * values.of(periods.modelPhase(phase), periods.modelState(phase, state));
            start[phase][state] = Double.isFinite(value) ? value : 0;
        }
    }

    /**
     * Solves, and returns an immutable copy of the answer.
     *
     * @return the solution
     * @throws ModelException if the criterion has no finite value on this model
     */
    public Solution solve() {
        try {
            return copy(run());
        } finally {
            engine.team().rest();
        }
    }

    private Solution copy(Status reached) {
        Criterion criterion = options.criterion.kind() == Criterion.Kind.DISCOUNTED
                ? Criterion.discounted(discount)
                : options.criterion;
        Kernel kernel = engine.kernels().equals(Kernels.scalar()) ? Kernel.SCALAR : Kernel.VECTOR;
        Solution.Run run = new Solution.Run(
                reached,
                budget.cycles(),
                budget.sweeps(),
                rings.swept().period(),
                kernel,
                engine.team().size(),
                given == null);
        Layer[] layers = new Layer[isHorizon() ? criterion.steps() : model.phases()];
        for (int index = 0; index < layers.length; index++) {
            layers[index] = model.ring.phase(criterion.phaseAt(model, index)).decision();
        }
        return new Solution(
                question,
                criterion,
                run,
                SolutionArrays.of(
                        layers,
                        model.sign(),
                        criterion.kind() == Criterion.Kind.AVERAGE,
                        answer(),
                        periods,
                        given == null ? null : given::choice,
                        terminal,
                        model.ring.isRemote() ? Team.alone() : engine.team()));
    }

    /**
     * Solves as {@link #solve()} does, but from a checkpoint's file if that exists, and saves to it on the way.
     *
     * @param checkpoint where and how often to save
     * @return the solution
     * @throws IOException if the file is damaged, is from another model, criterion or policy, or cannot be written
     * @throws ModelException if the criterion has no finite value on this model
     */
    public Solution solve(Checkpoint checkpoint) throws IOException {
        double[][] saved =
                checkpoint.open(question, discount, options.criterion, given == null ? 0 : given.fingerprint());
        if (saved.length > 0) {
            startFrom((phase, state) -> saved[phase][state]);
        }
        budget.betweenSweeps(() -> {
            if (checkpoint.isDue()) {
                checkpoint.save(budget, model, rings.swept(), periods);
            }
        });
        try {
            Solution solution = solve();
            checkpoint.save(budget, model, rings.swept(), periods);
            return solution;
        } finally {
            budget.betweenSweeps(null);
        }
    }

    /**
     * Solves, and leaves the answer in this object until its next solve or change. Once Java has compiled the kernels this allocates nothing, except where total or multichain average reward needs the model's end components.
     *
     * @return why the solve ended
     * @throws ModelException if the criterion has no finite value on this model
     */
    public Status solveInPlace() {
        try {
            return run();
        } finally {
            engine.team().rest();
        }
    }

    private Status run() {
        last = null;
        budget.begin();
        engine.beginSolve();
        try {
            Verdict verdict = solver.solve(budget, discount, warm ? start : null);
            last = solver.answer();
            changed = false;
            return Status.of(options.tolerance.isMetBy(last, sizes), verdict, budget);
        } catch (Fault fault) {
            throw model.labels.error(fault, periods);
        } finally {
            warm = false;
        }
    }

    private Answer answer() {
        if (last == null || (changed && !starting)) {
            throw new IllegalStateException(
                    last == null
                            ? "there is no answer yet: solve first"
                            : "the rewards or the discount have changed since the last answer: solve first");
        }
        return last;
    }

    /**
     * {@return the last solve's action, as {@link Solution#action} would}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public int action(int phase, int state) {
        int choice = answer().choice(found(phase, state), periods.state(state));
        return model.ring
                .phase(isHorizon() ? options.criterion.phaseAt(model, phase) : phase)
                .decision()
                .action(state, modelChoice(phase, state, choice));
    }

    /**
     * {@return the last solve's lower bound, as {@link Solution#lower} would}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double lower(int phase, int state) {
        return bound(phase, state, model.minimizes());
    }

    /**
     * {@return the last solve's upper bound, as {@link Solution#upper} would}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double upper(int phase, int state) {
        return bound(phase, state, !model.minimizes());
    }

    private double bound(int phase, int state, boolean upperReward) {
        int found = found(phase, state);
        return model.sign()
                * (upperReward
                        ? answer().upper(found, periods.state(state))
                        : answer().lower(found, periods.state(state)));
    }

    private int found(int phase, int state) {
        int modelPhase = isHorizon()
                ? options.criterion.phaseAt(model, Objects.checkIndex(phase, options.criterion.steps()))
                : phase;
        return periods.phase(phase, Objects.checkIndex(state, model.states(modelPhase)));
    }

    /**
     * {@return a bound on the last solve's widest gap}
     *
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double gap() {
        return answer().gap();
    }

    /** {@return the bytes that the prepared rows and rewards take, whether or not the model shares them} */
    public long bytes() {
        return rings.swept().bytes(new ArrayPool());
    }
}
