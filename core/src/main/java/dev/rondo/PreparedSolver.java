package dev.rondo;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.prepare.RewardBuffers;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.Options;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.run.RefilledSolver;
import dev.rondo.internal.run.Result;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.support.Fault;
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
 * <p>Rewards, the discount and, by a {@link Change} or as {@link #numbers}, probabilities can change. The states cannot.
 */
public final class PreparedSolver {
    private final PreparedProblem prepared;
    private final RewardBuffers buffers;
    private Model model;
    private Criterion criterion;

    /** Whether the model in hand has rewards in the buffers, which a later change will overwrite. */
    private boolean borrowsRewards;

    /** After a change the last answer is shown only to a warm start. */
    private boolean changed;

    private boolean starting;

    /** What it was prepared from, if it takes new numbers, and what sweeps those in place if that can be done. */
    private @Nullable Structure structure;

    private @Nullable RefilledSolver refilled;

    PreparedSolver(Model model, Criterion criterion, PreparedProblem prepared) {
        this.model = model;
        this.criterion = criterion;
        this.prepared = prepared;
        buffers = new RewardBuffers(model.phases());
    }

    PreparedSolver taking(Structure numbers, Options options) {
        structure = numbers;
        refilled = RefilledSolver.of(numbers.declared, prepared.problem(), options);
        return this;
    }

    /**
     * Replaces every probability and reward for later solves, in the order of {@link Structure#probabilities} and {@link Structure#rewards}.
     * They are checked as a builder does; if this throws, nothing has changed. With {@link #solveInPlace} it allocates nothing, for the best
     * policy of a plain model that sweeps can solve. docs/embedding.md has the exceptions, for which a model is built.
     *
     * @param probabilities one for each transition that was declared; copied at once
     * @param rewards one for each choice and each node of a stage; copied at once
     * @return this solver
     * @throws ModelException if a row is invalid or does not suit the criterion, or an array has another length
     * @throws IllegalStateException unless this solver came from {@link Structure#prepare}
     */
    public PreparedSolver numbers(double[] probabilities, double[] rewards) {
        if (structure == null) {
            throw new IllegalStateException(
                    "a model forgets the order of its numbers; prepare the solver from Structure.of(builder)");
        }
        Objects.requireNonNull(probabilities, "probabilities");
        Objects.requireNonNull(rewards, "rewards");
        if (refilled != null
                && prepared.keepsTheRows()
                && refilled.rows.take(probabilities, rewards, criterion.kind() != Criterion.Kind.AVERAGE)) {
            changed = true;
        } else {
            replaceRows(structure.model(probabilities, rewards));
        }
        return this;
    }

    /** Returns the solver of numbers that are newer than the model, if there are any. */
    private @Nullable RefilledSolver inForce() {
        return refilled != null && refilled.rows.isInForce() ? refilled : null;
    }

    /** Builds the model of such numbers, for all that needs more than sweeps. */
    private void settle() {
        RefilledSolver newer = inForce();
        if (newer != null) {
            boolean was = changed;
            replaceRows(new Model(
                    ModelException.during("building", prepared.memoryBudget(), false, newer.rows::build), model.sets));
            changed = was;
        }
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
        if (criterion.kind() != Criterion.Kind.DISCOUNTED) {
            throw new IllegalStateException("the " + criterion.kind() + " criterion cannot take a new discount");
        }
        Criterion other = criterion.withDiscount(perStep);
        turnTo(model, other.problem(model, prepared.problem().request()));
        criterion = other;
        return this;
    }

    /**
     * Changes the choices' rewards for later solves, as {@link Model#withRewards} does. The rewards of stages stay as they are, and so do the layouts. Under a discount or the
     * average it keeps the workspace too, and unless there is a given policy or a found period it writes into arrays that it reuses.
     *
     * @param rewards each choice's new expected reward; read at once
     * @return this solver
     * @throws ModelException if a reward is not finite
     * @throws IllegalStateException if the criterion is the chance of reaching a goal
     */
    public PreparedSolver rewards(Model.Rewards rewards) {
        if (criterion.kind() == Criterion.Kind.REACH) {
            throw new IllegalStateException("the chance of reaching a goal does not depend on rewards");
        }
        settle();
        BuiltModel stored = model.stored;
        boolean borrows = prepared.sweepsItsOwnRewards();
        Model other = borrows
                ? model.with(stored.withRewards(buffers.fill(model.ring, phase -> stored.rule(phase, rewards::of))))
                : model.withRewards(rewards);
        Problem before = prepared.problem();
        turnTo(
                other,
                criterion.problem(other, before.request(), before.objective().goal()));
        if (borrows) {
            buffers.turn();
        }
        borrowsRewards = borrows;
        return this;
    }

    /**
     * Changes some probabilities for later solves. The rest of the model stays, with any new rewards, and so does its analysis.
     * A goal and terminal values are read again. If this throws, nothing has changed.
     *
     * @param change the new stage, chain or phase
     * @return this solver
     * @throws ModelException if a new row is invalid, does not suit the criterion, or lacks a given policy's action
     */
    public PreparedSolver change(Change change) {
        settle();
        replaceRows(change.applyTo(model));
        return this;
    }

    private void replaceRows(Model other) {
        Problem before = prepared.problem();
        Problem next = criterion.problem(other, before.request());
        PolicyTable policy = before.request().policy();
        try {
            turnTo(other, policy == null ? next : next.following(policy.carriedOver(before, next)));
        } catch (Fault fault) {
            throw other.labels.error(fault);
        }
        if (refilled != null) {
            refilled.rows.retire();
        }
    }

    private void turnTo(Model other, Problem problem) {
        try {
            ModelException.during("the change", prepared.memoryBudget(), false, () -> {
                prepared.change(problem);
                return other;
            });
        } catch (Fault fault) {
            throw other.labels.error(fault);
        }
        model = other;
        changed = true;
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
     * values may be this solver's own last bounds, or under the average its {@link #relativeValue}s, even after a change.
     *
     * @param values the value of each state; read at once
     * @return this solver
     */
    public PreparedSolver startFrom(StateFunction values) {
        starting = true;
        try {
            prepared.startFrom(values::of, prepared.problem().sign());
        } finally {
            starting = false;
        }
        return this;
    }

    /**
     * Solves, and returns an immutable copy of the answer.
     *
     * @return the solution
     * @throws ModelException if the criterion has no finite value on this model
     */
    public Solution solve() {
        settle();
        Result result;
        try {
            result = ModelException.during("the solve", prepared.memoryBudget(), false, prepared::solve);
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
        changed = false;
        Model own = borrowsRewards ? model.with(model.stored.withRewards(model.ring.withOwnRewards())) : model;
        return new Solution(own, criterion, prepared.problem().with(own.stored.dynamics()), result);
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
        settle();
        double[][] saved = checkpoint.open(prepared);
        if (saved.length > 0) {
            startFrom((phase, state) -> saved[phase][state]);
        }
        prepared.betweenSweeps(() -> {
            if (checkpoint.isDue()) {
                checkpoint.save(prepared);
            }
        });
        try {
            Solution solution = solve();
            checkpoint.save(prepared);
            return solution;
        } finally {
            prepared.betweenSweeps(null);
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
            RefilledSolver newer = inForce();
            StopReason stop = newer == null ? null : prepared.attempt(newer);
            if (stop == null) {
                settle();
                stop = prepared.solveInPlace(newer != null);
            }
            changed = false;
            return Status.of(stop);
        } catch (Fault fault) {
            throw model.labels.error(fault);
        } catch (OutOfMemoryError full) {
            throw ModelException.outOfMemory("the solve", full);
        }
    }

    private Answer answer() {
        Answer last = prepared.answer();
        if (last == null || (changed && !starting)) {
            throw new IllegalStateException(
                    last == null
                            ? "there is no answer yet: solve first"
                            : "the model, its rewards or the discount have changed since the last answer: solve first");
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
        RefilledSolver newer = inForce();
        return (newer == null ? model.ring : newer.rows.ring)
                .phase(checkedPhase(phase, state))
                .decision()
                .action(state, answer().choice(phase, state));
    }

    /**
     * {@return a copy of the last solve's policy, which outlasts later changes}
     *
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public CompactPolicy policy() {
        return CompactPolicy.of(prepared.problem().sizes(), criterion.steps() > 0, this::action);
    }

    /**
     * {@return the last solve's lower bound, as {@link Solution#lower} would}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double lower(int phase, int state) {
        return bound(phase, state, -1);
    }

    /**
     * {@return the last solve's upper bound, as {@link Solution#upper} would}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double upper(int phase, int state) {
        return bound(phase, state, 1);
    }

    /**
     * {@return the last solve's relative value, as {@link Solution#relativeValue} would} It makes the warm start under the average.
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @throws IllegalStateException if nothing has been solved since the last change
     */
    public double relativeValue(int phase, int state) {
        checkedPhase(phase, state);
        return prepared.problem().sign() * answer().relative(phase, state) + 0.0;
    }

    private double bound(int phase, int state, int side) {
        checkedPhase(phase, state);
        int sign = prepared.problem().sign();
        return sign * (sign == side ? answer().upper(phase, state) : answer().lower(phase, state));
    }

    /** Checks a phase, or a step, and one of its states, and returns the model's phase. */
    private int checkedPhase(int index, int state) {
        int phase =
                criterion.steps() > 0 ? criterion.phaseAt(model, Objects.checkIndex(index, criterion.steps())) : index;
        Objects.checkIndex(state, model.states(phase));
        return phase;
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
        return prepared.bytes();
    }
}
