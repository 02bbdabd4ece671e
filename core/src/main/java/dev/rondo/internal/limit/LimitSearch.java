package dev.rondo.internal.limit;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best policy whose uses stay within their limits. For any multipliers λ, no such policy earns more than the
 * best of reward less λ times use, plus λ times the limits. Reward and use are linear in how often each choice is taken,
 * so the best policy mixes the frequencies of a few sure ones (Altman, Constrained Markov Decision Processes, 1999).
 * Only the evaluation of the final policy is trusted to keep the limits.
 */
public abstract sealed class LimitSearch permits OneLimitSearch, SeveralLimitsSearch {
    /** Each solve may use up this share of the gap. */
    static final double SHARE = 1.0 / 16;

    /** Policies for multipliers within this share of each other are as good as tied. */
    static final double NEAR = 1e-7;

    /** A solve that only has to point the way may leave this share of its scale. */
    static final double ROUGH = 1e-2;

    /** With no more states than this, solves cost too little for estimates or loose ones to pay. */
    static final int FEW_STATES = 200;

    private static final int MOST_RATES = 6;
    private static final int MOST_SEARCHES = 12;

    /** A use is known to the first share of the limit, and to the second where it may be on either side of it. */
    private static final double ROUGH_USE = 1e-7;

    private static final double FINE_USE = 1e-10;

    /**
     * The best policy found within the limits, the best sure one, and what none exceeds, with the multipliers that prove it.
     *
     * @param lacksMixture whether the gap is for want of a policy between the sure ones, and not for want of digits
     */
    public record Result(
            Evaluated best,
            @Nullable Evaluated sure,
            double ceiling,
            double[] multipliers,
            boolean isClosed,
            boolean lacksMixture) {}

    /** The best policy for some prices, and what none exceeds at those. */
    record Priced(double upper, Evaluated found) {}

    final LimitProblem problem;
    final double[] limits;
    final double[] useGaps;
    double gap;
    double ceiling = Double.POSITIVE_INFINITY;
    double[] multipliers;
    private @Nullable Evaluated best;
    private @Nullable Evaluated sure;

    /** The last sure policies seen with an infinite sum, and with none. */
    private @Nullable Mixture endless;

    private @Nullable Mixture ending;

    /** Whether estimates stand in for bounds, and whether any has. */
    private boolean estimates;

    private boolean hasEstimated;

    /** Whether loose solves may have left policies that mix badly. */
    boolean wasLoose;

    LimitSearch(LimitProblem problem, double[] limits, boolean estimates) {
        this.problem = problem;
        this.limits = limits;
        this.estimates = estimates;
        useGaps =
                Arrays.stream(limits).map(limit -> ROUGH_USE * Math.abs(limit)).toArray();
        multipliers = new double[limits.length];
        gap = problem.allowedGap(0);
    }

    /** Searches, and returns the problems that are worth a search of their own if this one stays open. */
    abstract List<LimitProblem> search();

    /** Returns what a unit of each use is worth among the sure policies found. */
    abstract double[] prices();

    /** Returns what the best mixture of those would earn. */
    abstract double line();

    private static LimitSearch of(LimitProblem problem, double[] limits, boolean estimates) {
        return limits.length == 1
                ? new OneLimitSearch(problem, limits, estimates)
                : new SeveralLimitsSearch(problem, limits, estimates);
    }

    /** Searches by estimates where there are any, and by loose solves; and again without either, unless that answer is proven. */
    static Result run(LimitProblem problem, double[] limits) {
        LimitSearch quick = of(problem, limits, true);
        List<LimitProblem> open = List.of();
        try {
            open = quick.search();
        } catch (NotKept none) {
            if (!quick.hasEstimated || (none.isCertain && none.limits.size() > 1)) {
                throw none;
            }
        }
        if (quick.hasEstimated) {
            quick.prove();
        } else if (!quick.wasLoose) {
            return quick.finish(open);
        }
        if (quick.isOver()) {
            return quick.finish(List.of());
        }
        problem.distrustEstimates();
        LimitSearch careful = of(problem, limits, false);
        careful.keepBestOf(quick);
        careful.lowerCeiling(quick.ceiling, quick.multipliers);
        try {
            return careful.finish(careful.search());
        } catch (NotKept none) {
            if (careful.best == null) {
                throw none;
            }
            return careful.finish(List.of());
        }
    }

    /** Replaces the estimates of the best policies by bounds, and forgets them if those do not keep the limits. */
    private void prove() {
        Evaluated drawing = best;
        Evaluated plain = sure;
        estimates = false;
        prove(drawing, plain);
        // An interrupt must still leave an answer, and a policy that could be estimated takes few sweeps.
        if (best == null && Thread.interrupted()) {
            try {
                prove(drawing, plain);
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void prove(@Nullable Evaluated drawing, @Nullable Evaluated plain) {
        best = null;
        sure = null;
        if (drawing != null && !drawing.policy().isSure()) {
            offer(drawing.policy());
        }
        if (plain == null) {
            return;
        }
        // Beside a better policy, the sure one's uses need only be shown to fit.
        for (int i = 0; best != null && i < limits.length; i++) {
            useGaps[i] = Math.max(useGaps[i], (limits[i] - plain.uses().get(i).upper()) / 2);
        }
        if (isClosed()) {
            // Its value is bounded when it is handed over.
            keep(new Evaluated(plain.policy(), Interval.ANY, usesOf(plain.policy())));
        } else {
            offer(plain.policy());
        }
        best = sure == null && limits.length == 1 ? null : best;
    }

    private Result finish(List<LimitProblem> narrower) {
        Deque<LimitProblem> open = new ArrayDeque<>(narrower);
        // A search with fewer choices may find a better policy, but its ceiling says nothing of the others.
        for (int count = 0; count < MOST_SEARCHES && !open.isEmpty() && !isOver(); count++) {
            try {
                LimitSearch fewer = of(open.remove(), limits, false);
                fewer.keepBestOf(this);
                open.addAll(fewer.search());
                keepBestOf(fewer);
            } catch (NotKept | LimitProblem.Undefined ignored) {
                // Those choices hold no better policy.
            }
        }
        seekFiniteSure();
        if (best == null) {
            throw notFound();
        }
        double line = line();
        boolean lacksMixture = line - best.reward().middle() > (ceiling - line + best.width(prices()) + gap) / SHARE;
        return new Result(best, sure, ceiling, multipliers, isClosed(), lacksMixture);
    }

    /** A cycle that meets a limit cheaply hides the sure policies that end, since no price makes those best. */
    private void seekFiniteSure() {
        LimitSearch last = this;
        for (int count = 0; count < MOST_SEARCHES && problem.mayBeEndless() && !problem.isOutOfTime(); count++) {
            boolean isFound = sure != null && sure.reward().lower() > Double.NEGATIVE_INFINITY;
            if (isFound || last.endless == null || last.ending == null) {
                return;
            }
            Optional<LimitProblem> fewer = last.problem.withoutCycles(last.endless.first(), last.ending.first());
            if (fewer.isEmpty()) {
                return;
            }
            try {
                last = of(fewer.get(), limits, false);
                last.search();
            } catch (NotKept | LimitProblem.Undefined none) {
                return;
            }
            keepBestOf(last);
        }
    }

    final List<Integer> all() {
        return IntStream.range(0, limits.length).boxed().toList();
    }

    /** Says why no policy was proven to keep limits that did not seem to conflict. */
    NotKept notFound() {
        return new NotKept(all(), false, NotKept.Obstacle.ROUNDING);
    }

    private void keepBestOf(LimitSearch other) {
        if (other.best != null) {
            keep(other.best);
        }
        if (other.sure != null) {
            keep(other.sure);
        }
    }

    final boolean keeps(List<Interval> uses) {
        return IntStream.range(0, limits.length).allMatch(i -> uses.get(i).upper() <= limits[i]);
    }

    final boolean isClosed() {
        return best != null
                && (ceiling - best.reward().lower() <= gap
                        || ceiling == best.reward().lower());
    }

    final boolean hasMetACycle() {
        return endless != null && problem.mayBeEndless();
    }

    final boolean isEstimating() {
        return estimates;
    }

    final boolean isOver() {
        return isClosed() || problem.isOutOfTime();
    }

    /** Returns the gap that a solve may leave, while so much of the search's is open. */
    static double slack(double open) {
        return Double.isFinite(open) ? SHARE * SHARE * open : 0;
    }

    /** Maximises the reward less the priced uses, to within the slack or as closely as the answer needs. */
    final Priced solve(double[] prices, double slack) {
        fitUseGaps(prices);
        LimitProblem.Optimum optimum = problem.maximise(prices, false, Math.max(slack, SHARE * gap));
        double bound = optimum.upper();
        for (int i = 0; i < limits.length; i++) {
            bound = prices[i] == 0 ? bound : Math.nextUp(Math.fma(prices[i], limits[i], bound));
        }
        lowerCeiling(bound, prices);
        return new Priced(optimum.upper(), offer(Mixture.sure(optimum.actions())));
    }

    private void lowerCeiling(double bound, double[] prices) {
        if (bound < ceiling) {
            ceiling = bound;
            multipliers = prices;
            gap = problem.allowedGap(Double.isFinite(bound) ? Math.abs(bound) : 0);
        }
    }

    /** Minimises a weighted sum of the uses, whatever is earned. */
    final Priced solveForUses(double[] weights, double slack) {
        double scale = IntStream.range(0, limits.length)
                .mapToDouble(i -> weights[i] * Math.abs(limits[i]))
                .sum();
        LimitProblem.Optimum optimum = problem.maximise(weights, true, Math.max(slack, FINE_USE * scale));
        return new Priced(optimum.upper(), offer(Mixture.sure(optimum.actions())));
    }

    final void fitUseGaps(double[] prices) {
        for (int i = 0; i < limits.length; i++) {
            if (prices[i] > 0 && prices[i] < Double.POSITIVE_INFINITY) {
                useGaps[i] = Math.min(ROUGH_USE * Math.abs(limits[i]), SHARE * gap / prices[i] / limits.length);
            }
        }
    }

    /** An estimate is widened to hold whatever bounds a proof to within this gap will give. */
    private Optional<Interval> estimate(Mixture policy, int place, double within) {
        Optional<double[]> numbers = estimates ? problem.estimate(policy) : Optional.empty();
        estimates = numbers.isPresent();
        hasEstimated |= estimates;
        return numbers.map(all -> new Interval(all[place] - within, all[place] + within));
    }

    final Interval useOf(int i, Mixture policy) {
        return estimate(policy, 1 + i, useGaps[i]).orElseGet(() -> {
            Interval use = problem.use(i, policy, useGaps[i]);
            double fine = FINE_USE * Math.abs(limits[i]);
            return fine < useGaps[i] && use.lower() <= limits[i] && use.upper() > limits[i]
                    ? use.within(problem.use(i, policy, fine))
                    : use;
        });
    }

    private List<Interval> usesOf(Mixture policy) {
        return IntStream.range(0, limits.length).mapToObj(i -> useOf(i, policy)).toList();
    }

    final Evaluated offer(Mixture policy) {
        return offer(policy, usesOf(policy));
    }

    final Evaluated offer(Mixture policy, List<Interval> uses) {
        Interval reward = estimate(policy, 0, SHARE * gap).orElseGet(() -> problem.reward(policy, SHARE * gap));
        return keep(new Evaluated(policy, reward, uses));
    }

    /** Remembers a policy if it is the best so far within the limits, or the best sure one. */
    private Evaluated keep(Evaluated found) {
        if (found.policy().isSure()) {
            endless = found.isFinite() ? endless : found.policy();
            ending = found.isFinite() ? found.policy() : ending;
        }
        if (keeps(found.uses())) {
            best = isBetter(found, best) ? found : best;
            sure = found.policy().isSure() && isBetter(found, sure) ? found : sure;
            problem.report(ceiling - Objects.requireNonNull(best).reward().lower());
        }
        return found;
    }

    private static boolean isBetter(Evaluated found, @Nullable Evaluated known) {
        return known == null || found.reward().lower() > known.reward().lower();
    }

    /** Bounds a policy's uses again where the prices have since risen so far that their widths matter. */
    final Evaluated sharpened(Evaluated old) {
        List<Interval> uses = IntStream.range(0, limits.length)
                .mapToObj(i -> estimates || old.uses().get(i).width() <= useGaps[i]
                        ? old.uses().get(i)
                        : old.uses().get(i).within(problem.use(i, old.policy(), useGaps[i])))
                .toList();
        return keep(new Evaluated(old.policy(), old.reward(), uses));
    }

    /**
     * Where the sure policies keep to different states, their frequencies have no way from one set to another, or too
     * faint a one to prove. A process that changes its policy now and then has one. The way costs in proportion to that
     * rate, and the bounds widen as the rate falls.
     *
     * @param spread how far apart the policies' rewards lie
     * @param blendAt finds the mixture for a rate that just keeps the limits, or null
     */
    final void alternate(double spread, DoubleFunction<@Nullable Evaluated> blendAt) {
        double rate = Math.min(1, SHARE * gap / spread);
        for (int round = 0; problem.isAverage() && round < MOST_RATES && rate > 0 && !isOver(); round++) {
            double tried = rate;
            Evaluated found = blendAt.apply(tried);
            rate = found == null ? Math.sqrt(tried) : Math.min(1, tried * rateFactor(found));
            if (rate > tried / 2 && rate < 2 * tried) {
                return;
            }
        }
    }

    /** Returns the change of rate at which the loss fits into the gap, or else equals the width of the bounds. */
    private double rateFactor(Evaluated found) {
        double[] prices = prices();
        double worth = IntStream.range(0, limits.length)
                .mapToDouble(i -> prices[i] * limits[i])
                .sum();
        double lost = Math.max(SHARE * gap, line() - worth - found.net(prices));
        return Math.max(2 * SHARE * gap / lost, Math.sqrt(found.width(prices) / lost));
    }
}
