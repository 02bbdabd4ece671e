package dev.rondo.internal.solve;

import dev.rondo.internal.graph.ComponentSearch;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The order of work after the search. A state's depth is the most cyclic components that lie on a path from it, so those of one
 * depth are independent. A round copies the cyclic components of one depth, or all of several depths while they are small.
 */
final class Rounds {

    /**
     * One round.
     *
     * @param copied the states to copy, as the search left them
     * @param ends the places among those at which a component ends
     * @param acyclic the states to bound in place after those, in this order
     * @param share its part of all the depths
     */
    record Round(IntArrayList copied, BitSet ends, IntArrayList acyclic, double share) {}

    private final List<IntArrayList> acyclic = new ArrayList<>();
    private final IntArrayList cyclicCounts = new IntArrayList();
    private final BitSet cyclic = new BitSet();

    void addAcyclic(int state, int depth) {
        acyclic.get(depth - 1).add(state);
    }

    void addCyclic(int[] order, int from, int to, int depth) {
        if (depth > acyclic.size()) {
            acyclic.add(new IntArrayList());
            cyclicCounts.add(0);
        }
        cyclicCounts.set(depth - 1, cyclicCounts.getInt(depth - 1) + to - from);
        for (int place = from; place < to; place++) {
            cyclic.set(order[place]);
        }
    }

    List<Round> plan(ComponentSearch search) {
        List<Round> rounds = new ArrayList<>();
        int[] roundOfDepth = new int[acyclic.size()];
        for (int first = 0, last = 0; first < acyclic.size(); first = ++last) {
            int states = cyclicCounts.getInt(last);
            roundOfDepth[last] = rounds.size();
            while (last + 1 < acyclic.size()
                    && states + acyclic.get(last).size() + cyclicCounts.getInt(last + 1) < Tuning.FEWEST_IN_ROUND) {
                acyclic.get(last).forEach(cyclic::set);
                states += acyclic.get(last).size() + cyclicCounts.getInt(last + 1);
                roundOfDepth[++last] = rounds.size();
            }
            rounds.add(new Round(
                    new IntArrayList(states), new BitSet(), acyclic.get(last), (last + 1.0 - first) / acyclic.size()));
        }
        for (int place = 0; !rounds.isEmpty() && place < search.order().length; place++) {
            if (cyclic.get(search.order()[place])) {
                add(rounds.get(roundOfDepth[search.depth(search.order()[place]) - 1]), search, place);
            }
        }
        return rounds;
    }

    private static void add(Round round, ComponentSearch search, int place) {
        if (search.endsComponent(place)) {
            round.ends.set(round.copied.size());
        }
        round.copied.add(search.order()[place]);
    }
}
