package dev.rondo.internal.exact;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The covered choices that cannot lead to a dead end, whatever is done later. A state without one is lost. */
final class SafeChoices implements Cover {
    private final Cover cover;
    private final NodeGraph graph;
    private final BitSet risky = new BitSet();
    private final BitSet lost = new BitSet();

    SafeChoices(BuiltRows rows, Cover cover) {
        this.cover = cover;
        graph = new NodeGraph(rows, cover);
        FlatModel model = graph.flat();
        IntArrayList found = new IntArrayList();
        for (int phase = 0; phase < rows.ring.period(); phase++) {
            for (int state = 0; state < rows.ring.size(phase); state++) {
                if (rows.isDeadEnd(phase, state)) {
                    found.add(graph.node(phase, state));
                    lost.set(graph.node(phase, state));
                }
            }
        }
        Predecessors before = model.predecessors();
        for (int head = 0; head < found.size(); head++) {
            for (int i = before.first(found.getInt(head)); i < before.first(found.getInt(head) + 1); i++) {
                int owner = model.owner(before.choice(i));
                risky.set(before.choice(i));
                if (!lost.get(owner) && risky.nextClearBit(model.firstChoice(owner)) >= model.firstChoice(owner + 1)) {
                    lost.set(owner);
                    found.add(owner);
                }
            }
        }
    }

    boolean isLost(int phase, int state) {
        return lost.get(graph.node(phase, state));
    }

    @Override
    public boolean covers(int phase, int state, int choice) {
        return cover.covers(phase, state, choice)
                && !isLost(phase, state)
                && !risky.get(graph.choice(phase, state, choice));
    }
}
