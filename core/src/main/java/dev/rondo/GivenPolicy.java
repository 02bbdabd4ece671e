package dev.rondo;

import dev.rondo.internal.ring.Fingerprint;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import java.util.Arrays;
import java.util.Objects;

/** A caller's policy, read once: each state's choice by phase, or by step where the policy changes from step to step. */
final class GivenPolicy {
    private static final int BYTES_PER_STEP = 24;

    private final Model model;
    private final Criterion criterion;
    private final boolean byStep;
    private final int[][] choices;

    GivenPolicy(Model model, Criterion criterion, Policy policy) {
        this.model = model;
        this.criterion = criterion;
        int steps = criterion.steps();
        byStep = steps > 0 && policy.byStep();
        if (steps == 0) {
            choices = choices(model, policy);
            return;
        }
        if (byStep && policy instanceof Solution solution && solution.phases() < steps) {
            throw new IllegalArgumentException(
                    "the policy has " + solution.phases() + " steps, and the horizon " + steps);
        }
        int read = byStep ? steps : Math.min(steps, model.phases());
        Memory.require(
                read * (BYTES_PER_STEP + Integer.BYTES * (double) model.states() / model.phases()),
                "a policy for each of " + steps + " steps");
        // A short horizon never asks about the phases that it does not reach.
        choices = new int[byStep ? steps : model.phases()][];
        for (int step = 0; step < read; step++) {
            int phase = criterion.phaseAt(model, step);
            int index = byStep ? step : phase;
            choices[index] = new int[model.states(phase)];
            Arrays.setAll(choices[index], state -> choiceOf(model, phase, state, policy.action(index, state)));
        }
    }

    /** Returns the choice, counted within its state, in a phase or under a horizon in a step. */
    int choice(int index, int state) {
        return choices[byStep || criterion.steps() == 0 ? index : criterion.phaseAt(model, index)][state];
    }

    /** Returns the actions, for a model with the same states. */
    Policy actions() {
        return new Policy() {
            @Override
            public int action(int index, int state) {
                return model.ring
                        .phase(byStep ? criterion.phaseAt(model, index) : index)
                        .decision()
                        .action(state, choices[index][state]);
            }

            @Override
            public boolean byStep() {
                return byStep;
            }
        };
    }

    long fingerprint() {
        return Arrays.stream(choices)
                .filter(Objects::nonNull)
                .flatMapToInt(Arrays::stream)
                .asLongStream()
                .reduce(1, Fingerprint::mix);
    }

    /** Returns the ring to solve: cut down to this policy, except under a horizon, which follows it step by step. */
    Ring restrict(Ring ring) {
        return criterion.steps() > 0 ? ring : ring.restrictedTo(choices);
    }

    /** Returns the place among a state's choices of the action that a policy takes there. */
    static int choiceOf(Model model, int phase, int state, int action) {
        int choice = model.isDeadEnd(phase, state)
                ? 0
                : model.ring.phase(phase).decision().choiceOf(state, action);
        if (choice < 0) {
            throw model.labels.error(
                    phase, state, "the policy takes action " + action + ", which this state does not have");
        }
        return choice;
    }

    /** Returns each state's choice under a policy that is the same in every cycle. */
    static int[][] choices(Model model, Policy policy) {
        if (policy.byStep()) {
            throw new IllegalArgumentException("a policy that changes by step needs a finite horizon");
        }
        int[][] choices = model.ring.newPolicy();
        for (int c = 0; c < choices.length; c++) {
            int phase = c;
            Arrays.setAll(choices[phase], state -> choiceOf(model, phase, state, policy.action(phase, state)));
        }
        return choices;
    }
}
