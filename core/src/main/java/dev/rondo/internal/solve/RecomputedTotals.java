package dev.rondo.internal.solve;

import dev.rondo.internal.exact.NodeGraph;
import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.flow.FlowRows;
import dev.rondo.internal.graph.ComponentSearch;
import dev.rondo.internal.graph.RingRows;
import dev.rondo.internal.graph.SubModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * For the verifier: bounds small components again in extended arithmetic, from the claimed bounds of the states beyond them.
 * Where doubles stall, true bounds need not follow from each other in one step.
 */
public final class RecomputedTotals {
    private final NodeGraph graph;
    private final int side;
    private final Termination termination;
    private final Settings settings;

    /** Takes the upper bounds with a {@code side} of 1, or the lower ones with -1. */
    public RecomputedTotals(NodeGraph graph, int side, Termination termination, Settings settings) {
        this.graph = graph;
        this.side = side;
        this.termination = termination;
        this.settings = settings;
    }

    /** Returns a proven bound for each of some states, or NaN where it finds none. The components are those of {@code widest}. */
    public double[] bounds(NodeGraph widest, double[] claims, BitSet states) {
        RingRows rows = new RingRows(graph.ring);
        double[] proven = new double[claims.length];
        Arrays.fill(proven, Double.NaN);
        int[] numbers = new int[claims.length];
        BitSet goal = termination.hasGoal() ? graph.goal() : null;
        boolean[] failed = {false};
        ComponentSearch.run(
                new RingRows(widest.ring).graph(),
                (order, from, to, deepest) -> {
                    if (!failed[0]
                            && to - from > 1
                            && to - from <= SmallModel.MOST_NODES
                            && Arrays.stream(order, from, to).anyMatch(states::get)) {
                        bound(
                                new SubModel(
                                        rows,
                                        withStages(rows, order, from, to),
                                        goal,
                                        state -> Double.isFinite(claims[state]) ? 0 : (int) Math.signum(claims[state]),
                                        numbers,
                                        Deadline.NONE),
                                claims,
                                proven);
                        // One bound that fails decides the matter.
                        failed[0] = Arrays.stream(order, from, to)
                                .anyMatch(
                                        state -> states.get(state) && !(side * proven[state] <= side * claims[state]));
                    }
                    return 0;
                },
                Deadline.NONE);
        return proven;
    }

    /** No bound is claimed for a node of a stage, so those on the way out are bounded too. */
    private int[] withStages(RingRows rows, int[] order, int from, int to) {
        IntArrayList members = new IntArrayList(order, from, to - from);
        IntOpenHashSet seen = new IntOpenHashSet(members);
        for (int i = 0; i < members.size(); i++) {
            for (int choice = 0, choices = rows.seek(members.getInt(i)); choice < choices; choice++) {
                for (int k = 0, width = rows.load(choice); k < width; k++) {
                    if (!graph.isClaimed(rows.targets[k]) && seen.add(rows.targets[k])) {
                        members.add(rows.targets[k]);
                    }
                }
            }
        }
        return members.intStream().sorted().toArray();
    }

    private void bound(SubModel part, double[] claims, double[] proven) {
        // An upper bound of infinity says nothing, least of all that the choices which lead there are lost.
        if (side > 0
                && IntStream.range(part.members, part.model.states())
                        .anyMatch(state -> claims[part.original(state)] == Double.POSITIVE_INFINITY)) {
            return;
        }
        FlowRows rows;
        try {
            rows = new FlowRows(new InfiniteTotals(part, termination, settings, Budget.unlimited()).reduced, 1);
        } catch (Fault | InfiniteTotals.Undecided undefined) {
            return;
        }
        double[] given = new double[rows.size()];
        Arrays.fill(given, Double.NaN);
        for (int state = part.members; state < part.model.states(); state++) {
            if (rows.place(state) >= 0) {
                given[rows.place(state)] = claims[part.original(state)];
            }
        }
        int[] numbers = new int[given.length];
        int count = 0;
        for (int place = 0; place < given.length; place++) {
            numbers[place] = Double.isNaN(given[place]) ? count++ : -1;
        }
        rows.small(0, given.length, place -> numbers[place], place -> given[place])
                .total(side, false, Deadline.NONE)
                .ifPresent(result -> {
                    for (int state = 0; state < part.members; state++) {
                        proven[part.original(state)] =
                                rows.place(state) < 0 ? Double.NaN : result.values()[numbers[rows.place(state)]];
                    }
                });
    }
}
