package dev.rondo.internal.exact;

import dev.rondo.internal.operator.OutcomeCursor;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One step of another operator in long decimal numbers, rounded against a claim: up with a side of 1, and down with -1. */
final class LongOperator {
    private static final int DIGITS = 60;

    /** What is allowed for the errors of those digits, as a share of the spread or the scale. */
    private static final BigDecimal DOUBT = new BigDecimal("1e-40");

    private final Problem problem;
    private final Ring ring;
    private final @Nullable Goal goal;
    private final boolean isChance;

    /** Whether any end but the goal is a miss, and whether that is an infinite gain and not a loss. */
    private final boolean mayMiss;

    final boolean missGains;

    /** Whether nature could change what is finite, and the signs of the numbers so far. */
    private final boolean isEndless;

    private final DoubleSummaryStatistics signs = new DoubleSummaryStatistics();
    private final Weighing.Applied weighing;
    private final Weighing rule;
    private final BigDecimal side;
    private final MathContext outwards;
    private final MathContext near = new MathContext(DIGITS);

    LongOperator(Problem problem, Weighing.Applied weighing, int side) {
        this.problem = problem;
        ring = problem.ring();
        goal = problem.objective().goal();
        isChance = problem.kind() == Objective.Kind.REACH;
        mayMiss = goal != null && !isChance;
        missGains = goal != null && mayMiss && goal.missGains(problem.dynamics());
        isEndless = (isChance || problem.kind() == Objective.Kind.TOTAL)
                && !problem.objective().isFinite();
        this.weighing = weighing;
        this.side = BigDecimal.valueOf(side);
        rule = weighing.rule();
        // Any double that is of ordinary size stays as it is, so a plateau does.
        outwards = new MathContext(20 * DIGITS, side > 0 ? RoundingMode.CEILING : RoundingMode.FLOOR);
    }

    /** Returns each state's worth under some choices, or under all if there are none. Null stands for a miss, or a successor without a finite bound. */
    @Nullable
    BigDecimal[] step(int phase, @Nullable BigDecimal[] next, @Nullable IntUnaryOperator given) {
        Phase rows = ring.phase(phase);
        @Nullable BigDecimal[] values = next;
        for (int layer = rows.layers().length - 1; layer >= 0; layer--) {
            OutcomeCursor row = OutcomeCursor.of(weighing, rows, phase, layer);
            boolean isLast = layer == rows.layers().length - 1;
            BigDecimal discount = new BigDecimal(isLast ? problem.objective().discount() : 1);
            IntPredicate arrival = target -> isLast && goal != null && goal.isReachedIn(ring.next(phase), target);
            int[] owners = weighing.outcomes().owners(rows, phase, layer);
            BitSet ends = goal == null ? new BitSet() : goal.ends(phase);
            @Nullable BigDecimal[] own = new BigDecimal[rows.layers()[layer].size()];
            for (int node = 0; node < own.length; node++) {
                if ((layer == 0 || owners.length > 0) && ends.get(layer == 0 ? node : owners[node])) {
                    own[node] = atTheEnd(phase, layer == 0 ? node : owners[node]);
                    continue;
                }
                List<@Nullable BigDecimal> worths = new ArrayList<>();
                for (int choice = 0, choices = row.seek(node); choice < choices; choice++) {
                    if (layer > 0 || given == null || given.applyAsInt(node) == choice) {
                        row.load(choice);
                        worths.add(worth(
                                row,
                                values,
                                discount,
                                arrival,
                                layer == weighing.outcomes().draws(phase) - 1));
                    }
                }
                List<BigDecimal> known =
                        worths.stream().filter(Objects::nonNull).toList();
                own[node] = known.isEmpty() || (missGains && known.size() < worths.size())
                        ? null
                        : combined(known).round(outwards);
            }
            values = own;
        }
        return values;
    }

    /** Returns what a state of the goal, or one to avoid, is worth. */
    @Nullable
    BigDecimal atTheEnd(int phase, int state) {
        boolean reached = goal != null && goal.isReachedIn(phase, state);
        return mayMiss && !reached ? null : BigDecimal.valueOf(isChance && reached ? problem.sign() : 0);
    }

    private void requireOneGraph(OutcomeCursor row, double own) {
        signs.accept(own);
        row.rewards.forEach(signs::accept);
        if (row.lows.doubleStream().anyMatch(low -> low == 0) || (signs.getMin() < 0 && signs.getMax() > 0)) {
            throw row.fault("a goal or a total needs intervals that do not start at 0, and numbers of one sign");
        }
    }

    private BigDecimal combined(List<BigDecimal> worths) {
        BigDecimal greatest = Collections.max(worths);
        if (rule.logit() == 0 || worths.size() == 1) {
            return greatest;
        }
        BigDecimal scale = new BigDecimal(rule.logit());
        BigDecimal sum = worths.stream()
                .map(worth -> LongFunctions.exp(worth.subtract(greatest).divide(scale, near), near))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return greatest.add(scale.multiply(LongFunctions.log(sum, near).add(side.multiply(DOUBT)), near));
    }

    private @Nullable BigDecimal worth(
            OutcomeCursor row, @Nullable BigDecimal[] next, BigDecimal discount, IntPredicate arrival, boolean draws) {
        double own = isChance ? 0 : row.own;
        if (isEndless) {
            requireOneGraph(row, own);
        }
        BigDecimal sign = BigDecimal.valueOf(rule.optimistic() ? -1 : 1);
        BigDecimal[] x = new BigDecimal[row.width()];

        for (int k = 0; k < x.length; k++) {
            boolean arrives = Double.compare(row.factors.getDouble(k), DiscountedRow.ARRIVES) == 0
                    && arrival.test(row.targets.getInt(k));
            double factor = arrives ? 1 : row.factors.getDouble(k);
            BigDecimal later = factor > 0 ? next[row.targets.getInt(k)] : mayMiss ? null : BigDecimal.ZERO;
            if (later == null) {
                return null;
            }
            x[k] = sign.multiply(exact(row.rewards, k)
                    .add(discount.multiply(new BigDecimal(factor)).multiply(later)));
        }
        BigDecimal least = Collections.min(Arrays.asList(x));
        Arrays.setAll(x, k -> x[k].subtract(least));
        BigDecimal spread = Collections.max(Arrays.asList(x));
        // The stored reward and chances may have been rounded. Where nature reads the chances, they are tilted instead.
        BigDecimal share = new BigDecimal(Rounding.UNIT * row.roundings);
        BigDecimal doubt = DOUBT.add(isTilted(row) ? BigDecimal.ZERO : share)
                .multiply(spread, near)
                .add(new BigDecimal(Rounding.UNIT * Math.abs(own)));
        BigDecimal worth = new BigDecimal(own)
                .add(sign.multiply(spread.signum() == 0 ? least : least.add(weighed(row, x, spread))));
        if (draws && rule.logit() > 0) {
            BigDecimal entropy = entropy(row);
            worth = worth.add(entropy.multiply(new BigDecimal(rule.logit()), near));
            doubt = doubt.add(share.add(DOUBT)
                    .multiply(entropy.add(BigDecimal.ONE))
                    .multiply(new BigDecimal(2 * rule.logit()), near));
        }
        return worth.add(side.multiply(doubt));
    }

    private static BigDecimal exact(DoubleArrayList numbers, int k) {
        return new BigDecimal(numbers.getDouble(k));
    }

    private static boolean isTilted(OutcomeCursor row) {
        return row.nature != Weighing.Nature.EXPECTATION && row.lows.equals(row.highs);
    }

    /**
     * Returns the distribution within the rounding of the stored one that is most against the claim. Every operator here rises when chance moves
     * to a greater worth, so it is the one whose every tail has gained all that it can.
     */
    private BigDecimal[] tilted(OutcomeCursor row, int[] order, MathContext digits) {
        BigDecimal[] chances = chances(row, digits);
        BigDecimal share =
                new BigDecimal(Rounding.UNIT * row.roundings).multiply(rule.optimistic() ? side.negate() : side);
        BigDecimal below = BigDecimal.ZERO;
        BigDecimal given = BigDecimal.ZERO;
        for (int i = 0; i < order.length && share.signum() != 0 && isTilted(row); i++) {
            below = below.add(chances[order[i]], digits).min(BigDecimal.ONE);
            BigDecimal lesser = below.multiply(BigDecimal.ONE.subtract(share));
            BigDecimal moved = lesser.divide(
                    lesser.add(BigDecimal.ONE.subtract(below).multiply(BigDecimal.ONE.add(share))), digits);
            chances[order[i]] = moved.subtract(given);
            given = moved;
        }
        return chances;
    }

    private BigDecimal[] chances(OutcomeCursor row, MathContext digits) {
        if (row.leaks) {
            BigDecimal[] exact =
                    row.chances.doubleStream().mapToObj(BigDecimal::new).toArray(BigDecimal[]::new);
            exact[exact.length - 1] =
                    Arrays.stream(exact).limit(exact.length - 1L).reduce(BigDecimal.ONE, BigDecimal::subtract);
            return exact;
        }
        BigDecimal mass = row.chances.doubleStream().mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
        return row.chances
                .doubleStream()
                .mapToObj(chance -> new BigDecimal(chance).divide(mass, digits))
                .toArray(BigDecimal[]::new);
    }

    private BigDecimal entropy(OutcomeCursor row) {
        return Arrays.stream(chances(row, near))
                .filter(chance -> chance.doubleValue() >= Double.MIN_NORMAL)
                .map(chance -> chance.multiply(LongFunctions.log(chance, near), near))
                .reduce(BigDecimal.ZERO, BigDecimal::subtract);
    }

    /** Takes worths whose least is 0, and returns what nature makes of them. */
    private BigDecimal weighed(OutcomeCursor row, BigDecimal[] x, BigDecimal spread) {
        int[] order = IntStream.range(0, x.length)
                .boxed()
                .sorted(Comparator.comparing(k -> x[k]))
                .mapToInt(k -> k)
                .toArray();
        if (row.nature == Weighing.Nature.AVERSION) {
            BigDecimal aversion = new BigDecimal(rule.amount());
            BigDecimal power = aversion.multiply(spread, near);
            MathContext digits = new MathContext(DIGITS + Math.max(0, power.scale() - power.precision()));
            BigDecimal[] chances = tilted(row, order, digits);
            BigDecimal sum = IntStream.range(0, x.length)
                    .mapToObj(k -> chances[k].multiply(
                            LongFunctions.exp(aversion.multiply(x[k], digits).negate(), digits), digits))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            return LongFunctions.log(sum, digits).negate().divide(aversion, near);
        }
        BigDecimal[] chances = tilted(row, order, near);
        BigDecimal[] rooms = new BigDecimal[x.length];

        Arrays.fill(rooms, BigDecimal.ZERO);
        if (row.nature == Weighing.Nature.INTERVALS && !row.lows.equals(row.highs)) {
            Arrays.setAll(chances, k -> exact(row.lows, k));
            Arrays.setAll(rooms, k -> exact(row.highs, k).subtract(chances[k]));
        } else if (row.nature == Weighing.Nature.CVAR) {
            Arrays.setAll(rooms, k -> chances[k].divide(new BigDecimal(rule.amount()), near));
            Arrays.fill(chances, BigDecimal.ZERO);
        } else if (row.nature == Weighing.Nature.L1) {
            BigDecimal moved = new BigDecimal(row.radius).divide(BigDecimal.valueOf(2));
            for (int i = x.length - 1; i > 0; i--) {
                BigDecimal taken = moved.min(chances[order[i]]);
                chances[order[i]] = chances[order[i]].subtract(taken);
                moved = moved.subtract(taken);
            }
        }
        BigDecimal left = Arrays.stream(chances)
                .reduce(BigDecimal.ONE, BigDecimal::subtract)
                .max(BigDecimal.ZERO);
        BigDecimal sum = BigDecimal.ZERO;
        for (int k : order) {
            BigDecimal given = left.min(rooms[k]);
            left = left.subtract(given);
            sum = sum.add(chances[k].add(given).multiply(x[k], near), near);
        }
        return sum;
    }
}
