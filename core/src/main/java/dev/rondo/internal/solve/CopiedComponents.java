package dev.rondo.internal.solve;

import dev.rondo.internal.flow.FlowBounds;
import dev.rondo.internal.flow.FlowRows;
import dev.rondo.internal.flow.StateBounds;
import dev.rondo.internal.flow.SweepCounters;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.SubModel;
import org.jspecify.annotations.Nullable;

/** Some cyclic components, and any states between them, copied and bounded together once all that they lead to has its bounds. */
final class CopiedComponents {
    private final SubModel part;
    private final InfiniteTotals infinite;
    private final FlowRows rows;
    private final FlowBounds flow;

    CopiedComponents(SubModel part, InfiniteTotals infinite, FlowBounds.Aim aim, SweepCounters counters) {
        this.part = part;
        this.infinite = infinite;
        rows = new FlowRows(infinite.reduced, 1);
        flow = new FlowBounds(rows, aim, counters);
    }

    /** Fills in their bounds, beginning from values by flat state if there are any. */
    void bound(StateBounds known, double @Nullable [] start) {
        for (int state = start == null ? part.members : 0; state < part.model.states(); state++) {
            int place = rows.place(state);
            int original = part.original(state);
            if (place >= 0 && state >= part.members) {
                flow.give(place, known.lower[original], known.upper[original]);
            } else if (place >= 0 && start != null) {
                flow.start()[place] = start[original];
            }
        }
        flow.run(start != null);
        Quotient quotient = infinite.reduced.quotient();
        int[] choices = quotient.lift(
                node -> {
                    int place = rows.place(quotient.firstMember(node));
                    return place < 0 ? Quotient.STOP : flow.choice(place);
                },
                infinite.reduced::staying);
        for (int state = 0; state < part.members; state++) {
            copyOut(state, choices[state], known);
        }
    }

    private void copyOut(int state, int choice, StateBounds known) {
        if (infinite.signs[state] != 0) {
            known.setInfinite(
                    part.original(state), infinite.signs[state], infinite.route(state) - part.model.firstChoice(state));
        } else {
            known.set(part.original(state), flow.lower(rows.place(state)), flow.upper(rows.place(state)), choice);
        }
    }

    /** Writes the values in hand, proven or not, into {@code values} (output). */
    void guesses(double[] values) {
        for (int state = 0; state < part.members; state++) {
            values[part.original(state)] = rows.place(state) < 0 ? 0 : flow.start()[rows.place(state)];
        }
    }
}
