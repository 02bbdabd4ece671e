package dev.rondo.testing;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/** A tiny bounded linear program in 80 digits, by the simplex method with Bland's rule and a price on broken rules. */
final class PreciseSimplex {
    private static final MathContext DIGITS = new MathContext(80);
    private static final BigDecimal NOISE = new BigDecimal("1e-24");
    private static final BigDecimal PENALTY = new BigDecimal("1e30");

    /** A row times the variables is at most the bound with a side of 1, at least it with -1, and equal to it with 0. */
    record Rule(double[] row, int side, double bound) {}

    private PreciseSimplex() {}

    /** Returns the greatest value over variables that are not negative, or minus infinity if the rules cannot be kept. */
    static double maximise(double[] objective, List<Rule> rules) {
        int count = rules.size();
        int artificial = objective.length + count;
        int last = artificial + count;
        BigDecimal[][] table = new BigDecimal[count + 1][last + 1];
        Arrays.stream(table).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
        int[] basis = new int[count];
        for (int j = 0; j < objective.length; j++) {
            table[count][j] = new BigDecimal(-objective[j]);
        }
        for (int i = 0; i < count; i++) {
            Rule rule = rules.get(i);
            int turn = rule.bound < 0 ? -1 : 1;
            for (int j = 0; j < objective.length; j++) {
                table[i][j] = new BigDecimal(turn * rule.row[j]);
            }
            table[i][objective.length + i] = BigDecimal.valueOf((long) turn * rule.side);
            table[i][last] = new BigDecimal(turn * rule.bound);
            basis[i] = artificial + i;
            table[i][basis[i]] = BigDecimal.ONE;
            table[count][basis[i]] = PENALTY;
            pivot(table, i, basis[i]);
        }
        for (int column = 0; column < artificial; column++) {
            if (table[count][column].add(NOISE).signum() < 0) {
                int row = leaving(table, basis, column);
                pivot(table, row, column);
                basis[row] = column;
                column = -1;
            }
        }
        double value = 0;
        for (int i = 0; i < count; i++) {
            if (basis[i] >= artificial && table[i][last].compareTo(NOISE) > 0) {
                return Double.NEGATIVE_INFINITY;
            }
            value += basis[i] < objective.length ? objective[basis[i]] * table[i][last].doubleValue() : 0;
        }
        return value;
    }

    private static int leaving(BigDecimal[][] table, int[] basis, int column) {
        int best = -1;
        BigDecimal least = null;
        for (int i = 0; i < basis.length; i++) {
            if (table[i][column].compareTo(NOISE) > 0) {
                BigDecimal ratio = table[i][table[i].length - 1].divide(table[i][column], DIGITS);
                if (best < 0 || ratio.compareTo(least) < 0 || (ratio.compareTo(least) == 0 && basis[i] < basis[best])) {
                    best = i;
                    least = ratio;
                }
            }
        }
        return best;
    }

    /** Makes one entry 1, and the rest of its column 0. */
    static void pivot(BigDecimal[][] table, int row, int column) {
        BigDecimal[] own = table[row];
        BigDecimal inverse = BigDecimal.ONE.divide(own[column], DIGITS).stripTrailingZeros();
        Arrays.setAll(
                own,
                j -> j == column
                        ? BigDecimal.ONE
                        : own[j].signum() == 0 ? BigDecimal.ZERO : own[j].multiply(inverse, DIGITS));
        for (int i = 0; i < table.length; i++) {
            BigDecimal factor = table[i][column];
            for (int j = 0; i != row && factor.signum() != 0 && j < own.length; j++) {
                table[i][j] =
                        own[j].signum() == 0 ? table[i][j] : table[i][j].subtract(factor.multiply(own[j]), DIGITS);
            }
        }
    }
}
