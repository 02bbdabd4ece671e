package dev.rondo.internal.build;

import dev.rondo.internal.support.Fault;

/** Compressed rows held in arrays. */
public record CsrArrays(
        int[] firstChoice,
        int[] actions,
        double[] rewards,
        int[] firstTransition,
        int[] targets,
        double[] probabilities)
        implements CsrInput {
    public CsrArrays {
        requireOffsets("firstChoice", firstChoice, actions.length, "actions");
        requireOffsets("firstTransition", firstTransition, targets.length, "targets");
        requireLengths(actions.length, rewards.length, firstTransition.length, targets.length, probabilities.length);
    }

    static void requireLengths(int actions, int rewards, int firstTransition, int targets, int probabilities) {
        if (rewards != actions || firstTransition != actions + 1) {
            throw new Fault("for " + actions + " actions there must be as many rewards, not " + rewards
                    + ", and one more entry of firstTransition, not " + firstTransition);
        }
        if (probabilities != targets) {
            throw new Fault("there are " + targets + " targets but " + probabilities + " probabilities");
        }
    }

    static Fault wrongEnds(String name, int end, String of) {
        return new Fault(name + " must run from 0 to the number of " + of + ", " + end);
    }

    private static void requireOffsets(String name, int[] offsets, int end, String of) {
        if (offsets.length == 0 || offsets[0] != 0 || offsets[offsets.length - 1] != end) {
            throw wrongEnds(name, end, of);
        }
        for (int i = 1; i < offsets.length; i++) {
            if (offsets[i] < offsets[i - 1]) {
                throw new Fault(name + " falls at entry " + i);
            }
        }
    }

    @Override
    public void readChoices(int first, int count, int[] actionsOut, double[] rewardsOut, long[] starts) {
        System.arraycopy(actions, first, actionsOut, 0, count);
        System.arraycopy(rewards, first, rewardsOut, 0, count);
        for (int i = 0; i <= count; i++) {
            starts[i] = firstTransition[first + i];
        }
    }

    @Override
    public void readTransitions(long first, int count, int[] targetsOut, double[] probabilitiesOut) {
        System.arraycopy(targets, (int) first, targetsOut, 0, count);
        System.arraycopy(probabilities, (int) first, probabilitiesOut, 0, count);
    }
}
