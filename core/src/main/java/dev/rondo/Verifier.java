package dev.rondo;

import dev.rondo.internal.exact.Proof;
import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.solve.Potential;
import dev.rondo.internal.solve.RecomputedTotals;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.Optional;

/**
 * Checks a solution's bounds by one sweep in exact arithmetic, so that nobody need trust the solver's rounding. Where a small component's bounds do not follow from each other in one sweep, it is solved again in extended arithmetic.
 *
 * <pre>{@code
 * Verifier.firstFailure(model, criterion, solution).ifPresent(failure -> report(failure.message()));
 * }</pre>
 */
public final class Verifier {
    /**
     * A state whose bounds do not prove themselves, and a message that names it by its labels.
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param message what fails, and where
     */
    public record Failure(int phase, int state, String message) {}

    private Verifier() {}

    /**
     * {@return the first state that fails, or nothing if the bounds are proven to enclose both the optimum and what
     * the policy earns} The criterion is any without a limit on its steps.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @param claim the policy and its bounds
     * @throws IllegalArgumentException if the criterion is a horizon, or the policy takes an action that a state does
     *     not have
     */
    public static Optional<Failure> firstFailure(Model model, Criterion criterion, Certificate claim) {
        if (criterion.steps() > 0) {
            throw new IllegalArgumentException(
                    "only discounted, average and total reward can be verified, not a finite horizon");
        }
        int[][] policy = GivenPolicy.choices(model, claim);
        try {
            Question question = Question.of(model, criterion);
            int sign = question.model().sign();
            long upper = failure(question, claim, claim::upper, sign, policy);
            long lower = failure(question, claim, claim::lower, -sign, policy);
            long first = Math.min(lower, upper);
            if (first == Proof.NONE) {
                return Optional.empty();
            }
            int phase = (int) (first >>> Integer.SIZE);
            int state = (int) first;
            String bound = first == lower
                    ? "lower bound " + claim.lower(phase, state)
                    : "upper bound " + claim.upper(phase, state);
            return Optional.of(new Failure(
                    phase,
                    state,
                    model.labels.place(phase, state) + ": the " + bound
                            + " does not follow from the numbers of the states that it leads to"));
        } catch (Fault fault) {
            throw model.labels.error(fault, Periods.declared());
        }
    }

    private static long failure(Question question, Certificate claim, StateFunction bounds, int side, int[][] policy) {
        Model model = question.model();
        Criterion criterion = question.criterion();
        double[][] claimed = asRewards(model, bounds);
        Proof proof = new Proof(model.ring, side, claimed, policy, question.ending());
        if (criterion.kind() == Criterion.Kind.DISCOUNTED) {
            proof.discounted(criterion.discount());
        } else if (criterion.kind() == Criterion.Kind.TOTAL) {
            Options options = new Options(criterion);
            Settings settings = options.settings(options.engine(model.ring), new Cycle(true));
            proof.total(
                    (flat, sign, choices) -> Potential.of(flat, sign, choices, settings),
                    new RecomputedTotals(model.ring, side, claimed, policy, question.ending(), settings));
        } else {
            PreparedSolver.requireNoLeaks(model);
            proof.average(asRewards(
                    model,
                    (phase, state) ->
                            SolverFactory.finite(claim.relativeValue(phase, state), phase, state, "relative value")));
        }
        return proof.firstFailure();
    }

    private static double[][] asRewards(Model model, StateFunction numbers) {
        double[][] table = model.ring.newValues();
        for (int c = 0; c < table.length; c++) {
            int phase = c;
            Arrays.setAll(table[phase], state -> model.sign() * numbers.of(phase, state));
        }
        return table;
    }
}
