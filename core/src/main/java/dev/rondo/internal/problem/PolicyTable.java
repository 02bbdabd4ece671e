package dev.rondo.internal.problem;

import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.ring.Fingerprint;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * A caller's policy, read once: each state's choice, counted within the state.
 *
 * @param choices by phase, or by step; a phase that a short horizon does not reach has none
 */
public record PolicyTable(int[][] choices, boolean byStep) {
    private static final int BYTES_PER_STEP = 24;

    /** Reads a policy's actions, by step if it says so. A dead end has nothing to choose, and is not asked about. */
    public static PolicyTable read(Problem problem, IntBinaryOperator actions, boolean byStep) {
        Dynamics dynamics = problem.dynamics();
        Ring ring = problem.ring();
        int steps = problem.objective().steps();
        if (byStep && steps == 0) {
            throw new IllegalArgumentException("a policy that changes by step needs a finite horizon");
        }
        int read = byStep ? steps : steps == 0 ? ring.period() : Math.min(steps, ring.period());
        if (steps > 0) {
            Memory.require(
                    read * (BYTES_PER_STEP + Integer.BYTES * (double) ring.states() / ring.period()),
                    "a policy for each of " + steps + " steps");
        }
        int[][] choices = new int[byStep ? steps : ring.period()][0];
        for (int step = 0; step < read; step++) {
            int phase = problem.phaseAt(step);
            int index = byStep ? step : phase;
            choices[index] = new int[ring.size(phase)];
            for (int state = 0; state < choices[index].length; state++) {
                choices[index][state] = dynamics.deadEnds().contains(phase, state)
                        ? 0
                        : dynamics.choiceOf(phase, state, actions.applyAsInt(index, state));
            }
        }
        return new PolicyTable(choices, byStep);
    }

    /** Returns the choices of a policy that is the same in every cycle. */
    public static int[][] stationary(Dynamics dynamics, IntBinaryOperator actions, boolean byStep) {
        return read(new Problem(dynamics, Objective.average(), Request.NONE), actions, byStep).choices;
    }

    /** Returns the choice at an index of a problem's answer. */
    public int choice(Problem problem, int index, int state) {
        return choices[byStep ? index : problem.phaseAt(index)][state];
    }

    /** Returns the same actions, read from the problem that has this table, as the choices of another with the same states. */
    public PolicyTable carriedOver(Problem own, Problem other) {
        return read(
                other,
                (index, state) -> own.ring()
                        .phase(byStep ? own.phaseAt(index) : index)
                        .decision()
                        .action(state, choices[index][state]),
                byStep);
    }

    /** Returns the number by which a checkpoint knows it. */
    public long fingerprint() {
        return Arrays.stream(choices)
                .flatMapToInt(Arrays::stream)
                .asLongStream()
                .reduce(1, Fingerprint::mix);
    }
}
