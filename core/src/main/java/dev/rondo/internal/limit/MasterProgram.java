package dev.rondo.internal.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.linear.LinearConstraint;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.LinearObjectiveFunction;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.linear.PivotSelectionRule;
import org.hipparchus.optim.linear.Relationship;
import org.hipparchus.optim.linear.SimplexSolver;
import org.hipparchus.optim.nonlinear.scalar.GoalType;

/**
 * The small linear programs over the shares of some policies, its columns. They only steer a search, and give nothing
 * where the simplex method fails. Each row is scaled to 1, since that method's tolerances are absolute.
 */
final class MasterProgram {
    /** The finest tolerance is tried first. */
    private static final double[] TOLERANCES = {1e-13, 1e-11, 1e-9};

    /** A point that breaks a rule by more than so many tolerances is not believed. */
    private static final int MOST_ERROR = 1000;

    private static final int MOST_PIVOTS = 5000;
    private static final int ULPS = 10;

    private final int columns;

    /** By column, how much less it earns than the richest. */
    private final double[] losses;

    private final double lossScale;

    /** By limit and column, how far the use may be above the limit. */
    private final double[][] excess;

    private final double[] scales;

    MasterProgram(List<Evaluated> policies, double[] limits) {
        columns = policies.size();
        double[] rewards = row(columns, j -> policies.get(j).reward().middle());
        double richest = Arrays.stream(rewards).max().orElse(0);
        lossScale = scale(row(columns, j -> richest - rewards[j]));
        losses = row(columns, j -> (richest - rewards[j]) / lossScale);
        excess = new double[limits.length][];
        scales = new double[limits.length];
        for (int i = 0; i < limits.length; i++) {
            int limit = i;
            double[] above = row(columns, j -> policies.get(j).uses().get(limit).upper() - limits[limit]);
            scales[i] = scale(above);
            excess[i] = row(columns, j -> above[j] / scales[limit]);
        }
    }

    static double[] row(int length, IntToDoubleFunction entry) {
        return IntStream.range(0, length).mapToDouble(entry).toArray();
    }

    private static double scale(double[] row) {
        double largest = Arrays.stream(row).map(Math::abs).max().orElse(0);
        return largest > 0 ? Math.scalb(1.0, Math.getExponent(largest) + 1) : 1;
    }

    /** Returns the multipliers at which the best column is worth least: the dual of {@link #shares}. */
    Optional<double[]> multipliers() {
        int count = scales.length;
        List<LinearConstraint> rules = new ArrayList<>();
        for (int j = 0; j < columns; j++) {
            int column = j;
            rules.add(atMost(row(count + 1, i -> i == count ? 1 : -excess[i][column]), losses[j]));
        }
        return maximise(row(count + 1, i -> i == count ? 1 : 0), rules)
                .map(point -> row(count, i -> point[i] * lossScale / scales[i]));
    }

    /** Returns the weights of some limits under which the column that is least above them is furthest above. */
    Optional<double[]> weights(List<Integer> among) {
        int count = scales.length;
        List<LinearConstraint> rules = new ArrayList<>();
        for (int j = 0; j < columns; j++) {
            int column = j;
            // A game's payoffs may be shifted, and positive ones need no first phase.
            rules.add(atMost(row(count + 1, i -> i == count ? 1 : among.contains(i) ? -2 - excess[i][column] : 0), 0));
        }
        rules.add(atMost(row(count + 1, i -> i == count ? 0 : 1), 1));
        return maximise(row(count + 1, i -> i == count ? 1 : 0), rules)
                .map(point -> row(count, i -> among.contains(i) ? point[i] / scales[i] : 0));
    }

    /** Returns the shares that earn most while each use stays so far under its limit. */
    Optional<double[]> shares(double[] margins) {
        return cheapest(losses, margins);
    }

    /** Returns how far one use can be under its limit while the others keep theirs. */
    double room(int limit) {
        return cheapest(excess[limit], new double[scales.length])
                .map(shares -> Math.max(0, -excess(limit, shares)))
                .orElse(0.0);
    }

    /** Returns how far above a limit the use should be at some shares. */
    double excess(int limit, double[] shares) {
        return scales[limit]
                * Arrays.stream(row(columns, j -> shares[j] * excess[limit][j])).sum();
    }

    /** Every column gains, so the shares sum to 1 unless only zeros keep the margins. That spares a first phase. */
    private Optional<double[]> cheapest(double[] costs, double[] margins) {
        List<LinearConstraint> rules = new ArrayList<>();
        rules.add(atMost(row(columns, j -> 1), 1));
        for (int i = 0; i < scales.length; i++) {
            int limit = i;
            rules.add(atMost(row(columns, j -> excess[limit][j] + margins[limit] / scales[limit]), 0));
        }
        return maximise(row(columns, j -> 2 - costs[j]), rules)
                .filter(shares -> Arrays.stream(shares).sum() > 0.5);
    }

    private static LinearConstraint atMost(double[] row, double bound) {
        return new LinearConstraint(row, Relationship.LEQ, bound);
    }

    private static boolean holds(LinearConstraint rule, double[] point, double error) {
        double[] terms = row(point.length, k -> rule.getCoefficients().getEntry(k) * point[k]);
        return Arrays.stream(terms).sum() - rule.getValue()
                <= error * (1 + Arrays.stream(terms).map(Math::abs).sum());
    }

    private static Optional<double[]> maximise(double[] objective, List<LinearConstraint> rules) {
        for (double tolerance : TOLERANCES) {
            try {
                double[] point = new SimplexSolver(tolerance, ULPS, tolerance)
                        .optimize(
                                new MaxIter(MOST_PIVOTS),
                                new LinearObjectiveFunction(objective, 0),
                                new LinearConstraintSet(rules),
                                GoalType.MAXIMIZE,
                                PivotSelectionRule.BLAND,
                                new NonNegativeConstraint(true))
                        .getPoint();
                double[] clean = row(point.length, k -> point[k] > tolerance / 16 ? point[k] : 0);
                if (rules.stream().allMatch(rule -> holds(rule, clean, MOST_ERROR * tolerance))) {
                    return Optional.of(clean);
                }
            } catch (MathIllegalStateException ignored) {
                // A coarser tolerance may get through.
            }
        }
        return Optional.empty();
    }
}
