package dev.rondo;

/** Decisions read from compressed-row arrays. */
record CsrDecisions(
        int[] firstChoice,
        int[] actions,
        double[] rewards,
        int[] firstTransition,
        int[] targets,
        double[] probabilities)
        implements Decisions {
    CsrDecisions {
        requireOffsets("firstChoice", firstChoice, actions.length, "actions");
        requireOffsets("firstTransition", firstTransition, targets.length, "targets");
        if (rewards.length != actions.length || firstTransition.length != actions.length + 1) {
            throw new ModelException("for " + actions.length + " actions there must be as many rewards, not "
                    + rewards.length + ", and one more entry of firstTransition, not " + firstTransition.length);
        }
        if (probabilities.length != targets.length) {
            throw new ModelException(
                    "there are " + targets.length + " targets but " + probabilities.length + " probabilities");
        }
    }

    private static void requireOffsets(String name, int[] offsets, int end, String of) {
        if (offsets.length == 0 || offsets[0] != 0 || offsets[offsets.length - 1] != end) {
            throw new ModelException(name + " must run from 0 to the number of " + of + ", " + end);
        }
        for (int i = 1; i < offsets.length; i++) {
            if (offsets[i] < offsets[i - 1]) {
                throw new ModelException(name + " falls at entry " + i);
            }
        }
    }

    int states() {
        return firstChoice.length - 1;
    }

    @Override
    public void describe(int state, Choices choices) {
        for (int choice = firstChoice[state]; choice < firstChoice[state + 1]; choice++) {
            Outcomes outcomes = choices.action(actions[choice]).reward(rewards[choice]);
            for (int k = firstTransition[choice]; k < firstTransition[choice + 1]; k++) {
                outcomes.to(targets[k], probabilities[k]);
            }
        }
    }
}
