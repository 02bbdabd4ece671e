package dev.rondo.internal.flow;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bounds a total, component by component. Each node has bounds of its own, which prove themselves. */
public final class FlowBounds {
    private final FlowRows rows;
    private final CheckedBounds lower;
    private final CheckedBounds upper;
    private final Batches batches;
    private final GuessAndCheck[] proofs;
    private final boolean[] given;
    private final double[] guess;
    private final Team team;

    private boolean warm;

    /**
     * What is known and wanted of a total.
     *
     * @param least what no policy is worth less than, and {@code greatest} what none is worth more than
     * @param share how much of the tolerance these rows may use up
     * @param extended whether a small component on which doubles stall is finished in extended arithmetic
     */
    public record Aim(double least, double greatest, Tolerance tolerance, double share, boolean extended) {
        public Aim withShare(double other) {
            return new Aim(least, greatest, tolerance, other, extended);
        }
    }

    public FlowBounds(FlowRows rows, Aim aim, SweepCounters counters) {
        this.rows = rows;
        team = counters.team;
        lower = new CheckedBounds(rows, -1, aim.least);
        upper = new CheckedBounds(rows, 1, aim.greatest);
        guess = new double[rows.size()];
        given = new boolean[rows.size()];
        batches = new Batches(rows, this::bound);
        proofs = new GuessAndCheck[team.size()];
        Arrays.setAll(
                proofs,
                member -> new GuessAndCheck(
                        rows,
                        lower,
                        upper,
                        guess,
                        aim,
                        counters.members[member],
                        new ComponentPasses(rows, team.size())));
    }

    /** Sets the bounds of a place that stands in for a state elsewhere. */
    public void give(int place, double low, double high) {
        given[place] = true;
        lower.bounds[place] = low;
        upper.bounds[place] = high;
        lower.policy[place] = rows.firstChoice[place];
    }

    /** Returns the values by place that a warm solve starts from, to be filled in. */
    public double[] start() {
        return guess;
    }

    /** Bounds every node. */
    public void run(boolean fromStart) {
        warm = fromStart;
        batches.run(team);
    }

    private void bound(int from, int to, int member, @Nullable Team free) {
        if (to - from > 1) {
            proofs[member].run(from, to, warm, free);
        } else if (!given[from]) {
            lower.boundAlone(from);
            upper.boundAlone(from);
            lower.preferATiedChoice(from, upper);
        }
    }

    public double lower(int place) {
        return lower.bounds[place];
    }

    public double upper(int place) {
        return upper.bounds[place];
    }

    /** Returns the policy's flat choice, or {@link Quotient#STOP}. */
    public int choice(int place) {
        return rows.sources[lower.policy[place]];
    }
}
