package dev.rondo.internal.limit;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best policy whose use stays within a limit. For any multiplier λ, no such policy earns more than the best of reward
 * less λ times use, plus λ times the limit. The next λ is the one at which a policy over the limit and one under it tie. At the last,
 * both are best in every state, and so is any blend of them. Only the evaluation of the final policy is trusted to keep the limit.
 */
public final class LimitSearch {
    private static final int MOST_MULTIPLIERS = 100;
    private static final int MOST_BLENDS = 50;

    /** Each solve may use up this share of the gap. */
    private static final double SHARE = 1.0 / 16;

    /** Policies for multipliers within this share of each other are as good as tied. */
    private static final double NEAR = 1e-7;

    /** A use is known at least to this share of the limit, since it decides what is proven to keep that. */
    private static final double USE_DIGITS = 1e-10;

    /** A policy with bounds on its reward and its use. */
    public record Evaluated(Mixture policy, Interval reward, Interval use) {}

    /** The best policy found within the limit, the best sure one, and what none exceeds, with the multiplier that proves it. */
    public record Result(Evaluated best, Evaluated sure, double ceiling, double multiplier, boolean isClosed) {}

    /** No policy was shown to keep the limit. */
    public static final class NotKept extends RuntimeException {
        private static final long serialVersionUID = 1;

        /** Bounds on the least use of any policy. */
        public final double lower;

        public final double upper;

        NotKept(double lower, double upper) {
            this.lower = lower;
            this.upper = upper;
        }
    }

    private record Best(double multiplier, double upper, Evaluated found) {
        int[][] actions() {
            return found.policy.first();
        }
    }

    private final LimitProblem problem;
    private final double limit;
    private double gap;
    private double useGap;
    private double ceiling = Double.POSITIVE_INFINITY;
    private double multiplier;
    private @Nullable Evaluated best;
    private @Nullable Evaluated sure;

    /** The policies at the two ends of the range that holds the multiplier. */
    private Best over;

    private Best under;

    public LimitSearch(LimitProblem problem, double limit) {
        this.problem = problem;
        this.limit = limit;
        useGap = USE_DIGITS * Math.abs(limit);
        gap = problem.allowedGap(0);
        over = solve(0);
        under = over;
    }

    public Result run() {
        if (!keeps(over.found.use)) {
            Best richest = over;
            under = solve(Double.POSITIVE_INFINITY);
            if (!keeps(under.found.use)) {
                throw new NotKept(0 - under.upper, under.found.use.upper());
            }
            closeIn(findMultiplier());
            Mixture ends = new Mixture(under.actions(), over.actions(), 0);
            blendInOneState(ends);
            // Under the average, two policies may keep to classes of their own, between which no one state can share
            // the time.
            blend(ends, under.found.use, over.found.use);
            // Near a tie, neither may bother to move between those classes. The policy that ignores the limit does.
            blend(new Mixture(under.actions(), richest.actions(), 0), under.found.use, richest.found.use);
        }
        return new Result(Objects.requireNonNull(best), Objects.requireNonNull(sure), ceiling, multiplier, isClosed());
    }

    private boolean keeps(Interval use) {
        return use.upper() <= limit;
    }

    private boolean isClosed() {
        return best != null && (ceiling - best.reward.lower() <= gap || ceiling == best.reward.lower());
    }

    private boolean isOver() {
        return isClosed() || problem.isOutOfTime();
    }

    private Best solve(double price) {
        boolean finite = price < Double.POSITIVE_INFINITY;
        useGap = price > 0 && finite ? Math.min(USE_DIGITS * Math.abs(limit), SHARE * gap / price) : useGap;
        LimitProblem.Optimum optimum = problem.maximise(price, finite ? SHARE * gap : useGap);
        double bound = price == 0 ? optimum.upper() : Math.nextUp(Math.fma(price, limit, optimum.upper()));
        if (finite && bound < ceiling) {
            ceiling = bound;
            multiplier = price;
            gap = problem.allowedGap(Double.isFinite(bound) ? Math.abs(bound) : 0);
        }
        Mixture policy = Mixture.sure(optimum.actions());
        return new Best(price, optimum.upper(), offer(policy, problem.use(policy, useGap)));
    }

    /** Where the price makes a cycle's gains and losses cancel, a total is undefined; at one slightly higher the cycle loses. */
    private Best solveNear(double price) {
        try {
            return solve(price);
        } catch (LimitProblem.Undefined cancelling) {
            return solve(price * (1 + NEAR / 4));
        }
    }

    private Evaluated offer(Mixture policy, Interval use) {
        Evaluated found = new Evaluated(policy, problem.reward(policy, SHARE * gap), use);
        if (keeps(use) && (best == null || found.reward.lower() > best.reward.lower())) {
            best = found;
        }
        if (keeps(use) && policy.isSure() && (sure == null || found.reward.lower() > sure.reward.lower())) {
            sure = found;
        }
        return found;
    }

    /** Solves for a multiplier, and makes it one of the ends. */
    private Best tryMultiplier(double price) {
        Best next = solveNear(price);
        if (keeps(next.found.use)) {
            under = next;
        } else {
            over = next;
        }
        return next;
    }

    private double findMultiplier() {
        for (int round = 0; round < MOST_MULTIPLIERS && !isOver(); round++) {
            Evaluated rich = over.found;
            double tie = (rich.reward.middle() - under.found.reward.middle())
                    / (rich.use.middle() - under.found.use.middle());
            if (Double.isFinite(rich.use.middle() - under.found.use.middle()) && Double.isFinite(tie)) {
                if (!(tie > over.multiplier && tie < under.multiplier)) {
                    return tie > over.multiplier ? under.multiplier : over.multiplier;
                }
                if (tryMultiplier(tie).upper - (rich.reward.middle() - tie * rich.use.middle()) <= 4 * SHARE * gap) {
                    return tie;
                }
            } else if (under.multiplier - over.multiplier <= NEAR * over.multiplier) {
                break;
            } else {
                // An infinite total gives no line to follow.
                tryMultiplier(
                        under.multiplier < Double.POSITIVE_INFINITY
                                ? over.multiplier / 2 + under.multiplier / 2
                                : Math.max(4 * over.multiplier, problem.evenMultiplier()));
            }
        }
        return multiplier;
    }

    /** A policy from a far multiplier ties only in the states that it visits, so both ends are brought near. */
    private void closeIn(double price) {
        for (double share = NEAR; share < 1 && !isOver(); share *= 10) {
            if (under.multiplier > price * (1 + 2 * share) && price * (1 + share) > over.multiplier) {
                tryMultiplier(price * (1 + share));
            }
            if (over.multiplier < price * (1 - 2 * share) && price * (1 - share) < under.multiplier) {
                tryMultiplier(price * (1 - share));
            }
        }
    }

    /** Walks from one end to the other, a state at a time, and draws in the state at which the limit is passed. */
    private void blendInOneState(Mixture ends) {
        int low = 0;
        int high = ends.differences();
        Interval lowUse = under.found.use;
        Interval highUse = over.found.use;
        while (high - low > 1 && !isOver()) {
            int middle = (low + high) >>> 1;
            Interval use = problem.use(Mixture.sure(ends.hybrid(middle)), useGap);
            if (keeps(use)) {
                low = middle;
                lowUse = use;
            } else {
                high = middle;
                highUse = use;
            }
        }
        if (low > 0) {
            offer(Mixture.sure(ends.hybrid(low)), lowUse);
        }
        blend(new Mixture(ends.hybrid(low), ends.hybrid(high), 0), lowUse, highUse);
    }

    /** Finds the chance of the second policy that just keeps the limit, by false position in its Illinois form. */
    private void blend(Mixture pair, Interval firstUse, Interval secondUse) {
        double margin = 2 * SHARE * gap / Math.max(multiplier, Double.MIN_NORMAL);
        double aim =
                limit - Math.min(margin, Math.min(limit - firstUse.upper(), secondUse.upper() - firstUse.upper()) / 2);
        double[] chances = {0, 1};
        double[] excess = {firstUse.upper() - aim, secondUse.upper() - aim};
        Interval kept = firstUse;
        for (int round = 0, last = -1; round < MOST_BLENDS && !isOver() && limit - kept.upper() > 2 * margin; round++) {
            double chance = chances[0] + (chances[1] - chances[0]) * excess[0] / (excess[0] - excess[1]);
            chance = chance > chances[0] && chance < chances[1] ? chance : chances[0] / 2 + chances[1] / 2;
            if (!(chance > chances[0] && chance < chances[1])) {
                break;
            }
            Interval use = problem.use(new Mixture(pair.first(), pair.second(), chance), useGap);
            int end = keeps(use) ? 0 : 1;
            kept = end == 0 ? use : kept;
            chances[end] = chance;
            excess[end] = use.upper() - aim;
            excess[1 - end] /= end == last ? 2 : 1;
            last = end;
        }
        if (chances[0] > 0) {
            offer(new Mixture(pair.first(), pair.second(), chances[0]), kept);
        }
    }
}
