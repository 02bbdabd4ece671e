package dev.rondo.internal.flow;

import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import java.util.Arrays;

/**
 * Improves an evaluated policy, and carries each improvement as far as it reaches. Howard's own step sees one move ahead,
 * and so needs a policy for each state of a chain. Here the nodes choose in turn, the one that would rise most first, and
 * each is then eliminated, so that later ones see all that it gains before it comes back to them (Gauss-Dijkstra
 * elimination; McMahan and Gordon, Fast Exact Planning in Markov Decision Processes, ICAPS 2005).
 */
final class FrontalImprovement {
    private static final int NODES_BETWEEN_LOOKS = 1 << 10;

    private static final int BYTES_PER_NODE = 64;
    private static final int BYTES_PER_TERM = 12;

    private final Equations equations;
    private final ChoiceChanges changes;
    private final FlowRows rows;
    private final EliminatedRows eliminated = new EliminatedRows();
    /** For each node, the choices that lead to it, with their weights. Nodes and choices count from the first of the range. */
    private int[] firstBefore = new int[0];

    private int[] choicesBefore = new int[0];
    private double[] weightsBefore = new double[0];
    private int[] owners = new int[0];
    /** What each choice gains over the policy's in one step, and that with the rises of the eliminated nodes. */
    private double[] advantages = new double[0];

    private double[] prospects = new double[0];
    /** Each node's rank, negated for the heap. */
    private double[] keys = new double[0];

    private DoubleHeapIndirectPriorityQueue waiting = new DoubleHeapIndirectPriorityQueue(keys);
    private int from = -1;
    private int size;
    private int width;
    private int passes;
    private boolean inBands;
    private int offers;
    private long spent;
    private int firstChoice;

    FrontalImprovement(Equations equations, ChoiceChanges changes) {
        this.equations = equations;
        this.changes = changes;
        rows = equations.rows;
    }

    /** Starts a run of policy iteration. */
    void reset() {
        passes = 0;
        spent = 0;
        width = Tuning.FIRST_FRONT;
    }

    /** Returns whether its workspace would fit. */
    boolean fits() {
        return fits(width);
    }

    private boolean fits(int named) {
        double nodes = equations.to - equations.from;
        return nodes * named < Memory.LONGEST_ARRAY
                && Memory.fits(BYTES_PER_NODE * nodes
                        + BYTES_PER_TERM * (nodes * named + (double) rows.work(equations.from, equations.to)));
    }

    /** Returns how many choices changed. */
    int improve(Deadline deadline) {
        if (from != equations.from) {
            listPredecessors();
        }
        widenIfDue();
        inBands = passes++ % 2 == 1;
        offers = 0;
        eliminated.begin(size, width);
        for (int node = 0; node < size; node++) {
            findAdvantages(node);
        }
        int changed = 0;
        for (int taken = 1; !waiting.isEmpty(); taken++) {
            if (taken % NODES_BETWEEN_LOOKS == 0 && deadline.hasPassed()) {
                waiting.clear();
                break;
            }
            int node = waiting.dequeue();
            changed += changes.adopt(from + node, eliminate(node)) ? 1 : 0;
            for (int i = firstBefore[node]; i < firstBefore[node + 1]; i++) {
                int choice = choicesBefore[i];
                prospects[choice] += weightsBefore[i] * eliminated.rise(node);
                offer(owners[choice], prospects[choice]);
            }
        }
        return changed;
    }

    /** Rows four times as wide cost sixteen times as much, which the passes at this width must have cost already. */
    private void widenIfDue() {
        spent += passes == 0 ? 0 : eliminated.work + Tuning.PASSES_BETWEEN_FRONTS * rows.work(from, from + size);
        if (passes > 1
                && eliminated.dropped
                && spent > 16 * eliminated.work
                && width < Tuning.WIDEST_FRONT
                && fits(4 * width)) {
            width *= 4;
            spent = 0;
        }
    }

    private void findAdvantages(int node) {
        int kept = equations.policy[from + node];
        double threshold = changes.stepToBeat(from + node);
        keys[node] = 0;
        for (int choice = rows.firstChoice[from + node]; choice < rows.firstChoice[from + node + 1]; choice++) {
            double advantage = choice == kept ? 0 : equations.step(choice, from + node) - threshold;
            advantages[choice - firstChoice] = advantage;
            prospects[choice - firstChoice] = advantage;
            offer(node, advantage);
        }
    }

    private void offer(int node, double prospect) {
        if (!(prospect > 0) || eliminated.contains(node)) {
            return;
        }
        double rank = inBands
                ? Math.floorDiv(Math.getExponent(prospect) + 2048, Tuning.FRONT_BAND_BITS) - offers++ * 0x1p-32
                : prospect;
        // A node without a choice, as of a stage, goes first, so that those with one can see through it.
        rank = rows.firstChoice[from + node + 1] - rows.firstChoice[from + node] > 1 ? rank : Double.POSITIVE_INFINITY;
        if (rank > -keys[node]) {
            keys[node] = -rank;
            if (waiting.contains(node)) {
                waiting.changed(node);
            } else {
                waiting.enqueue(node);
            }
        }
    }

    /** Eliminates a node under the choice that raises it most if no later node rises, and returns that choice. */
    private int eliminate(int node) {
        int best = equations.policy[from + node];
        double greatest = write(best, node);
        int written = best;
        for (int choice = rows.firstChoice[from + node]; choice < rows.firstChoice[from + node + 1]; choice++) {
            if (choice != equations.policy[from + node]) {
                double rise = write(choice, node);
                written = choice;
                if (rise > greatest) {
                    greatest = rise;
                    best = choice;
                }
            }
        }
        if (written != best) {
            write(best, node);
        }
        eliminated.keepRow(node);
        return best;
    }

    /** Makes a choice the open row, and returns its rise. */
    private double write(int choice, int node) {
        int first = rows.firstEntry[choice];
        int end = rows.firstEntry[choice + 1];
        for (int k = first; k < end; k++) {
            if (rows.targets[k] >= from) {
                eliminated.bringUpToDate(rows.targets[k] - from);
            }
        }
        eliminated.openRow(node, advantages[choice - firstChoice], equations.leak(choice, from + node));
        for (int k = first; k < end; k++) {
            eliminated.add(rows.targets[k] - from, rows.weights[k] * rows.stays[choice]);
        }
        return eliminated.openRise();
    }

    private void listPredecessors() {
        from = equations.from;
        size = equations.to - from;
        firstChoice = rows.firstChoice[from];
        int endChoice = rows.firstChoice[from + size];
        int entries = rows.firstEntry[endChoice] - rows.firstEntry[firstChoice];
        if (keys.length < size) {
            keys = new double[size];
            firstBefore = new int[size + 2];
            waiting = new DoubleHeapIndirectPriorityQueue(keys, size);
        }
        if (owners.length < endChoice - firstChoice) {
            owners = new int[endChoice - firstChoice];
            advantages = new double[owners.length];
            prospects = new double[owners.length];
        }
        if (choicesBefore.length < entries) {
            choicesBefore = new int[entries];
            weightsBefore = new double[entries];
        }
        Arrays.fill(firstBefore, 0, size + 2, 0);
        for (int k = rows.firstEntry[firstChoice]; k < rows.firstEntry[endChoice]; k++) {
            if (rows.targets[k] >= from) {
                firstBefore[rows.targets[k] - from + 2]++;
            }
        }
        for (int node = 0; node < size; node++) {
            firstBefore[node + 2] += firstBefore[node + 1];
            Arrays.fill(
                    owners,
                    rows.firstChoice[from + node] - firstChoice,
                    rows.firstChoice[from + node + 1] - firstChoice,
                    node);
        }
        for (int choice = firstChoice; choice < endChoice; choice++) {
            for (int k = rows.firstEntry[choice]; k < rows.firstEntry[choice + 1]; k++) {
                if (rows.targets[k] >= from) {
                    int place = firstBefore[rows.targets[k] - from + 1]++;
                    choicesBefore[place] = choice - firstChoice;
                    weightsBefore[place] = rows.weights[k] * rows.stays[choice];
                }
            }
        }
    }
}
