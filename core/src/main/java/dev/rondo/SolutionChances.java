package dev.rondo;

import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.operator.OutcomeCursor;
import dev.rondo.internal.operator.Weighable;
import dev.rondo.internal.operator.WeighedPhase;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.run.Linearisation;
import dev.rondo.internal.run.ValueDerivatives;
import dev.rondo.kernels.CallScope;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chances behind a solution: those of its actions under {@linkplain Criterion#logit logit choice}, and those that a {@link Risk} gives
 * each outcome. As a {@link RandomPolicy} it is the solution's policy. They are computed from the middle of the bounds, and have no bounds of
 * their own. Safe for many threads; under a horizon, read them step by step.
 *
 * <pre>{@code
 * SolutionChances chances = SolutionChances.of(Solver.of(Criterion.discounted(0.99).logit(1)).solve(model));
 * double replaced = chances.probability(0, mileage, REPLACE);
 * }</pre>
 */
public final class SolutionChances implements RandomPolicy {
    /**
     * One outcome of an action.
     *
     * @param next its successor, or -1 if it only ends the process
     * @param reward what it earns or costs besides the action's own amount
     * @param given its probability in the model; with intervals, a point within them
     * @param weighed the probability that the solution gave it
     */
    public record Outcome(int next, double reward, double given, double weighed) {}

    private final Solution solution;
    private final Linearisation sweeps;
    private final double scale;

    /** Made when first needed. */
    private final @Nullable OutcomeCursor[] cursors;

    private SolutionChances(Solution solution, Linearisation sweeps) {
        this.solution = solution;
        this.sweeps = sweeps;
        scale = solution.isOptimum() ? solution.criterion().asked.rule.logit() : 0;
        cursors = new OutcomeCursor[sweeps.ring.period()];
    }

    /**
     * {@return the chances behind a solution}
     *
     * @param solution one for a model in steps without dead ends
     * @throws ModelException if the model is of another kind
     */
    public static SolutionChances of(Solution solution) {
        Model model = solution.model();
        Problem problem = solution.problem;
        Weighing.Applied weighing = Objects.requireNonNullElseGet(
                problem.weighing(),
                () -> new Weighing.Applied(Weighing.ORDINARY, OutcomeLookup.of(model.stored), false));
        return ModelException.during("finding the chances", CallScope.NO_BUDGET, model, () -> {
            Weighable.requireSteps(problem, "finding chances");
            return new SolutionChances(solution, new Linearisation(problem, weighing, solution.result.rows()));
        });
    }

    /** {@return the solution} */
    public Solution solution() {
        return solution;
    }

    /** {@return whether its policy draws among actions, as the best one does under logit choice} */
    public boolean isRandom() {
        return scale > 0;
    }

    @Override
    public boolean byStep() {
        return solution.byStep();
    }

    @Override
    public double probability(int phase, int state, int action) {
        return Math.exp(logProbability(phase, state, action));
    }

    /**
     * {@return the logarithm of an action's chance, which has its digits even where that chance is too small for a double}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @throws IllegalStateException if the solve stopped before it had finite bounds
     */
    public synchronized double logProbability(int phase, int state, int action) {
        int choice = decisions(phase).choiceOf(Objects.checkIndex(state, solution.states(phase)), action);
        if (choice < 0 || scale == 0) {
            return action == solution.action(phase, state) ? 0 : Double.NEGATIVE_INFINITY;
        }
        return sweeps.at(phase).logChance(state, choice);
    }

    private Layer decisions(int index) {
        return sweeps.ring.phase(sweeps.problem.phaseAt(index)).decision();
    }

    /**
     * {@return an action's outcomes, with the chances that the solution guards against}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @throws IllegalArgumentException if the state has no such action, or the phase has stages
     * @throws IllegalStateException if the solve stopped before it had finite bounds
     */
    public synchronized List<Outcome> outcomes(int phase, int state, int action) {
        int own = sweeps.problem.phaseAt(phase);
        int choice = decisions(phase).choiceOf(Objects.checkIndex(state, solution.states(phase)), action);
        if (choice < 0 || sweeps.ring.phase(own).isStaged()) {
            throw new IllegalArgumentException(
                    choice < 0
                            ? solution.model().labels.place(own, state) + " has no action " + action
                            : "single outcomes need a model without stages, and a policy that is not drawn");
        }
        OutcomeCursor row = cursors[own] == null ? WeighedPhase.outcomes(sweeps.ring.phase(own), 0) : cursors[own];
        cursors[own] = row;
        row.seek(state);
        row.load(choice);
        double[] weighed = sweeps.at(phase).chances(0, state, choice);
        return IntStream.range(0, row.isEnded() ? 0 : row.width())
                .mapToObj(k -> new Outcome(
                        row.factors.getDouble(k) == 0 ? -1 : row.targets.getInt(k),
                        sweeps.problem.sign() * row.rewards.getDouble(k) + 0.0,
                        row.chances.getDouble(k),
                        weighed[k]))
                .toList();
    }

    /**
     * {@return the derivatives of the values and of the log chances by some parameters} A parameter adds itself times its features to each
     * reward, or to each cost in a model of costs.
     *
     * @param features for each parameter, the {@linkplain Measures measure} that has its features
     * @throws ModelException if the model lacks one, or under the average if the policy has several closed classes
     * @throws IllegalStateException unless this is the best policy under logit choice
     */
    public synchronized Derivatives derivatives(List<String> features) {
        if (scale == 0) {
            throw new IllegalStateException("derivatives need the best policy under logit choice");
        }
        Model model = solution.model();
        return ModelException.during(
                "finding the derivatives",
                CallScope.NO_BUDGET,
                model,
                () -> new Derivatives(
                        sweeps.problem,
                        scale,
                        new ValueDerivatives(
                                sweeps,
                                features.stream()
                                        .map(name -> MeasureRows.ring(model.stored, name))
                                        .toList())));
    }
}
