package dev.rondo.internal.flow;

import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Team;
import java.util.Arrays;

/**
 * Policy iteration on a whole ring. The average is solved under a discount too near 1 for a double to show, which ranks
 * policies with several classes as Howard's multichain method does (Blackwell, Discrete Dynamic Programming, 1962).
 */
public final class RingPolicyIteration {
    /** What two copies of the rows take, with a policy's chain and its factors. */
    private static final int BYTES_PER_ENTRY = 60;

    private static final int BYTES_PER_CHOICE = 60;
    private static final int BYTES_PER_STATE = 200;
    /** Poor policies have wells that no Krylov solve can weigh without a discount, so they are left behind under this one. */
    private static final double FIRST_DISCOUNT = 1 - 0x1p-17;

    private final Ring ring;
    private final FinitePart whole;
    private final int[] firstStates;

    /** Copies the rows, unless the budget's deadline passes. */
    public RingPolicyIteration(Ring ring, Budget budget) {
        this.ring = ring;
        whole = FinitePart.whole(new FlatModel(ring.unrolled(), "policy iteration", budget));
        firstStates = ring.firstUnrolledStates();
    }

    /** Returns whether the rows are at hand, and their copies would fit. */
    public static boolean fits(Ring ring) {
        Ring unrolled = ring.unrolled();
        return ring.allowsACopy((double) BYTES_PER_ENTRY * unrolled.entries()
                        + (double) BYTES_PER_CHOICE * unrolled.choices()
                        + (double) BYTES_PER_STATE * unrolled.states())
                && FlatModel.fits(unrolled);
    }

    /**
     * Starts from a policy, and sets {@code out} (output) to values that a sweep changes alike, to within about {@code
     * change} or as far as doubles allow. Returns whether it did; if not, they are those of its last policy.
     */
    public boolean solve(double discount, int[][] start, double change, Budget budget, double gap, double[][] out) {
        SweepCounters counters = new SweepCounters(Team.alone());
        counters.begin(budget, gap);
        SweepCounter counter = counters.members[0];
        counter.beginComponent(ring.entries() + ring.states());
        FlowRows rows = new FlowRows(whole, Math.min(discount, FIRST_DISCOUNT));
        int[] policy = Arrays.copyOf(rows.firstChoice, rows.size());
        for (int phase = 0; phase < out.length; phase++) {
            for (int state = 0; state < out[phase].length; state++) {
                policy[rows.place(firstStates[phase] + state)] += start[phase][state];
            }
        }
        double[] values = new double[rows.size()];
        boolean found = iterate(rows, policy, values, change / out.length, counter);
        if (discount > FIRST_DISCOUNT && !counter.isSpent()) {
            rows = new FlowRows(whole, Math.min(discount, 1 - Equations.UNSEEN_LEAK));
            found = iterate(rows, policy, values, change / out.length, counter);
        }
        counters.finish(0, gap);
        rows.copyOut(values, firstStates, out);
        return found;
    }

    private boolean iterate(FlowRows rows, int[] policy, double[] values, double change, SweepCounter counter) {
        Equations equations = new Equations(rows, policy, !ring.leaks());
        equations.begin(0, rows.size(), values, new RewardShift().set(0, change, 0));
        return new ExactPolicyIteration(equations, counter).run() != ExactPolicyIteration.End.FAILED;
    }
}
