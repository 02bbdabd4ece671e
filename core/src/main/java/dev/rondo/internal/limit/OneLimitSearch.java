package dev.rondo.internal.limit;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The search within one limit. Its program has two columns, a policy over the limit and one under it, and the next
 * multiplier is the one at which they tie. A single multiplier can also be bisected where a total is infinite, and
 * interpolated where the policies are many; and one state's draw is enough.
 */
final class OneLimitSearch extends LimitSearch {
    private static final int MOST_MULTIPLIERS = 100;
    private static final int MOST_BLENDS = 50;
    private static final int MOST_FILLS = 4;

    /** Between policies that differ in more states than this, the use changes almost smoothly. */
    private static final int MANY_DIFFERENCES = 200;

    /** A policy that is best, or nearly, for a multiplier; and how closely its use was asked for. */
    private record End(double multiplier, double upper, Evaluated found, double useGap) {
        int[][] actions() {
            return found.policy().first();
        }

        Interval use() {
            return found.uses().get(0);
        }

        double reward() {
            return found.reward().middle();
        }
    }

    private final double limit;

    /** The policies at the two ends of the range that holds the multiplier. */
    private End over;

    private End under;

    /** What a unit of use is worth between those two. The ceiling may come from another multiplier, even from 0. */
    private double price;

    /** Whether the solves may still be loose, which pays only where the policies are many. */
    private boolean loose;

    OneLimitSearch(LimitProblem problem, double[] limits, boolean estimates) {
        super(problem, limits, estimates);
        limit = limits[0];
        loose = estimates && problem.states() > FEW_STATES;
        wasLoose = loose;
        over = solve(0, loose ? ROUGH * problem.rewardMagnitude() : 0);
        under = over;
    }

    @Override
    List<LimitProblem> search() {
        over = loose && keeps(over.use()) && !isOver() ? solve(0, 0) : over;
        under = over;
        if (keeps(over.use()) || isClosed()) {
            return List.of();
        }
        under = solve(Double.POSITIVE_INFINITY, loose ? ROUGH * Math.abs(limit) : 0);
        under = keeps(under.use()) || !loose ? under : solve(Double.POSITIVE_INFINITY, 0);
        if (!keeps(under.use())) {
            throw new NotKept(0, new Interval(0 - under.upper, under.use().upper()), 0 - under.upper > limit);
        }
        price = findMultiplier();
        mix();
        return isOver() ? List.of() : problem.settled(under.actions(), over.actions());
    }

    @Override
    double[] prices() {
        return new double[] {price};
    }

    @Override
    double line() {
        return over.found.net(prices()) + price * limit;
    }

    private boolean keeps(Interval use) {
        return use.upper() <= limit;
    }

    private End solve(double tried, double slack) {
        Priced next = tried < Double.POSITIVE_INFINITY
                ? solve(new double[] {tried}, slack)
                : solveForUses(new double[] {1}, slack);
        return new End(tried, next.upper(), next.found(), useGaps[0]);
    }

    /** Where the price makes a cycle's gains and losses cancel, a total is undefined; at one slightly higher the cycle loses. */
    private End solveNear(double tried, double slack) {
        try {
            return solve(tried, slack);
        } catch (LimitProblem.Undefined cancelling) {
            return solve(tried * (1 + NEAR / 4), slack);
        }
    }

    private End sharpened(End end) {
        return end.useGap <= 2 * useGaps[0]
                ? end
                : new End(end.multiplier, end.upper, sharpened(end.found), useGaps[0]);
    }

    private void makeAnEnd(End next) {
        if (keeps(next.use())) {
            under = next;
        } else {
            over = next;
        }
    }

    /** Returns the multiplier at which the two ends are worth the same. */
    private double tie() {
        return (over.reward() - under.reward())
                / (over.use().middle() - under.use().middle());
    }

    private double findMultiplier() {
        End[] latest = {over, under};
        double least = under.use().lower();
        for (int round = 0; round < MOST_MULTIPLIERS && !isOver(); round++) {
            fitUseGaps(new double[] {tie()});
            over = sharpened(over);
            under = sharpened(under);
            double tie = tie();
            if (Double.isFinite(over.use().middle() - under.use().middle()) && Double.isFinite(tie)) {
                price = Math.max(0, tie);
                double open = ceiling - line();
                problem.report(open);
                boolean smooth =
                        Mixture.byChance(under.actions(), over.actions()).differences() > MANY_DIFFERENCES;
                boolean isBetween = tie > over.multiplier && tie < under.multiplier;
                if ((smooth && open <= 4 * SHARE * gap) || !(isBetween || wasLoose)) {
                    return price;
                }
                loose &= smooth && isBetween;
                double guess = smooth && loose ? interpolated(latest[0], latest[1], least) : Double.NaN;
                double tried = guess > over.multiplier && guess < under.multiplier ? guess : price;
                double slack = loose ? slack(open) : 0;
                End next = solveNear(tried, slack);
                // A policy that only ties is no better an end, and may not bother to leave the class that it is in.
                if (tried == price && next.upper - over.found.net(prices()) <= 4 * SHARE * gap) {
                    return price;
                }
                if (next.found.net(prices()) <= over.found.net(prices())) {
                    if (!loose) {
                        return price;
                    }
                    loose = false;
                    continue;
                }
                makeAnEnd(next);
                latest = new End[] {latest[1], next};
            } else if (under.multiplier - over.multiplier <= NEAR * over.multiplier) {
                return under.multiplier;
            } else {
                // An infinite total gives no line to follow.
                makeAnEnd(solveNear(
                        under.multiplier < Double.POSITIVE_INFINITY
                                ? over.multiplier / 2 + under.multiplier / 2
                                : Math.max(4 * over.multiplier, problem.evenMultiplier(0)),
                        0));
            }
        }
        return multipliers[0];
    }

    /** The secant method, on logarithms since the use above the least tends to fall as a power of the multiplier. */
    private double interpolated(End one, End other, double least) {
        double from = Math.log(one.use().middle() - least);
        double to = Math.log(other.use().middle() - least);
        return one.multiplier
                * Math.pow(other.multiplier / one.multiplier, (Math.log(limit - least) - from) / (to - from));
    }

    /** Tries the mixtures of the two ends, from those that draw least. On a large model, frequencies cost more than a solve. */
    private void mix() {
        if (!isOver()) {
            blendInOneState(Mixture.byChance(under.actions(), over.actions()), Mixture::byChance);
        }
        if (!isOver()) {
            Mixture ends = byFrequency(under.actions(), over.actions());
            blendInOneState(ends, this::byFrequency);
            if (ends.differences() > 1) {
                blend(ends::withShare, under.use(), over.use());
            }
        }
        List<int[][]> both = List.of(under.actions(), over.actions());
        alternate(
                over.found.reward().upper() - under.found.reward().lower(),
                rate -> blend(
                        share -> problem.byFrequency(both, new double[] {1 - share, share}, rate),
                        under.use(),
                        over.use()));
    }

    private Mixture byFrequency(int[][] first, int[][] second) {
        return problem.byFrequency(List.of(first, second), new double[] {0.5, 0.5}, 0);
    }

    /** A sure policy on a walk, by its number of steps. */
    private record Stop(int steps, Interval use) {}

    /** Walks from one end to the other, a state at a time, and draws in the state at which the limit is passed. */
    private void blendInOneState(Mixture ends, BiFunction<int[][], int[][], Mixture> evenly) {
        int steps = ends.differences();
        boolean isLong = steps > MANY_DIFFERENCES;
        Walk walk = new Walk(ends, isLong ? problem::visits : (index, state) -> 1);
        Stop[] around = {new Stop(0, under.use()), new Stop(steps, over.use())};
        narrow(walk, around, isLong);
        // If the state that passes the limit fits when it comes first, the rarer ones can fill what it leaves.
        for (int first = 0; isLong && isEstimating() && first < MOST_FILLS && !isOver(); first++) {
            int last = around[0].steps;
            if (last <= first) {
                break;
            }
            walk.move(last, first);
            Interval use = offer(Mixture.sure(walk.after(first + 1))).uses().get(0);
            if (!keeps(use)) {
                walk.move(first, last);
                break;
            }
            around[0] = new Stop(first + 1, use);
            narrow(walk, around, true);
        }
        if (around[0].steps > 0 && !(isLong && isEstimating())) {
            offer(Mixture.sure(walk.after(around[0].steps)), List.of(around[0].use));
        }
        if (!isOver()) {
            Mixture pair = steps == 1 ? ends : evenly.apply(walk.after(around[0].steps), walk.after(around[1].steps));
            blend(pair::withShare, around[0].use, around[1].use);
        }
    }

    /** Brings a stop under the limit and one over it (input and output) next to each other. */
    private void narrow(Walk walk, Stop[] around, boolean isLong) {
        for (int round = 0; around[1].steps - around[0].steps > 1 && !isOver(); round++) {
            double from = around[0].use.upper();
            double share = (limit - 2 * SHARE * gap / price - from) / (around[1].use.upper() - from);
            // Interpolation may crawl, so every fourth step halves.
            int middle = !isLong || round % 4 == 3 || !(share > 0 && share < 1)
                    ? (around[0].steps + around[1].steps) >>> 1
                    : walk.between(around[0].steps, around[1].steps, share);
            Mixture policy = Mixture.sure(walk.after(middle));
            Interval use = useOf(0, policy);
            around[keeps(use) ? 0 : 1] = new Stop(middle, use);
            if (isLong && isEstimating()) {
                offer(policy, List.of(use));
            }
        }
    }

    /**
     * Finds the share of the second policy that just keeps the limit, by false position in its Illinois form. Where the
     * frequencies are right the use is linear in the share, and the first try hits. Returns null if no share kept it.
     */
    private @Nullable Evaluated blend(DoubleFunction<Mixture> ofShare, Interval firstUse, Interval secondUse) {
        double margin = 2 * SHARE * gap / Math.max(price, Double.MIN_NORMAL);
        double aim =
                limit - Math.min(margin, Math.min(limit - firstUse.upper(), secondUse.upper() - firstUse.upper()) / 2);
        double[] shares = {0, 1};
        double[] excess = {firstUse.upper() - aim, secondUse.upper() - aim};
        Mixture policy = null;
        Interval[] uses = {firstUse, secondUse};
        for (int round = 0, last = -1;
                round < MOST_BLENDS && !isOver() && limit - uses[0].upper() > Math.max(2 * margin, uses[0].width());
                round++) {
            double share = shares[0] + (shares[1] - shares[0]) * excess[0] / (excess[0] - excess[1]);
            share = share > shares[0] && share < shares[1] ? share : shares[0] / 2 + shares[1] / 2;
            if (!(share > shares[0] && share < shares[1])) {
                break;
            }
            Mixture next = ofShare.apply(share);
            if (next.randomStates() == 0) {
                break;
            }
            Interval use = useOf(0, next);
            int end = keeps(use) ? 0 : 1;
            // A use that stays put, clear of the aim, is on one side of a jump between classes.
            boolean jumps =
                    use.meets(uses[end]) && Math.abs(use.middle() - aim) > 2 * (use.width() + uses[end].width());
            if (jumps || (end == 1 && use.width() > limit - firstUse.upper())) {
                break;
            }
            policy = end == 0 ? next : policy;
            uses[end] = use;
            shares[end] = share;
            excess[end] = use.upper() - aim;
            excess[1 - end] /= end == last ? 2 : 1;
            last = end;
        }
        return policy == null ? null : offer(policy, List.of(uses[0]));
    }
}
