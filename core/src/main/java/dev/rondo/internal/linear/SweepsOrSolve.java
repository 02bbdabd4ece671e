package dev.rondo.internal.linear;

import dev.rondo.kernels.Tuning;

/**
 * The one rule for when to leave plain sweeps for a linear solve: when the sweeps still needed would cost several times
 * as much. Costs are counted in sweeps, and never timed, so a solve repeats to the last bit.
 */
public final class SweepsOrSolve {

    private double cost;
    private double debt;
    private double beatenRate;

    /** The rate of the last solve, if it helped and yet did not pay, and otherwise 0. */
    private double losingRate;

    public SweepsOrSolve() {
        reset();
    }

    public void reset() {
        cost = Tuning.FIRST_SOLVE_COST;
        debt = 0;
        losingRate = 0;
        beatenRate = Double.NEGATIVE_INFINITY;
    }

    /** Returns the rate to expect of sweeps. A new policy starts with errors that die fast, and hide the slow ones. */
    public double expectedRate(double observed) {
        return Math.max(observed, beatenRate);
    }

    /** Returns whether to solve, where sweeps at {@code rate} need so many more. A solve that lost to their early rate may beat a later one. */
    public boolean solves(double sweepsLeft, double rate) {
        return (debt <= 0 || losingRate < Tuning.SOLVE_MARGIN * Math.min(0, rate))
                && sweepsLeft > Tuning.SOLVE_MARGIN * Math.min(cost, Tuning.FIRST_SOLVE_COST);
    }

    /** Returns whether to solve, where sweeps need so many more and no solve has been made. */
    public static boolean isWorthAFirstSolve(double sweepsLeft) {
        return sweepsLeft > Tuning.SOLVE_MARGIN * Tuning.FIRST_SOLVE_COST;
    }

    /** Notes that a solve against sweeps at this rate is left to the next policy. */
    public void postpone(double rate) {
        beatenRate = rate;
    }

    /** Notes that the policy has become so different that the slow errors of earlier ones say nothing of it. */
    public void forgetRate() {
        beatenRate = Double.NEGATIVE_INFINITY;
    }

    public void noteSweeps(int count) {
        debt -= count;
    }

    /** Notes a solve that shrank the change by a factor, and returns whether it beat sweeps at {@code rate}. */
    public boolean noteSolve(double factor, double sweeps, double rate) {
        boolean paid = factor <= 0.5 && Math.log(factor) < rate * sweeps / 2;
        cost = paid ? sweeps : Tuning.FIRST_SOLVE_COST;
        losingRate = paid || !(factor <= 0.5) ? 0 : Math.log(factor) / sweeps;
        // After a dear solve, sweeps get a turn of their own: they bring the next policies for far less.
        debt = paid ? Math.max(0, sweeps - 2 * Tuning.FIRST_SOLVE_COST) : Tuning.FAILED_SOLVE_PENALTY * sweeps;
        beatenRate = paid ? rate : Double.NEGATIVE_INFINITY;
        return paid;
    }
}
