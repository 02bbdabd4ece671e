package dev.rondo.internal.flow;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.support.Route;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Bounds one component of several nodes. It settles the lower values with a small loss in every step and
 * the upper ones with a small bonus, and takes less of each until they are close enough. Where a policy can linger so
 * long that any bonus adds up, it guesses upper values just above the lower ones, and raises them until they hold (Hartmanns and Kaminski, Optimistic Value Iteration, CAV 2020).
 */
final class GuessAndCheck {
    /** The first loss is this share of the gap that the component may add. */
    private static final double FIRST_SHARE = 1e-4;

    /** The amounts to try after the least, as shares of the values. */
    private static final double FINEST_SHARE = 1e-15;

    private static final double COARSEST_SHARE = 1e-9;
    private static final double ASCENT = 30;
    private static final int ATTEMPTS = 6;
    private static final int COARSE_CYCLES = 40;

    private static final int PROVING_PASSES = 30;
    private static final int BRIEF_PASSES = 100;
    private static final int SECOND_PASSES = 400;
    private static final int PASSES_PER_STEP = 30;
    private static final int STEPS_PER_PASS = 30;
    private static final double FAR_ABOVE_ROUNDING = 0x1p-36;
    private static final double CLOSEST_GUESS = 0.5;
    private static final double WIDE = 0.01;
    private static final double WORK_AGAINST_THE_ODDS = 3e8;

    private final SweepCounter counter;
    private final FlowBounds.Aim aim;

    private final FlowRows rows;
    private final ComponentPasses passes;
    private final CheckedBounds lower;
    private final CheckedBounds upper;

    /** What one component may add to the gap. */
    private final Tolerance tolerance;

    private final boolean each;
    private final InPlaceSweeps below;
    private final InPlaceSweeps above;
    private final RewardShift bonus = new RewardShift();

    /** The last lower values, proven or not. */
    private final double[] guess;

    private int from;
    private int to;

    /** The widest gap among the nodes that the component leads to, apart from those that count by their share. */
    private double inherited;

    /** Under a tolerance for each state, the widest gap as a share of its value among those that have digits. */
    private double inheritedShare;

    /** Whether the lower bounds came from extended arithmetic, and so hold for its policy alone. */
    private boolean finished;
    /** Whether the last guess settled with its loss or bonus. */
    private boolean settledClosely;

    GuessAndCheck(
            FlowRows rows,
            CheckedBounds lower,
            CheckedBounds upper,
            double[] guess,
            FlowBounds.Aim aim,
            SweepCounter counter,
            ComponentPasses passes) {
        this.passes = passes;
        this.aim = aim;
        this.rows = rows;
        this.lower = lower;
        this.upper = upper;
        this.guess = guess;
        tolerance = aim.tolerance().times(aim.share() / Math.max(1, rows.order.depth));
        each = tolerance.scale() == Tolerance.Scale.EACH;
        this.counter = counter;
        below = new InPlaceSweeps(rows, lower.policy, counter, passes);
        above = new InPlaceSweeps(rows, upper.policy, counter, passes);
        above.stopAt(upper.saved, lower.policy);
    }

    /** Bounds a component, from the values in the guess if they are {@code warm}. */
    void run(int first, int end, boolean warm, @Nullable Team free) {
        finished = false;
        from = first;
        to = end;
        passes.begin(first, end, free);
        bound(warm);
        if (!finished) {
            lower.preferEarlierChoices(passes);
        }
    }

    private void bound(boolean warm) {
        lower.boundPlainly(from, to);
        upper.boundPlainly(from, to);
        below.beginComponent();
        above.beginComponent();
        if (!inherit() || excess() <= 1) {
            return;
        }
        if (!(warm && settleLower(bonus(-1, FIRST_SHARE), Tuning.WARM_CYCLES))) {
            startCoarsely();
        }
        double share = FIRST_SHARE;
        double best = Double.POSITIVE_INFINITY;
        boolean settled = false;
        for (int attempt = 0; attempt < ATTEMPTS && !counter.isSpent(); attempt++) {
            long before = counter.cycles();
            settled = settleLower(bonus(-1, share), Long.MAX_VALUE);
            startAbove(0);
            boolean bounded = settleUpper(bonus(1, share), 2 * (counter.cycles() - before) + above.patience() / 20);
            double excess = excess();
            if (excess <= 1) {
                return;
            }
            if (!bounded || !settled || !(excess < best / 2)) {
                break;
            }
            best = excess;
            share /= 4 * excess;
        }
        if (settled) {
            raiseAGuess(BRIEF_PASSES);
        }
        if (excess() > 1 && !counter.isSpent()) {
            reachTheFloor();
        }
        if (excess() > 1 && !counter.isSpent()) {
            raiseAGuessPatiently();
        }
        if (aim.extended() && !counter.isSpent() && excess() > 1 && exceeds(SmallModel.NEAR_THE_FLOOR)) {
            finishInExtendedArithmetic();
        }
        counter.cutShort |= excess() > 1 && counter.isSpent();
    }

    /**
     * Proves what can be, where the tolerance asks for more: each side takes the least amount with which it settles.
     */
    private void reachTheFloor() {
        boolean lowered = settleLower(bonus.set(-1, 0, 0), Long.MAX_VALUE) && settledClosely;
        double scale = each ? 0 : largestGuess();
        for (double share = FINEST_SHARE; !lowered && isWorthTrying(share); share *= ASCENT) {
            lowered = settleLower(bonus.set(-1, share * scale, each ? share : 0), Long.MAX_VALUE) && settledClosely;
        }
        // Among many ties, the policy that collects the most bonus takes far longer to find than a guess takes to
        // raise.
        if (lowered
                && excess() > 1
                && tolerance.allowedGap(largestGuess()) > SmallModel.NEAR_THE_FLOOR * largestGuess()) {
            startAbove(CLOSEST_GUESS);
            conclude(upper, upper.prove(passes, null, SECOND_PASSES, counter));
        }
        boolean raised = false;
        for (double share = 0; !raised && isWorthTrying(share); share = Math.max(FINEST_SHARE, ASCENT * share)) {
            startAbove(0);
            raised =
                    settleUpper(bonus.set(1, share * scale, each ? share : 0), above.patience() / 20) && settledClosely;
        }
    }

    /**
     * Where the policy's own steps do not explain the gap, some tied policy lingers. Raising a guess then takes about as
     * many passes as the policy takes steps, within a wide margin either way. It may do with far fewer, where the long
     * runs are worth nothing.
     */
    private void raiseAGuessPatiently() {
        double steps = below.lifetime();
        if (exceeds(Math.min(WIDE, FAR_ABOVE_ROUNDING * steps))) {
            double passes = steps < (double) STEPS_PER_PASS * above.patience()
                    ? PASSES_PER_STEP * steps
                    : WORK_AGAINST_THE_ODDS / (double) rows.work(from, to);
            raiseAGuess(BRIEF_PASSES + (long) Math.min((double) above.patience(), passes));
        }
    }

    /** Returns whether the component adds a gap of more than this share of its values. */
    private boolean exceeds(double share) {
        return excess(new Tolerance(share, each ? Tolerance.Scale.EACH : Tolerance.Scale.LARGEST)) > 1;
    }

    private boolean isWorthTrying(double share) {
        return share <= COARSEST_SHARE && excess() > 1 && !counter.isSpent();
    }

    private void finishInExtendedArithmetic() {
        Route.Leg outer = counter.route().enter(Route.Leg.EXTENDED_ARITHMETIC);
        try {
            rows.small(from, to, place -> place - from, place -> lower.bounds[place])
                    .total(-1, true, counter)
                    .ifPresent(proven -> {
                        finished = true;
                        for (int node = from; node < to; node++) {
                            lower.bounds[node] = lower.clamp(proven.values()[node - from]);
                            lower.policy[node] = proven.choices()[node - from];
                            guess[node] = lower.bounds[node];
                        }
                        rows.small(from, to, place -> place - from, place -> upper.bounds[place])
                                .total(1, true, counter)
                                .ifPresent(ceiling -> {
                                    for (int node = from; node < to; node++) {
                                        upper.bounds[node] =
                                                Math.min(upper.bounds[node], ceiling.values()[node - from]);
                                    }
                                });
                    });
        } finally {
            counter.route().enter(outer);
        }
    }

    private double largestGuess() {
        double largest = 0;
        for (int node = from; node < to; node++) {
            largest = Math.max(largest, Math.abs(guess[node]));
        }
        return largest;
    }

    /** Returns whether every node that the component leads to has finite bounds. */
    private boolean inherit() {
        inherited = 0;
        inheritedShare = 0;
        for (int k = rows.firstEntry[rows.firstChoice[from]]; k < rows.firstEntry[rows.firstChoice[to]]; k++) {
            int target = rows.targets[k];
            if (target < from) {
                double width = upper.bounds[target] - lower.bounds[target];
                if (width == Double.POSITIVE_INFINITY) {
                    return false;
                }
                double share = width / Tolerance.magnitude(lower.bounds[target], upper.bounds[target]);
                if (each && share <= 2 * aim.tolerance().amount()) {
                    inheritedShare = Math.max(inheritedShare, share);
                } else {
                    inherited = Math.max(inherited, width);
                }
            }
        }
        return true;
    }

    /** Returns the gap that the component adds, as a multiple of what it may. */
    private double excess() {
        return excess(tolerance);
    }

    private double excess(Tolerance allowed) {
        double largest = 0;
        double widest = 0;
        double worst = 0;
        for (int node = from; node < to; node++) {
            double magnitude = Tolerance.magnitude(lower.bounds[node], upper.bounds[node]);
            double width = upper.bounds[node] - lower.bounds[node];
            largest = Math.max(largest, magnitude);
            widest = Math.max(widest, width - inherited);
            worst = each
                    ? Math.max(worst, (width - inherited - inheritedShare * magnitude) / allowed.allowedGap(magnitude))
                    : 0;
        }
        return each ? worst : widest == 0 ? 0 : widest / allowed.allowedGap(largest);
    }

    /** Sets the bonus to a share of the gap that the component may add. */
    private RewardShift bonus(int side, double share) {
        double largest = tolerance.scale() == Tolerance.Scale.LARGEST ? largestGuess() : 0;
        return each
                ? bonus.set(side, 0, share * tolerance.amount())
                : bonus.set(
                        side,
                        share * tolerance.allowedGap(largest),
                        tolerance.scale() == Tolerance.Scale.LARGEST ? share * tolerance.amount() : 0);
    }

    /** Finds a pessimistic start. Where plain bounds are infinite, a few sweeps with a large bonus often give finite ones. */
    private void startCoarsely() {
        double typical = 0;
        boolean costs = false;
        for (int choice = rows.firstChoice[from]; choice < rows.firstChoice[to]; choice++) {
            double size = Math.abs(rows.rewards[choice]);
            typical = typical == 0 || (size > 0 && size < typical) ? size : typical;
            costs |= rows.rewards[choice] < 0;
        }
        lower.save(from, to);
        boolean proven = false;
        if (costs || !Double.isFinite(lower.bounds[from])) {
            boolean infinite = !Double.isFinite(lower.bounds[from]);
            below.estimate(lower.bounds);
            proven = infinite
                    && below.approach(lower.bounds, bonus.set(-1, typical, 0), false, COARSE_CYCLES)
                    && lower.prove(passes, bonus, 2, counter);
        }
        conclude(lower, proven);
        if (!Double.isFinite(upper.bounds[from]) && !costs) {
            startAbove(0);
            conclude(
                    upper,
                    above.approach(upper.bounds, bonus.set(1, typical, 0), false, COARSE_CYCLES)
                            && upper.prove(passes, bonus, 2, counter));
        }
    }

    private boolean conclude(CheckedBounds side, boolean proven) {
        if (side.sign < 0) {
            System.arraycopy(side.bounds, from, guess, from, to - from);
        }
        if (proven) {
            side.keepNarrower(from, to);
        } else {
            side.restore(from, to);
        }
        return proven;
    }

    private boolean settleLower(RewardShift loss, long mostCycles) {
        lower.save(from, to);
        for (int node = from; node < to; node++) {
            lower.bounds[node] = Math.max(
                    lower.bounds[node],
                    Math.min(upper.bounds[node], FlowRows.isInRange(guess[node]) ? guess[node] : 0));
        }
        settledClosely = below.approach(lower.bounds, loss, true, mostCycles);
        if (!settledClosely && mostCycles < Long.MAX_VALUE) {
            return conclude(lower, false);
        }
        return conclude(lower, lower.prove(passes, bonus, PROVING_PASSES, counter));
    }

    private void startAbove(double share) {
        upper.save(from, to);
        bonus(1, share);
        for (int node = from; node < to; node++) {
            double value = guess[node];
            upper.bounds[node] = value + inherited + inheritedShare * Math.abs(value) + bonus.size(value);
        }
    }

    private boolean settleUpper(RewardShift gain, long mostCycles) {
        settledClosely = above.approach(upper.bounds, gain, false, mostCycles);
        return conclude(upper, upper.prove(passes, bonus, PROVING_PASSES, counter));
    }

    /** Optimistic value iteration. The guess stands as far above the lower values as the gap allows, or further if it must. */
    private void raiseAGuess(long mostPasses) {
        for (double share = CLOSEST_GUESS;
                share < Math.min(1e12, excess() / 4) || (share < 1 && excess() > 1);
                share *= 1e3) {
            startAbove(share);
            if (conclude(upper, upper.prove(passes, null, share < 1 ? mostPasses : BRIEF_PASSES, counter))
                    || counter.isSpent()) {
                return;
            }
        }
    }
}
