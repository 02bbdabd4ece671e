package dev.rondo;

import org.jspecify.annotations.Nullable;

/**
 * A {@link Solution} that is asked about a {@link TypedModel}'s own states, and answers with its own actions.
 * Immutable.
 *
 * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
 *     record of values does
 * @param <A> the type of an action, likewise
 */
public final class TypedSolution<S, A> {
    final TypedModel<S, A> model;
    private final Solution solution;

    TypedSolution(TypedModel<S, A> model, Solution solution) {
        this.model = model;
        this.solution = solution;
    }

    /** {@return the solution in numbers, with its status and gap} */
    public Solution solution() {
        return solution;
    }

    private int index(int phase, S state) {
        return model.index(solution.byStep() ? solution.criterion().phaseAt(model.model(), phase) : phase, state);
    }

    /**
     * {@return the best action, or null for a state that listed none}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state
     * @throws IllegalArgumentException if the state cannot be reached in this phase
     */
    public @Nullable A action(int phase, S state) {
        return model.action(solution.action(phase, index(phase, state)));
    }

    /**
     * {@return the midpoint of a state's bounds}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state
     */
    public double value(int phase, S state) {
        return solution.value(phase, index(phase, state));
    }

    /**
     * {@return the lower bound on a state's value}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state
     */
    public double lower(int phase, S state) {
        return solution.lower(phase, index(phase, state));
    }

    /**
     * {@return the upper bound on a state's value}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state
     */
    public double upper(int phase, S state) {
        return solution.upper(phase, index(phase, state));
    }
}
