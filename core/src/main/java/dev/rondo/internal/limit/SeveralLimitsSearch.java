package dev.rondo.internal.limit;

import static dev.rondo.internal.limit.MasterProgram.row;

import dev.rondo.internal.limit.NotKept.Obstacle;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search within several limits, by column generation (Dantzig and Wolfe, Operations Research 8, 1960). A small
 * linear program over the sure policies found gives the multipliers, and a solve at those gives the next policy.
 */
final class SeveralLimitsSearch extends LimitSearch {
    private static final int ROUNDS_PER_LIMIT = 100;
    private static final int MOST_BLENDS = 6;

    /** Weighted uses that differ by less than this share of their scale are alike to the simplex method. */
    private static final double ALIKE = 1e-12;

    /** Prices at which a total is infinite are moved by these shares towards some at which it is not. */
    private static final double[] RETREATS = {0x1p-30, 0x1p-20, 0x1p-10, 0x1p-5, 0.25, 0.5, 1};

    private final List<Evaluated> columns = new ArrayList<>();

    /** The columns whose bounds cannot be narrowed. */
    private final BitSet blunt = new BitSet();

    private final IdentityHashMap<int[][], int[][]> returning = new IdentityHashMap<>();
    private double[] prices;
    private double[] safePrices;

    /** The limits that had weight in the last search for a policy that keeps them. */
    private List<Integer> weighted;

    /** The policies of the last mixture. */
    private List<Evaluated> mixed = List.of();

    SeveralLimitsSearch(LimitProblem problem, double[] limits, boolean estimates) {
        super(problem, limits, estimates);
        prices = new double[limits.length];
        safePrices = row(limits.length, problem::evenMultiplier);
        weighted = all();
        add(solve(prices, ROUGH * problem.rewardMagnitude()).found());
    }

    @Override
    List<LimitProblem> search() {
        Optional<NotKept> conflict = isClosed() ? Optional.empty() : conflict(all());
        if (conflict.isPresent()) {
            throw fewest(conflict.get());
        }
        findMultipliers();
        if (isClosed() || columns.isEmpty()) {
            return List.of();
        }
        // Even when time is up, since no sure policy may keep the limits.
        blend(0);
        DoubleSummaryStatistics rewards =
                mixed.stream().mapToDouble(column -> column.reward().middle()).summaryStatistics();
        alternate(Math.max(gap, rewards.getMax() - rewards.getMin()), this::blend);
        List<LimitProblem> narrower = new ArrayList<>();
        for (int one = 0; one < mixed.size() && !isOver(); one++) {
            for (Evaluated other : mixed.subList(0, one)) {
                narrower.addAll(problem.settled(
                        mixed.get(one).policy().first(), other.policy().first()));
            }
        }
        return narrower;
    }

    @Override
    double[] prices() {
        return prices;
    }

    @Override
    double line() {
        return columns.stream().mapToDouble(column -> column.net(prices)).max().orElse(Double.NEGATIVE_INFINITY)
                + worth(prices);
    }

    @Override
    NotKept notFound() {
        double[] weights = program().weights(all()).orElse(new double[limits.length]);
        boolean hasRoom = leastExcess(weights) < -NEAR;
        return new NotKept(
                hasRoom || positive(weights).size() < 2 ? all() : positive(weights),
                false,
                obstacle(hasRoom ? Obstacle.ONE_TOSS : Obstacle.ROUNDING));
    }

    private Obstacle obstacle(Obstacle otherwise) {
        return hasMetACycle() ? Obstacle.CYCLE : otherwise;
    }

    private List<Integer> positive(double[] weights) {
        return IntStream.range(0, limits.length)
                .filter(i -> weights[i] > 0)
                .boxed()
                .toList();
    }

    private double worth(double[] weights) {
        return Arrays.stream(row(limits.length, i -> weights[i] * limits[i])).sum();
    }

    private MasterProgram program() {
        return new MasterProgram(columns, limits);
    }

    private boolean add(Evaluated found) {
        return found.isFinite() && columns.add(found);
    }

    private boolean addIf(@Nullable Evaluated found, Predicate<Evaluated> improves) {
        return found != null && found.isFinite() && improves.test(found) && add(found);
    }

    /** Returns how far a policy's uses may be above the limits, under some weights. */
    private double excess(Evaluated column, double[] weights) {
        return Arrays.stream(row(
                        limits.length,
                        i -> weights[i] == 0
                                ? 0
                                : weights[i] * (column.uses().get(i).upper() - limits[i])))
                .sum();
    }

    private double leastExcess(double[] weights) {
        return columns.stream()
                .mapToDouble(column -> excess(column, weights))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Adds policies until some mixture of them keeps these limits, or else says why none does. */
    private Optional<NotKept> conflict(List<Integer> among) {
        boolean loose = true;
        for (int round = 0; round < ROUNDS_PER_LIMIT * among.size(); round++) {
            Optional<double[]> chosen = columns.isEmpty() || among.size() == 1
                    ? Optional.empty()
                    : program().weights(among);
            double[] weights = chosen.orElseGet(() -> row(
                    limits.length, i -> !among.contains(i) ? 0 : among.size() == 1 ? 1 : problem.evenMultiplier(i)));
            weighted = positive(weights);
            double least = leastExcess(weights);
            if (least < -ALIKE || (least <= 0 && among.size() == 1)) {
                return Optional.empty();
            }
            Priced next = solveForUses(weights, loose && among.size() > 1 ? slack(least) : 0);
            if (provesAConflict(weights, next.upper())) {
                return Optional.of(notKept(among, next, true));
            }
            if (!next.found().isFinite() && among.size() > 1 && provesAConflictNear(weights, next.found())) {
                return Optional.of(notKept(among, next, true));
            }
            Predicate<Evaluated> isCloser = column -> excess(column, weights) < least - ALIKE;
            boolean improves = next.found().isFinite()
                    ? addIf(next.found(), isCloser)
                    : addIf(finiteNear(weights, true), isCloser)
                            || new Stays(this, columns, column -> -excess(column, weights), isCloser)
                                    .addsNear(weights, next.found());
            if ((!improves && !loose) || problem.isOutOfTime()) {
                // A limit that is met exactly leaves no room, and may still be proven.
                return least <= ALIKE ? Optional.empty() : Optional.of(notKept(among, next, false));
            }
            loose &= improves;
        }
        return Optional.of(new NotKept(weighted, false, obstacle(Obstacle.ROUNDING)));
    }

    private NotKept notKept(List<Integer> among, Priced last, boolean isCertain) {
        int first = among.get(0);
        // What an endless policy uses says nothing of those that count.
        boolean isEndless = !isCertain && !last.found().isFinite() && problem.mayBeEndless();
        return among.size() > 1 || isEndless
                ? new NotKept(weighted, isCertain, isEndless ? Obstacle.CYCLE : Obstacle.ROUNDING)
                : new NotKept(
                        first,
                        new Interval(
                                0 - last.upper(), last.found().uses().get(first).upper()),
                        isCertain);
    }

    /** Returns whether every policy's weighted uses, which are at least minus {@code upper}, exceed the weighted limits. */
    private boolean provesAConflict(double[] weights, double upper) {
        if (!Double.isFinite(upper)) {
            return upper < 0;
        }
        return IntStream.range(0, limits.length)
                        .mapToObj(i -> new BigDecimal(weights[i]).multiply(new BigDecimal(limits[i])))
                        .reduce(new BigDecimal(upper), BigDecimal::add)
                        .signum()
                < 0;
    }

    /** Stays of finite length leave a little too much weight on the limits that a cycle helps to keep. */
    private boolean provesAConflictNear(double[] weights, Evaluated endless) {
        double[] eased = Stays.eased(weights, endless, 0x1p-16);
        try {
            return !Arrays.equals(eased, weights)
                    && provesAConflict(eased, solveForUses(eased, 0).upper());
        } catch (LimitProblem.Undefined cancelling) {
            return false;
        }
    }

    /** Drops each limit without which the rest still conflict (Chinneck and Dravnieks, ORSA Journal on Computing 3, 1991). */
    private NotKept fewest(NotKept conflict) {
        NotKept fewest = conflict;
        for (int dropped : conflict.limits) {
            List<Integer> rest =
                    fewest.limits.stream().filter(i -> i != dropped).toList();
            if (!rest.isEmpty() && rest.size() < fewest.limits.size() && !problem.isOutOfTime()) {
                fewest = conflict(rest)
                        .filter(smaller -> smaller.isCertain || !conflict.isCertain)
                        .orElse(fewest);
            }
        }
        // A single limit is refused with the best that can be had.
        return fewest.limits.size() == 1 && fewest.least.equals(Interval.ANY)
                ? conflict(fewest.limits)
                        .filter(alone -> alone.isCertain || !conflict.isCertain)
                        .orElse(fewest)
                : fewest;
    }

    /** Returns the best policy at the nearest prices that give finite totals, or null. Weights alone count as infinite prices. */
    private @Nullable Evaluated finiteNear(double[] wanted, boolean usesAlone) {
        for (double share : RETREATS) {
            double part = usesAlone ? (1 - share) / share * Math.sqrt(share) * problem.rewardMagnitude() : 1 - share;
            double[] tried = row(limits.length, i -> part * wanted[i] + (usesAlone ? 1 : share) * safePrices[i]);
            Evaluated found = problem.isOutOfTime() ? null : finiteAt(tried, 0);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private @Nullable Evaluated finiteAt(double[] tried, double slack) {
        Evaluated found = bestAt(tried, slack);
        return found != null && found.isFinite() ? found : null;
    }

    /** Returns the best policy at some prices, or null where a cycle leaves the total undefined. */
    @Nullable
    Evaluated bestAt(double[] tried, double slack) {
        try {
            Evaluated found = solve(tried, slack).found();
            if (found.isFinite() && positive(tried).size() == limits.length) {
                safePrices = row(limits.length, i -> tried[i] / 2 + safePrices[i] / 2);
            }
            return found;
        } catch (LimitProblem.Undefined cancelling) {
            return null;
        }
    }

    private void findMultipliers() {
        boolean loose = true;
        for (int round = 0; round < ROUNDS_PER_LIMIT * limits.length && !columns.isEmpty() && !isOver(); round++) {
            Optional<double[]> next = program().multipliers();
            if (next.isEmpty()) {
                return;
            }
            prices = next.get();
            fitUseGaps(prices);
            if (sharpenTheBest()) {
                continue;
            }
            double line = line();
            problem.report(ceiling - line);
            if (ceiling - line <= 4 * SHARE * gap) {
                return;
            }
            Predicate<Evaluated> gains = column ->
                    column.net(prices) + worth(prices) - line > Math.max(SHARE * gap / 4, column.width(prices) / 4);
            Evaluated found = bestAt(prices, loose ? slack(ceiling - line) : 0);
            boolean improves = (found != null && found.isFinite())
                    ? addIf(found, gains)
                    : new Stays(this, columns, column -> column.net(prices), gains).addsBelow(prices, found)
                            || addIf(finiteNear(prices, false), gains);
            if (!improves && !loose) {
                return;
            }
            loose &= improves;
        }
    }

    /** Narrows the uses of the columns that may be best at these prices, and returns whether any has halved. */
    private boolean sharpenTheBest() {
        double best = line() - worth(prices);
        boolean narrowed = false;
        for (int j = 0; j < columns.size(); j++) {
            Evaluated old = columns.get(j);
            double width = old.width(prices) - old.reward().width();
            if (width > 2 * SHARE * gap && old.net(prices) + width >= best && !blunt.get(j)) {
                columns.set(j, sharpened(old));
                blunt.set(j, columns.get(j).width(prices) - old.reward().width() > width / 2);
                narrowed |= !blunt.get(j);
            }
        }
        return narrowed;
    }

    /** A process that changes its policy meets states that the new one's long run lacks, and must not be held there. */
    private int[][] actions(Evaluated column, double rate) {
        int[][] own = column.policy().first();
        return rate == 0 ? own : returning.computeIfAbsent(own, problem::returning);
    }

    private Mixture mixture(double[] shares, double rate) {
        if (mixed.stream().allMatch(column -> column.policy().isSure())) {
            return problem.byFrequency(
                    mixed.stream().map(column -> actions(column, rate)).toList(), shares, rate);
        }
        List<Mixture> parts = mixed.stream()
                .map(Evaluated::policy)
                .map(own -> own.isSure() ? problem.byFrequency(own.policies(), own.shares(), 0) : own)
                .toList();
        return Mixture.joined(parts, shares);
    }

    /**
     * Mixes the policies' frequencies by the best shares that leave room to prove each limit. What a mixture's uses
     * then miss by is allowed for in the next try. Returns the last that kept the limits, or null.
     */
    private @Nullable Evaluated blend(double rate) {
        MasterProgram program = program();
        int count = limits.length;
        double[] margins = row(
                count,
                i -> Math.min(
                        program.room(i) / (2 * count),
                        Math.min(
                                4 * SHARE * gap / count / prices[i],
                                4 * Math.max(useGaps[i], NEAR * program.room(i)))));
        double[] aims = margins;
        Evaluated kept = null;
        for (int round = 0; round < MOST_BLENDS && (round == 0 || !isOver()); round++) {
            double[] shares = program.shares(aims).orElse(null);
            if (shares == null) {
                break;
            }
            int[] used =
                    IntStream.range(0, shares.length).filter(j -> shares[j] > 0).toArray();
            mixed = Arrays.stream(used).mapToObj(columns::get).toList();
            Evaluated found =
                    used.length == 1 ? mixed.get(0) : offer(mixture(row(used.length, k -> shares[used[k]]), rate));
            kept = keeps(found.uses()) ? found : kept;
            double[] before = aims;
            double caution = 1 << round;
            aims = row(
                    count,
                    i -> margins[i]
                            + found.uses().get(i).upper()
                            - limits[i]
                            - program.excess(i, shares)
                            + (found.uses().get(i).upper() > limits[i]
                                    ? caution * found.uses().get(i).width()
                                    : 0));
            double[] after = aims;
            if (!found.isFinite()
                    || (keeps(found.uses())
                            && IntStream.range(0, count)
                                    .allMatch(i -> prices[i] * (before[i] - after[i]) <= SHARE * gap))) {
                break;
            }
        }
        return kept;
    }
}
