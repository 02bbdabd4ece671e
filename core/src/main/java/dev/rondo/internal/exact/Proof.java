package dev.rondo.internal.exact;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Decides whether the bounds of a solution prove themselves. docs/proofs.md gives the conditions. */
public final class Proof {
    /** The first failure of a side that holds. */
    static final long NONE = Long.MAX_VALUE;

    /** A state whose bound is not proven, by its phase or step. */
    public record Failure(int index, int state, boolean isLower) {}

    /** A solution's numbers in the model's own sign; its policy is the problem's. */
    public record Claim(StateNumbers lower, StateNumbers upper, StateNumbers relative) {}

    /** What a solver does for the proof of a total. */
    public interface Help {
        /**
         * Proposes a potential, which is not trusted: values h with {@code r + P h <= h} for some choices and the rewards times
         * {@code sign}, strictly where r is not zero. Returns null if it finds none.
         */
        double @Nullable [] potential(FlatModel model, int sign, IntPredicate choices);

        /**
         * Computes some states' totals again in extended arithmetic, from the claimed bounds of the components that they lead to.
         * The components are those of {@code widest}. Returns each state's bound on a side, or NaN where it finds none.
         */
        double[] totals(
                NodeGraph own, NodeGraph widest, Termination termination, int side, double[] claims, BitSet states);
    }

    private Proof() {}

    /** Returns the first state that fails. With {@code policyOnly}, nothing is claimed of the optimum. */
    public static Optional<Failure> firstFailure(Problem problem, Claim claim, boolean policyOnly, Help help) {
        Weighing.Applied weighing = problem.weighing();
        BuiltRows rows = new BuiltRows(problem);
        int sign = problem.sign();
        StateNumbers above = (index, state) -> sign * (sign > 0 ? claim.upper : claim.lower).of(index, state);
        StateNumbers below = (index, state) -> sign * (sign > 0 ? claim.lower : claim.upper).of(index, state);
        PolicyTable policy = Objects.requireNonNull(problem.request().policy());
        long high;
        long low;
        if (weighing != null) {
            // Under logit the policy is the one that the values imply, and not the claim's.
            high = new OperatorProof(problem, weighing, 1, above, policyOnly ? policy : null)
                    .firstFailure(claim.relative);
            low = new OperatorProof(
                            problem,
                            weighing,
                            -1,
                            below,
                            policyOnly || weighing.rule().logit() == 0 ? policy : null)
                    .firstFailure(claim.relative);
            if (problem.kind() == Objective.Kind.TOTAL && Math.min(high, low) == NONE) {
                return firstFailure(
                        problem.weighed(null),
                        new Claim(onlyInfinite(claim.lower, -1), onlyInfinite(claim.upper, 1), claim.relative),
                        policyOnly,
                        help);
            }
        } else if (problem.objective().isFinite()) {
            high = HorizonProof.firstFailure(problem, rows, 1, above, policyOnly ? policy : null);
            low = HorizonProof.firstFailure(problem, rows, -1, below, policy);
        } else {
            Cover followed = safe(rows, (phase, state, choice) -> choice == policy.choices()[phase][state]);
            Cover widest = policyOnly ? followed : safe(rows, Cover.ALL);
            high = new SideProof(problem, rows, 1, above, widest).firstFailure(claim.relative, widest, help);
            low = new SideProof(problem, rows, -1, below, followed).firstFailure(claim.relative, widest, help);
        }
        long first = Math.min(high, low);
        return first == NONE
                ? Optional.empty()
                : Optional.of(
                        new Failure((int) (first >>> Integer.SIZE), (int) first, first == (sign > 0 ? low : high)));
    }

    private static Cover safe(BuiltRows rows, Cover cover) {
        return rows.dynamics.deadEnds().isEmpty() ? cover : new SafeChoices(rows, cover);
    }

    /** Returns bounds of a side that keep only the claims of an infinite value. */
    private static StateNumbers onlyInfinite(StateNumbers bounds, int side) {
        return (index, state) ->
                Double.isFinite(bounds.of(index, state)) ? side * Double.POSITIVE_INFINITY : bounds.of(index, state);
    }

    /** Returns a number that orders the states, with the phase or step in its high half. */
    static long place(int index, int state) {
        return (long) index << Integer.SIZE | state;
    }
}
