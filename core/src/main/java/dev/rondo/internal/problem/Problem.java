package dev.rondo.internal.problem;

import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.ring.Ring;
import org.jspecify.annotations.Nullable;

/** All that decides the answer of a solve. A reduction turns one into a simpler one, and a solver sees only the last. */
public record Problem(Dynamics dynamics, Objective objective, Request request, Weighing.@Nullable Applied weighing) {
    /** Creates a problem of the best expectation. */
    public Problem(Dynamics dynamics, Objective objective, Request request) {
        this(dynamics, objective, request, null);
    }

    public Problem weighed(Weighing.@Nullable Applied other) {
        return new Problem(dynamics, objective, request, other);
    }

    public Ring ring() {
        return dynamics.ring();
    }

    public Objective.Kind kind() {
        return objective.kind();
    }

    /** Returns what turns the caller's numbers into rewards to maximise, and back. A chance ignores the model's own sense. */
    public int sign() {
        Goal goal = objective.goal();
        return goal != null && kind() == Objective.Kind.REACH ? (goal.least() ? -1 : 1) : dynamics.sign();
    }

    /** Returns the number of states at each index of an answer: in each phase or, under a horizon, in each step. */
    public int[] sizes() {
        int[] sizes = new int[objective.isFinite() ? objective.steps() : ring().period()];
        for (int index = 0; index < sizes.length; index++) {
            sizes[index] = ring().size(phaseAt(index));
        }
        return sizes;
    }

    /** Returns the phase of an index of an answer. */
    public int phaseAt(int index) {
        return ring().phaseAt((long) objective.firstPhase() + index);
    }

    public Problem with(Ring other) {
        return with(dynamics.withRing(other));
    }

    public Problem with(Dynamics other) {
        return new Problem(other, objective, request, weighing);
    }

    public Problem with(Objective other) {
        return new Problem(dynamics, other, request, weighing);
    }

    public Problem with(Request other) {
        return new Problem(dynamics, objective, other, weighing);
    }

    /** Returns the problem of what a policy earns, or without one of the best policy. */
    public Problem following(@Nullable PolicyTable policy) {
        return with(new Request(policy, request.randomPolicy(), request.tolerance(), request.slack()));
    }

    /** Returns the problem of what a random policy earns, or takes that away. */
    public Problem drawing(@Nullable ChoiceNumbers chances) {
        return with(new Request(request.policy(), chances, request.tolerance(), request.slack()));
    }
}
