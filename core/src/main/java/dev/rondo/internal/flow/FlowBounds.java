package dev.rondo.internal.flow;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.support.Budget;
import dev.rondo.kernels.Team;
import java.util.Arrays;

/** Bounds a total, component by component. Each node has bounds of its own, which prove themselves. */
public final class FlowBounds {
    private final FlowRows rows;
    private final Side lower;
    private final Side upper;
    private final Batches batches;
    private final ComponentProof[] proofs;
    private final Effort[] efforts;
    private final double[] guess;
    private final Team team;
    private final double knownGap;
    private boolean warm;

    /** Creates the solver for rows whose values all lie between {@code least} and {@code greatest}. */
    public FlowBounds(
            FlowRows rows, double least, double greatest, Tolerance tolerance, boolean solvesSystems, Team team) {
        this.rows = rows;
        this.team = team;
        knownGap = greatest - least;
        lower = new Side(rows, -1, least);
        upper = new Side(rows, 1, greatest);
        guess = new double[rows.size()];
        batches = new Batches(rows, this::bound);
        Tolerance share = tolerance.times(0.8 / Math.max(1, rows.order.depth));
        proofs = new ComponentProof[team.size()];
        efforts = new Effort[proofs.length];
        for (int member = 0; member < proofs.length; member++) {
            proofs[member] = new ComponentProof(rows, lower, upper, guess, share, solvesSystems, member == 0);
            efforts[member] = proofs[member].effort;
        }
    }

    /** Returns the values by place that a warm solve starts from, to be filled in. */
    public double[] start() {
        return guess;
    }

    /** Bounds every node. {@link #finish} must follow. */
    public void run(Budget budget, boolean fromStart) {
        warm = fromStart;
        for (ComponentProof proof : proofs) {
            proof.stuck = false;
            proof.effort.beginSolve(budget, knownGap);
        }
        batches.run(team);
    }

    private void bound(int from, int to, int member) {
        if (to - from > 1) {
            proofs[member].run(from, to, warm);
            lower.preferEarlierChoices(from, to);
        } else {
            lower.boundAlone(from);
            upper.boundAlone(from);
            lower.preferATiedChoice(from, upper);
        }
    }

    /** Counts the sweeps and reports the gap, and returns whether a limit cut some component short. */
    public boolean finish(double gap) {
        return Effort.settle(efforts, 1, gap);
    }

    public boolean isStuck() {
        return Arrays.stream(proofs).anyMatch(proof -> proof.stuck);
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
