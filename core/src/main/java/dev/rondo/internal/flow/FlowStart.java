package dev.rondo.internal.flow;

import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values for a discounted ring, found along its graph. They are only a start for the next bounding sweep, which is all
 * that is trusted.
 */
public final class FlowStart {
    private final Ring ring;
    private final FinitePart reduced;
    private final Team team;
    private final SweepCounters counters;
    private final RewardShift[] measures;
    private @Nullable Workspace workspace;
    private double discount = Double.NaN;

    private final class Workspace {
        final FlowRows rows = new FlowRows(reduced, discount);
        final double[] values = new double[rows.size()];
        final InPlaceSweeps[] sweeps = new InPlaceSweeps[team.size()];
        final Batches batches = new Batches(rows, this::solve);

        Workspace() {
            int[] policy = new int[rows.size()];
            Arrays.setAll(
                    sweeps,
                    member -> new InPlaceSweeps(
                            rows, policy, counters.members[member], new ComponentPasses(rows, team.size())));
        }

        private void solve(int from, int to, int member, @Nullable Team free) {
            if (to - from == 1) {
                values[from] = Double.NEGATIVE_INFINITY;
                for (int choice = rows.firstChoice[from]; choice < rows.firstChoice[to]; choice++) {
                    values[from] = Math.max(values[from], rows.step(choice, values, 0));
                }
            } else {
                sweeps[member].passes.begin(from, to, free);
                sweeps[member].beginComponent();
                sweeps[member].estimate(values);
                sweeps[member].approach(values, measures[member], true, Long.MAX_VALUE);
            }
        }
    }

    private FlowStart(Ring ring, FinitePart reduced, Team team) {
        this.ring = ring;
        this.reduced = reduced;
        this.team = team;
        counters = new SweepCounters(team);
        measures = new RewardShift[team.size()];
        Arrays.setAll(measures, member -> new RewardShift());
    }

    /** Analyses a ring, and returns null if it is all one component or too large to analyse. */
    public static @Nullable FlowStart of(Ring ring, Team team, Deadline deadline) {
        Ring unrolled = ring.unrolled();
        if (!FlatModel.fits(unrolled)) {
            return null;
        }
        FinitePart reduced = FinitePart.whole(new FlatModel(unrolled, "following the graph", deadline));
        return Arrays.stream(reduced.strong()).allMatch(component -> component == 0)
                ? null
                : new FlowStart(ring, reduced, team);
    }

    /** Returns whether some choice ends the process, or some state of a lone phase never moves: a sign of several components. */
    public static boolean hasSinks(Ring ring) {
        for (int phase = 0; phase < ring.period(); phase++) {
            if (ring.phase(phase).leastMass() < 0.5) {
                return true;
            }
        }
        Cursor row = new Cursor(ring.phase(0).decision());
        for (int state = 0; ring.period() == 1 && !ring.phase(0).isStaged() && state < ring.size(0); state++) {
            int choice = row.seek(state);
            do {
                row.load(--choice);
            } while (row.width() == 1 && row.target(0) == state && choice > 0);
            if (row.width() == 1 && row.target(0) == state) {
                return true;
            }
        }
        return false;
    }

    /** Sets {@code out} (output) to values that a sweep changes by about {@code change} at most, unless a limit comes first. */
    public void solve(double perStep, double change, Budget budget, double gap, double[][] out) {
        if (workspace == null || perStep != discount) {
            workspace = null;
            discount = perStep;
            workspace = new Workspace();
        }
        Workspace work = workspace;
        counters.begin(budget, gap);
        for (RewardShift measure : measures) {
            measure.set(0, change, 0);
        }
        work.batches.run(team);
        boolean usable = !counters.finish(0, gap);
        for (double value : work.values) {
            usable &= FlowRows.isInRange(value);
        }
        if (usable) {
            work.rows.copyOut(work.values, ring.firstUnrolledStates(), out);
        }
    }
}
