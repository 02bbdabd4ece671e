package dev.rondo;

import dev.rondo.internal.build.Assembler;
import dev.rondo.internal.model.Names;
import dev.rondo.internal.run.NewLeadIn;
import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.stream.StreamedHorizon;
import dev.rondo.internal.support.Fault;

/**
 * A policy with its status and bounds, for a model that was never built. The bounds mean what those of a {@link Solution} do, and under a
 * horizon each {@code phase} argument is a step. Immutable and safe to share between threads.
 */
public final class Plan implements Certificate {
    private final Outcome outcome;
    private final SolutionRows rows;
    private final boolean byStep;

    Plan(Outcome outcome, boolean byStep) {
        this.outcome = outcome;
        this.byStep = byStep;
        rows = outcome.rows();
    }

    /**
     * Solves a finite horizon straight from a builder's callbacks, without storing their rows. They run for the last step first, and once
     * for each step that falls in their phase, so this suits a horizon that visits a phase once. The rows are checked as by a build.
     *
     * <pre>{@code
     * Plan today = Plan.of(Solver.of(Criterion.horizon(48)), hours);
     * }</pre>
     *
     * @param solver a horizon and a tolerance; the builder says which threads call back
     * @param builder the phases and settings
     * @return the policy and its bounds for each step
     * @throws ModelException at an invalid row or a dead end, or if time does not pass in steps
     * @throws IllegalArgumentException if the criterion is no horizon, or the solver has a limit on cycles or time
     */
    public static Plan of(Solver solver, Model.Builder builder) {
        Criterion criterion = solver.criterion;
        criterion.requireOrdinary("a plan from the callbacks");
        if (criterion.kind() != Criterion.Kind.HORIZON) {
            throw new IllegalArgumentException(
                    "only a finite horizon can be swept from the callbacks; build the model for the " + criterion.kind()
                            + " criterion");
        }
        if (solver.options.maxCycles < Long.MAX_VALUE || solver.options.limitNanos < Long.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "a sweep from the callbacks has no policy before its end, and takes no limit on cycles or time; an interrupt stops it");
        }
        Assembler shapes = builder.plan.assembler();
        try {
            return ModelException.during(
                    "the plan",
                    Math.min(solver.options.memoryBudget, builder.plan.memoryBudget),
                    true,
                    () -> new Plan(
                            new StreamedHorizon(shapes)
                                    .solve(
                                            criterion.steps(),
                                            criterion.asked.phaseAt(shapes.declaredPhases.size(), shapes.leadIn, 0),
                                            criterion.discount(),
                                            criterion.asked.terminalRewards(
                                                    shapes.labels, shapes.leadIn, builder.plan.minimizes ? -1 : 1),
                                            solver.request.tolerance()),
                            true));
        } catch (Fault fault) {
            throw shapes.labels.error(fault);
        }
    }

    /**
     * Plans some phases that run once and then lead into a cycle that has been solved, such as a forecast before the usual week. It builds
     * those phases and goes back over them once; the cycle is not swept again. The bounds are on all that is earned from each state on.
     *
     * <pre>{@code
     * Plan days = Plan.leadingInto(usualWeek, friday, forecast);
     * }</pre>
     *
     * @param cycle the best policy under a discount, the average or a total without a goal, for a model in steps
     * @param phase the phase of that solution to which the last new one leads
     * @param builder the new phases, with rewards or costs as the cycle has them
     * @return the policy and its bounds for the new phases; its status is the cycle's, unless rounding has widened the gap beyond that one's tolerance
     * @throws ModelException if a row is invalid, or does not suit the criterion
     * @throws IllegalArgumentException if the solution is of another kind
     */
    public static Plan leadingInto(Solution cycle, int phase, Model.Builder builder) {
        Criterion criterion = cycle.criterion();
        Model model = cycle.model();
        criterion.requireOrdinary("a new lead-in");
        model.requireNoIntervals("a new lead-in");
        if (cycle.byStep() || criterion.asked.goal != null || !cycle.isOptimum() || model.time() != Time.STEPS) {
            throw new IllegalArgumentException(
                    "a lead-in needs the best policy for a model in steps, under a discount, the average or a total without a goal; otherwise build one model with leadIn()");
        }
        if (builder.plan.minimizes != model.minimizes()) {
            throw new IllegalArgumentException("the builder must have "
                    + (model.minimizes() ? "costs as the cycle has; call" : "rewards as the cycle has; leave out")
                    + " minimize()");
        }
        if (builder.plan.leadIn > 0 || builder.plan.declaredPhases.isEmpty()) {
            throw new IllegalArgumentException("the builder must have one phase or more, and no leadIn() of its own");
        }
        if (phase < 0 || phase >= model.phases()) {
            throw new IllegalArgumentException(
                    "the cycle has no phase " + phase + "; its " + model.phases() + " are numbered from 0");
        }
        Names states = model.labels.states().get(phase);
        return ModelException.during(
                "the plan",
                builder.plan.memoryBudget,
                true,
                () -> new Plan(new NewLeadIn(cycle.problem, cycle.result, phase).plan(builder.plan, states), false));
    }

    /** {@return why the solve ended} */
    public Status status() {
        return Status.of(outcome.stop());
    }

    /** {@return a bound on the widest distance between a state's bounds} */
    public double gap() {
        return rows.gap();
    }

    /** {@return the number of maximising sweeps} */
    public long cycles() {
        return outcome.cycles();
    }

    /** {@return how many values the {@code phase} arguments take: the model's phases, or the horizon's steps} */
    public int phases() {
        return rows.count();
    }

    /**
     * {@return the number of states in a phase}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public int states(int phase) {
        return rows.states(phase);
    }

    @Override
    public boolean byStep() {
        return byStep;
    }

    @Override
    public int action(int phase, int state) {
        return rows.action(phase, state);
    }

    @Override
    public double lower(int phase, int state) {
        return rows.lower(phase, state);
    }

    @Override
    public double upper(int phase, int state) {
        return rows.upper(phase, state);
    }

    @Override
    public double relativeValue(int phase, int state) {
        return rows.relative(phase, state);
    }

    /**
     * {@return the midpoint of a state's bounds}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     */
    public double value(int phase, int state) {
        return lower(phase, state) / 2 + upper(phase, state) / 2;
    }

    /** {@return the actions alone, in a small copy} */
    public CompactPolicy policy() {
        return CompactPolicy.of(rows, byStep);
    }

    @Override
    public String toString() {
        return "Plan[" + status() + ", gap=" + gap() + ", cycles=" + cycles() + "]";
    }
}
