package dev.rondo.internal.flow;

import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** The components of some rows in pieces of work. The pieces of one batch are independent, and batches run in order. */
final class Batches {

    /** Work on the places of one component. */
    @FunctionalInterface
    interface Task {
        /** Does the work; the team is given where no other component is in hand. */
        void run(int from, int to, int member, @Nullable Team free);
    }

    private final FlowRows rows;
    private final Task task;
    private final Team.Job job = this::runPiece;

    /** The first component of each piece, and the first piece of each batch. */
    private final IntArrayList pieces = IntArrayList.of(0);

    private final IntArrayList batches = IntArrayList.of(0);

    private int firstPiece;
    private @Nullable Team free;

    Batches(FlowRows rows, Task task) {
        this.rows = rows;
        this.task = task;
        int[] levels = rows.order.levelStart;
        for (int level = 0; level + 1 < levels.length; level++) {
            // Small levels run one after another in a single piece.
            long whole = work(levels[level], levels[level + 1]);
            if (whole >= 2 * Tuning.BATCH_PIECE_WORK) {
                endBatch(levels[level]);
                for (int component = levels[level]; component < levels[level + 1]; component++) {
                    if (dominates(component, whole)) {
                        endBatch(component);
                        endBatch(component + 1);
                    } else if (work(pieces.topInt(), component) >= Tuning.BATCH_PIECE_WORK) {
                        pieces.add(component);
                    }
                }
                endBatch(levels[level + 1]);
            }
        }
        endBatch(rows.components());
    }

    /** Such a component would hold up the others of its level, and so has the whole team to itself. */
    private boolean dominates(int component, long levelWork) {
        int[] start = rows.order.componentStart;
        return start[component + 1] - start[component] >= Tuning.FEWEST_SHARED_NODES
                && 2 * work(component, component + 1) > levelWork;
    }

    private long work(int fromComponent, int toComponent) {
        return rows.work(rows.order.componentStart[fromComponent], rows.order.componentStart[toComponent]);
    }

    private void endBatch(int component) {
        if (component > pieces.topInt()) {
            pieces.add(component);
        }
        if (pieces.size() - 1 > batches.topInt()) {
            batches.add(pieces.size() - 1);
        }
    }

    void run(Team team) {
        for (int batch = 0; batch + 1 < batches.size(); batch++) {
            firstPiece = batches.getInt(batch);
            int count = batches.getInt(batch + 1) - firstPiece;
            free = count == 1 ? team : null;
            team.run(job, count);
        }
    }

    private void runPiece(int piece, int member) {
        int[] start = rows.order.componentStart;
        for (int component = pieces.getInt(firstPiece + piece), end = pieces.getInt(firstPiece + piece + 1);
                component < end;
                component++) {
            if (start[component + 1] > start[component]) {
                task.run(start[component], start[component + 1], member, free);
            }
        }
    }
}
