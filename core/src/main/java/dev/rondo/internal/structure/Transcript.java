package dev.rondo.internal.structure;

import dev.rondo.internal.build.CsrRows;
import dev.rondo.internal.build.DeclaredRows;
import dev.rondo.internal.build.RowCalls;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One layer's choices and transitions in the order of their declaration, with repeats and zeros. Their numbers lie elsewhere. */
final class Transcript {
    final int successors;

    /** Each state's first choice and each choice's first transition, and then the ends. They count through the whole model. */
    final IntArrayList firstChoice = new IntArrayList();

    final IntArrayList firstTransition = new IntArrayList();
    final IntArrayList actions = new IntArrayList();
    final IntArrayList targets = new IntArrayList();

    /** The discounts of transitions that have one. */
    final Int2DoubleMap discounts = new Int2DoubleOpenHashMap(0);

    /** By the choice in the high half, and the transition that follows in the low one. */
    final Long2DoubleMap durations = new Long2DoubleOpenHashMap(0);

    Transcript(int successors) {
        this.successors = successors;
    }

    static long durationKey(int choice, int transition) {
        return (long) choice << Integer.SIZE | transition;
    }

    int states() {
        return firstChoice.size() - 1;
    }

    /** Returns whether sweeps need nothing but its targets and the numbers. */
    boolean isPlain() {
        boolean plain = discounts.isEmpty() && durations.isEmpty();
        for (int state = 0; plain && state < states(); state++) {
            plain = firstChoice.getInt(state) < firstChoice.getInt(state + 1);
        }
        for (int k = 0; plain && k < targets.size(); k++) {
            plain = targets.getInt(k) >= 0 && targets.getInt(k) < successors;
        }
        return plain;
    }

    /** Returns these rows with some numbers, for a builder. */
    DeclaredRows with(double[] probabilities, double[] rewards) {
        return new DeclaredRows() {
            @Override
            public IntConsumer describer(RowCalls calls, @Nullable IntConsumer earlier) {
                return state -> replay(state, probabilities, rewards, calls);
            }

            @Override
            public @Nullable CsrRows compressed() {
                return null;
            }
        };
    }

    private void replay(int state, double[] probabilities, double[] rewards, RowCalls calls) {
        int choiceBase = firstChoice.getInt(0);
        int base = firstTransition.getInt(0);
        for (int choice = firstChoice.getInt(state); choice < firstChoice.getInt(state + 1); choice++) {
            calls.action(actions.getInt(choice - choiceBase));
            calls.reward(rewards[choice]);
            int end = firstTransition.getInt(choice - choiceBase + 1);
            for (int k = firstTransition.getInt(choice - choiceBase); k < end; k++) {
                giveDuration(choice, k, calls);
                if (!discounts.isEmpty() && discounts.containsKey(k)) {
                    calls.to(targets.getInt(k - base), probabilities[k], discounts.get(k));
                } else {
                    calls.to(targets.getInt(k - base), probabilities[k]);
                }
            }
            giveDuration(choice, end, calls);
        }
    }

    private void giveDuration(int choice, int transition, RowCalls calls) {
        if (!durations.isEmpty() && durations.containsKey(durationKey(choice, transition))) {
            calls.lasting(durations.get(durationKey(choice, transition)));
        }
    }
}
