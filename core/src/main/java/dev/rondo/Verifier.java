package dev.rondo;

import dev.rondo.internal.exact.Proof;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.run.ProofHelp;
import dev.rondo.kernels.CallScope;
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
     * @param phase the phase, or under a finite horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param message what fails, and where
     */
    public record Failure(int phase, int state, String message) {}

    private Verifier() {}

    /**
     * {@return the first state that fails, or nothing if the bounds are proven to enclose both the optimum and what
     * the policy earns}  A finite horizon is checked by a backward induction in long numbers. Under logit choice only the
     * optimum is checked, since a claim has no chances.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @param claim the policy and its bounds
     * @throws IllegalArgumentException if the policy takes an action that a state does not have, or the claim of a
     *     horizon is not by step
     */
    public static Optional<Failure> firstFailure(Model model, Criterion criterion, Certificate claim) {
        return firstFailure(model, criterion, claim, false);
    }

    /**
     * {@return the first state that fails, or nothing if the bounds are proven to enclose what the policy earns} That is all
     * that {@link Solver#evaluate} and {@link LimitedSolution#sure} claim; another policy may do better.
     *
     * @param model the model
     * @param criterion what is summed or averaged
     * @param claim the policy and its bounds
     * @throws IllegalArgumentException if the policy takes an action that a state does not have, or the claim of a
     *     horizon is not by step
     */
    public static Optional<Failure> firstFailureOfPolicy(Model model, Criterion criterion, Certificate claim) {
        return firstFailure(model, criterion, claim, true);
    }

    private static Optional<Failure> firstFailure(
            Model model, Criterion criterion, Certificate claim, boolean policyOnly) {
        return ModelException.during("the check", CallScope.NO_BUDGET, model, () -> {
            Problem problem = criterion.problem(model, Request.NONE);
            if (criterion.steps() > 0 && model.time() == Time.STEPS && !claim.byStep()) {
                throw new IllegalArgumentException(
                        "the bounds of a finite horizon must be by step, as in a file with a step column");
            }
            return Proof.firstFailure(
                            problem.following(Solution.read(problem, claim)),
                            new Proof.Claim(claim::lower, claim::upper, claim::relativeValue),
                            policyOnly,
                            new ProofHelp())
                    .map(failure -> described(failure, model, criterion, claim));
        });
    }

    private static Failure described(Proof.Failure failure, Model model, Criterion criterion, Certificate claim) {
        int index = failure.index();
        int state = failure.state();
        String bound = failure.isLower()
                ? "lower bound " + claim.lower(index, state)
                : "upper bound " + claim.upper(index, state);
        return new Failure(
                index,
                state,
                (criterion.steps() > 0 ? "step " + index + ", " : "")
                        + model.labels.place(criterion.phaseAt(model, index), state) + ": the " + bound
                        + (criterion.steps() > 0
                                ? " is not confirmed by backward induction"
                                : " does not follow from the numbers of the states that it leads to"));
    }
}
