package dev.rondo;

import dev.rondo.internal.build.CsrArrays;
import dev.rondo.internal.build.CsrInput;
import dev.rondo.internal.build.CsrRows;
import dev.rondo.internal.lent.FileRows;
import dev.rondo.internal.support.Fault;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decisions read from compressed rows. A builder reads them in bulk, and not through {@link #describe}. */
final class CsrDecisions implements Decisions {
    final CsrRows rows;

    private CsrDecisions(CsrRows rows) {
        this.rows = rows;
    }

    static Decisions of(int[] firstChoice, CsrSource source, boolean lends) {
        return of(
                firstChoice,
                new Input(Objects.requireNonNull(source)),
                source instanceof FileRows file ? file : null,
                lends);
    }

    static Decisions ofArrays(
            int[] firstChoice,
            int[] actions,
            double[] rewards,
            int[] firstTransition,
            int[] targets,
            double[] probabilities,
            boolean lends) {
        try {
            return of(
                    firstChoice,
                    new CsrArrays(firstChoice, actions, rewards, firstTransition, targets, probabilities),
                    null,
                    lends);
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    static Decisions of(int[] firstChoice, CsrInput input, @Nullable FileRows file, boolean lends) {
        try {
            return new CsrDecisions(new CsrRows(firstChoice, input, file, lends));
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    private record Input(CsrSource source) implements CsrInput {
        @Override
        public void readChoices(int first, int count, int[] actions, double[] rewards, long[] starts) {
            source.readChoices(first, count, actions, rewards, starts);
        }

        @Override
        public void readTransitions(long first, int count, int[] targets, double[] probabilities) {
            source.readTransitions(first, count, targets, probabilities);
        }
    }

    @Override
    public void describe(int state, Choices choices) {
        int count = rows.firstChoice(state + 1) - rows.firstChoice(state);
        int[] actions = new int[count];
        double[] rewards = new double[count];
        long[] starts = new long[count + 1];
        rows.input().readChoices(rows.firstChoice(state), count, actions, rewards, starts);
        int[] targets = new int[Math.toIntExact(starts[count] - starts[0])];
        double[] probabilities = new double[targets.length];
        rows.input().readTransitions(starts[0], targets.length, targets, probabilities);
        for (int choice = 0, k = 0; choice < count; choice++) {
            Outcomes outcomes = choices.action(actions[choice]).reward(rewards[choice]);
            for (; k < starts[choice + 1] - starts[0]; k++) {
                outcomes.to(targets[k], probabilities[k]);
            }
        }
    }
}
