package dev.rondo.internal.build;

import dev.rondo.internal.sum.RewardSum;
import org.jspecify.annotations.Nullable;

/** What a callback can say of one state. Each call but {@link #action} is about the action that was started last. */
public interface RowCalls {
    void action(int action);

    void reward(double amount);

    void to(int next, double probability);

    void to(int next, double probability, double discount);

    void toWithReward(int next, double probability, double amount);

    default void toWithin(int next, double low, double high, double amount) {
        throw errorHere("intervals need a model in steps that build() makes on one machine");
    }

    /** Adds transitions to a successor that is not negative, and to a later one. */
    default void toBoth(int first, int distance, double probability, double other) {
        to(first, probability);
        to(first + distance, other);
    }

    default void toConsecutive(int first, double[] probabilities) {
        for (int k = 0; k < probabilities.length; k++) {
            to(first + k, probabilities[k]);
        }
    }

    void lasting(double time);

    /** Returns the sum of the open row's rewards, or null if that is kept elsewhere. */
    @Nullable
    RewardSum rewardSum();

    /** Returns an error about the state in hand. */
    RuntimeException stateError(String reason);

    /** Returns an error about the action in hand, or about the state if it has none yet. */
    default RuntimeException errorHere(String reason) {
        return stateError(reason);
    }
}
