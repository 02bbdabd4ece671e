package dev.rondo.internal.flow;

import dev.rondo.internal.sweep.Bellman;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The upper or the lower bounds of all nodes, and the only code that decides whether they hold. An upper bound holds if
 * no choice is worth more, given the upper bounds that it leads to; a lower one if the policy's choice is worth no less (Park's induction; see Chatterjee and others, Fixed Point Certificates, TACAS 2025).
 */
final class CheckedBounds {
    private static final int MOST_NUDGES = 60;

    /** Two worths within this many errors of a term count as tied. */
    private static final int TIED = 32;

    final int sign;
    final double[] bounds;

    /** For the lower side, the choice that proves each bound. The upper side's is scratch. */
    final int[] policy;

    private final DifferenceRows rows;

    /** The bound that holds in every state of the model, which may be infinite. */
    private final double limit;

    /** The proven bounds, while a guess has their place. */
    final double[] saved;

    private final int[] savedPolicy;

    CheckedBounds(FlowRows rows, int sign, double limit) {
        this(rows, sign, limit, new double[rows.size()], new int[rows.size()], rows.size());
    }

    /** Works in the caller's arrays, and can set aside the bounds of the first {@code savedNodes}. */
    CheckedBounds(DifferenceRows rows, int sign, double limit, double[] bounds, int[] policy, int savedNodes) {
        this.rows = rows;
        this.sign = sign;
        this.limit = limit;
        this.bounds = bounds;
        this.policy = policy;
        saved = new double[savedNodes];
        savedPolicy = new int[saved.length];
    }

    /** Bounds a node that leads only to nodes with final bounds, or to itself. */
    void boundAlone(int node) {
        double best = Double.NEGATIVE_INFINITY;
        policy[node] = rows.firstChoice[node];
        for (int choice = rows.firstChoice[node]; choice < rows.firstChoice[node + 1]; choice++) {
            double pivot = likeliest(choice);
            double worth = Double.isInfinite(pivot) ? pivot : pivot + rows.step(choice, bounds, pivot);
            if (worth > best) {
                best = worth;
                policy[node] = choice;
            }
        }
        bounds[node] = clamp(best);
        if (Double.isFinite(best) || sign * best < 0) {
            Bellman.requireInRange(Math.abs(best));
        }
        widen(node, 0);
    }

    /** Returns the bound of a choice's likeliest outcome. Differences from that of a rare one would cancel a small worth. */
    private double likeliest(int choice) {
        double heaviest = rows.leaks[choice];
        double bound = 0;
        for (int k = rows.firstEntry[choice]; k < rows.firstEntry[choice + 1]; k++) {
            if (rows.weights[k] > heaviest) {
                heaviest = rows.weights[k];
                bound = bounds[rows.targets[k]];
            }
        }
        return bound;
    }

    /** Gives a node on no cycle the first choice that the upper bounds cannot tell from its own, if that costs only rounding. */
    void preferATiedChoice(int node, CheckedBounds upper) {
        double own = bounds[node];
        for (int choice = rows.firstChoice[node]; choice < policy[node] && Double.isFinite(own); choice++) {
            double allowed = TIED * rows.termError * (Math.abs(own) + Math.abs(rows.rewards[choice]));
            double excess = rows.excess(choice, bounds, own, sign);
            double lower = excess <= 0 ? own : Math.nextDown(own - 2 * excess * rows.stays[choice]);
            if (own - lower <= allowed
                    && lower >= limit
                    && rows.excess(choice, upper.bounds, own, 1) >= 0
                    && rows.excess(choice, bounds, lower, sign) <= 0) {
                bounds[node] = lower;
                policy[node] = choice;
            }
        }
    }

    /** Gives each node the first of its choices that proves its lower bound. */
    void preferEarlierChoices(ComponentPasses passes) {
        passes.run((from, to, later, tally) -> preferEarlierChoices(from, to));
    }

    private void preferEarlierChoices(int from, int to) {
        for (int node = from; node < to; node++) {
            for (int choice = rows.firstChoice[node]; choice < policy[node]; choice++) {
                if (rows.excess(choice, bounds, bounds[node], sign) <= 0) {
                    policy[node] = choice;
                }
            }
        }
    }

    double clamp(double bound) {
        return sign * bound < sign * limit ? bound : limit;
    }

    /** Returns how far a node's bound must move outwards at least, which is not positive if it holds. */
    private double shortfall(int node) {
        double own = bounds[node];
        if (own == limit) {
            return 0;
        }
        if (sign < 0 && rows.excess(policy[node], bounds, own, sign) <= 0) {
            return 0;
        }
        double worst = sign > 0 ? 0 : Double.POSITIVE_INFINITY;
        for (int choice = rows.firstChoice[node]; choice < rows.firstChoice[node + 1]; choice++) {
            double excess = rows.excess(choice, bounds, own, sign);
            double needed = excess <= 0
                    ? 0
                    : excess < Double.POSITIVE_INFINITY
                            ? Math.max(Double.MIN_VALUE, excess * rows.stays[choice])
                            : Double.POSITIVE_INFINITY;
            if (sign > 0 ? needed > worst : needed < worst) {
                worst = needed;
                policy[node] = choice;
            }
        }
        return worst;
    }

    /** Moves a node's bound outwards until it holds, and then by {@code spare}; returns whether it had to move. */
    private boolean widen(int node, double spare) {
        for (int nudge = 0; nudge < MOST_NUDGES; nudge++) {
            double needed = shortfall(node);
            if (needed <= 0) {
                return nudge > 0;
            }
            double moved = bounds[node] + sign * (needed * (1L << Math.max(0, nudge - 2)) + spare);
            bounds[node] =
                    clamp(moved == bounds[node] ? Math.nextAfter(moved, sign * Double.POSITIVE_INFINITY) : moved);
        }
        bounds[node] = limit;
        return true;
    }

    /**
     * Gives a whole component one bound, that of its most extreme way out, if that holds, and otherwise the limit. From
     * below it first tries the best way out, which a policy may be sure to take, however long that lasts.
     */
    void boundPlainly(int from, int to) {
        double extreme = Double.NEGATIVE_INFINITY;
        double best = Double.NEGATIVE_INFINITY;
        double size = 0;
        for (int choice = rows.firstChoice[from]; choice < rows.firstChoice[to]; choice++) {
            double worth = worthOfLeaving(choice, from);
            if (!Double.isNaN(worth)) {
                extreme = Math.max(extreme, sign * worth);
                best = Math.max(best, worth);
                size = Math.max(size, Math.abs(worth));
            }
        }
        System.arraycopy(rows.firstChoice, from, policy, from, to - from);
        if (!(sign < 0 && best > -extreme && holdsNear(best, size, from, to))
                && !holdsNear(sign * extreme, size, from, to)) {
            Arrays.fill(bounds, from, to, limit);
        }
    }

    /** Returns what a choice is worth if it is repeated until it leaves the component, or NaN if it cannot leave. */
    private double worthOfLeaving(int choice, int from) {
        double pivot = rows.leaks[choice] > 0 ? 0 : Double.NaN;
        for (int k = rows.firstEntry[choice]; k < rows.firstEntry[choice + 1]; k++) {
            double bound = rows.targets[k] < from ? bounds[rows.targets[k]] : Double.NaN;
            if (Double.isInfinite(bound)) {
                return bound;
            }
            pivot = Double.isNaN(pivot) ? bound : pivot;
        }
        return rows.worthBelow(from, choice, rows.rewards[choice], bounds, pivot);
    }

    private boolean holdsNear(double bound, double size, int from, int to) {
        return holdsAt(bound, from, to) || holdsAt(bound + sign * (0x1p-40 * size + 0x1p-930), from, to);
    }

    private boolean holdsAt(double bound, int from, int to) {
        Arrays.fill(bounds, from, to, clamp(bound));
        boolean holds = FlowRows.isInRange(bound);
        for (int node = from; holds && node < to; node++) {
            holds = shortfall(node) <= 0;
        }
        return holds;
    }

    /** Sets the proven bounds of a component aside, so that a guess can take their place. */
    void save(int from, int to) {
        System.arraycopy(bounds, from, saved, from, to - from);
        System.arraycopy(policy, from, savedPolicy, from, to - from);
    }

    /** Widens a guess until a whole pass finds every bound holding, and returns whether one did. */
    boolean prove(ComponentPasses passes, @Nullable RewardShift spare, long mostPasses, SweepCounter counter) {
        for (int node = passes.from; node < passes.to; node++) {
            bounds[node] = FlowRows.isInRange(bounds[node]) ? clamp(bounds[node]) : limit;
            bounds[node] = sign > 0 ? Math.min(bounds[node], saved[node]) : bounds[node];
        }
        ComponentPasses.Pass widening = (from, to, later, tally) -> tally.sum += widen(from, to, spare);
        for (long pass = 0; pass < mostPasses && counter.takeCycle(); pass++) {
            if (passes.run(widening).sum == 0) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many bounds had to move. */
    private int widen(int from, int to, @Nullable RewardShift spare) {
        int moved = 0;
        for (int node = from; node < to; node++) {
            moved += widen(node, spare == null ? 0 : spare.size(bounds[node]) / 2) ? 1 : 0;
        }
        return moved;
    }

    /** Takes the narrower of each new bound and the saved one. Both hold, and the operator is monotone, so these do. */
    void keepNarrower(int from, int to) {
        for (int node = from; node < to; node++) {
            if (!(sign * bounds[node] <= sign * saved[node])) {
                bounds[node] = saved[node];
                policy[node] = savedPolicy[node];
            }
        }
    }

    void restore(int from, int to) {
        System.arraycopy(saved, from, bounds, from, to - from);
        System.arraycopy(savedPolicy, from, policy, from, to - from);
    }
}
