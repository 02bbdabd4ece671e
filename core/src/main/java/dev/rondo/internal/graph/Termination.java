package dev.rondo.internal.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * How a total comes to its end.
 *
 * @param goal by phase, the states whose rows end it rightly; empty if any end will do, and so will idling for ever
 * @param missGains whether a policy that may miss the goal is worth plus infinity, rather than minus
 * @param allowsInfinite whether an infinite value is an answer, rather than an error
 * @param least what no policy is worth less than, from any state
 * @param greatest what none is worth more than
 */
public record Termination(List<BitSet> goal, boolean missGains, boolean allowsInfinite, double least, double greatest) {
    private static final String HINT = "; allowInfinite() takes that as the answer";

    /** The reasons for which a total is refused. */
    public static final String UNBOUNDED =
            "the total has no bound: from here the process can keep gaining for as long as it likes before it reaches the goal";

    public static final String GAINS =
            "the total is infinite: from here the process can go on for ever and keep gaining" + HINT;
    public static final String LOSES =
            "the total is infinite: from here the process never ends and keeps losing" + HINT;
    public static final String TORN =
            "the total is undefined: from here a policy can gain for ever, but only at the risk of losing for ever";
    public static final Termination PLAIN = plain(false);

    public static Termination plain(boolean allowsInfinite) {
        return new Termination(List.of(), false, allowsInfinite, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns the same ending, where the rows of some further states end a total rightly. */
    public Termination alsoAt(List<BitSet> states) {
        List<BitSet> both = new ArrayList<>();
        for (int phase = 0; phase < goal.size(); phase++) {
            both.add((BitSet) goal.get(phase).clone());
            both.get(phase).or(states.get(phase));
        }
        return new Termination(both, missGains, allowsInfinite, least, greatest);
    }

    public boolean hasGoal() {
        return !goal.isEmpty();
    }

    /** Returns the same ending for the phases from one on. */
    public Termination from(int phase) {
        return new Termination(
                hasGoal() ? goal.subList(phase, goal.size()) : goal, missGains, allowsInfinite, least, greatest);
    }

    /** Returns the goal among the states of an unrolled ring, given where each of its timed phases begins. */
    public BitSet flatGoal(int[] first) {
        BitSet flat = new BitSet();
        for (int phase = 0; phase < goal.size(); phase++) {
            for (int state = goal.get(phase).nextSetBit(0);
                    state >= 0;
                    state = goal.get(phase).nextSetBit(state + 1)) {
                flat.set(first[phase] + state);
            }
        }
        return flat;
    }
}
