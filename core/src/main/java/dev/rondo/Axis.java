package dev.rondo;

import dev.rondo.internal.support.Memory;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One named dimension of a {@link Grid} of states. Its values are at <em>levels</em>, counted from 0. Immutable.
 *
 * <pre>{@code
 * Axis charge = Axis.continuous("charge", 0, 10, 101);       // 0, 0.1, ..., 10
 * Axis price = Axis.rouwenhorst("price", 7, 30, 0.85, 4);    // follows its own Markov chain
 * }</pre>
 */
public final class Axis {
    /** A value within this share of an interval from a point is on it. */
    static final double ON_A_POINT = 1e-12;

    private static final MathContext SHOWN = new MathContext(6);

    /** What an axis's values are. */
    public enum Kind {
        /** Consecutive whole numbers. */
        INTEGER,
        /** Names, whose values are their levels. */
        CATEGORICAL,
        /** Real numbers, between which transitions are interpolated. */
        CONTINUOUS
    }

    private final String name;
    private final Kind kind;
    private final int size;
    private final int first;

    /** The points of a continuous axis, and the names on it or on a categorical one. */
    final double[] points;

    private final List<String> labels;

    /** Empty unless the axis follows a chain. */
    final double[][] chain;

    private Axis(String name, Kind kind, int size, int first, double[] points, List<String> labels, double[][] chain) {
        this.name = name;
        this.kind = kind;
        this.size = size;
        this.first = first;
        this.points = points;
        this.labels = labels;
        this.chain = chain;
        require(!name.isBlank(), "an axis needs a name");
    }

    private static void require(boolean holds, String reason) {
        if (!holds) {
            throw new IllegalArgumentException(reason);
        }
    }

    /**
     * {@return the axis of the whole numbers in a range, both ends included}
     *
     * @param name what the axis is called
     * @param from the first value
     * @param to the last value
     * @throws IllegalArgumentException if the range is empty
     */
    public static Axis integer(String name, int from, int to) {
        require(
                from <= to && (long) to - from < Memory.LONGEST_ARRAY,
                "the axis " + name + " cannot run from " + from + " to " + to);
        return new Axis(name, Kind.INTEGER, to - from + 1, from, new double[0], List.of(), new double[0][]);
    }

    /**
     * {@return an axis of names}
     *
     * @param name what the axis is called
     * @param labels the name of each value
     * @throws IllegalArgumentException if there is no label, or one is given twice
     */
    public static Axis categorical(String name, String... labels) {
        require(
                labels.length > 0 && new HashSet<>(List.of(labels)).size() == labels.length,
                "the axis " + name + " needs labels that all differ");
        return new Axis(name, Kind.CATEGORICAL, labels.length, 0, new double[0], List.of(labels), new double[0][]);
    }

    /**
     * {@return an axis of evenly spaced points, both ends included}
     *
     * @param name what the axis is called
     * @param from the first value
     * @param to the last value
     * @param points the number of points, at least 2
     * @throws IllegalArgumentException if the points are not finite and ascending
     */
    public static Axis continuous(String name, double from, double to, int points) {
        require(points >= 2, "the axis " + name + " needs at least 2 points, not " + points);
        double[] values = new double[points];
        for (int level = 0; level < points; level++) {
            values[level] = level == points - 1 ? to : from + (to - from) * level / (points - 1);
        }
        return continuous(name, values);
    }

    /**
     * {@return an axis of points that need not be evenly spaced}
     *
     * @param name what the axis is called
     * @param points the grid points in ascending order, which are copied
     * @throws IllegalArgumentException if the points are not finite and ascending
     */
    public static Axis continuous(String name, double[] points) {
        double[] values = points.clone();
        require(values.length > 0, "the axis " + name + " needs a point");
        for (int level = 0; level < values.length; level++) {
            require(
                    Double.isFinite(values[level]) && (level == 0 || values[level] > values[level - 1]),
                    "the points of the axis " + name + " must be finite and ascending");
        }
        List<String> labels = names(values, SHOWN);
        return new Axis(
                name,
                Kind.CONTINUOUS,
                values.length,
                0,
                values,
                new HashSet<>(labels).size() == values.length ? labels : names(values, MathContext.UNLIMITED),
                new double[0][]);
    }

    private static List<String> names(double[] values, MathContext digits) {
        return Arrays.stream(values)
                .mapToObj(value -> BigDecimal.valueOf(value).round(digits).stripTrailingZeros())
                .map(value -> value.scale() > 20 ? value.toString() : value.toPlainString())
                .toList();
    }

    /**
     * {@return an axis that follows Tauchen's (1986) chain for {@code x' = mean + ρ (x - mean) + σ e}, where e is
     * standard normal: each point gets the chance of the values nearest to it}
     *
     * @param name what the axis is called
     * @param points the number of grid points, at least 2
     * @param mean the long-run mean
     * @param persistence ρ, above -1 and below 1
     * @param deviation σ, the standard deviation of one step's shock
     * @param width how many long-run standard deviations the points span on each side; 3 is usual
     * @throws IllegalArgumentException if a parameter is out of range
     */
    public static Axis tauchen(
            String name, int points, double mean, double persistence, double deviation, double width) {
        Axis axis = around(name, points, mean, persistence, deviation, width);
        double[][] chain = new double[points][];
        for (int level = 0; level < points; level++) {
            chain[level] = Chances.nearest(axis.points, mean + persistence * (axis.points[level] - mean), deviation);
        }
        return axis.following(chain);
    }

    /**
     * {@return an axis that follows Rouwenhorst's (1995) chain for the process of {@link #tauchen}} It has that
     * process's mean, variance and persistence exactly, and so is the better one where ρ is near 1.
     *
     * @param name what the axis is called
     * @param points the number of grid points, at least 2
     * @param mean the long-run mean
     * @param persistence ρ, above -1 and below 1
     * @param deviation σ, the standard deviation of one step's shock
     * @throws IllegalArgumentException if a parameter is out of range
     */
    public static Axis rouwenhorst(String name, int points, double mean, double persistence, double deviation) {
        Axis axis = around(name, points, mean, persistence, deviation, Math.sqrt(points - 1.0));
        double keeps = (1 + persistence) / 2;
        double[][] chain = new double[points][points];
        // A level counts the switches that are on, and each switch keeps its position with the same chance.
        for (int on = 0; on < points; on++) {
            double[] stay = Chances.binomial(on, keeps);
            double[] turn = Chances.binomial(points - 1 - on, 1 - keeps);
            for (int i = 0; i < stay.length; i++) {
                for (int j = 0; j < turn.length; j++) {
                    chain[on][i + j] += stay[i] * turn[j];
                }
            }
        }
        return axis.following(chain);
    }

    private static Axis around(
            String name, int points, double mean, double persistence, double deviation, double width) {
        require(
                Math.abs(persistence) < 1 && deviation > 0 && width > 0,
                "the axis " + name + " needs a persistence between -1 and 1, and a positive deviation and width");
        double reach = width * deviation / Math.sqrt(1 - persistence * persistence);
        return continuous(name, mean - reach, mean + reach, points);
    }

    /**
     * {@return this axis following a Markov chain of its own, whatever the action} A grid makes that chain a stage.
     *
     * @param chances a row for each level with the chance of each next one; copied
     * @throws IllegalArgumentException if the matrix is not square, of this size
     */
    public Axis following(double[][] chances) {
        require(
                chances.length == size && Arrays.stream(chances).allMatch(row -> row.length == size),
                "the chain of the axis " + name + " must be " + size + " by " + size);
        return new Axis(
                name,
                kind,
                size,
                first,
                points,
                labels,
                Arrays.stream(chances).map(double[]::clone).toArray(double[][]::new));
    }

    /**
     * {@return this axis following the chain that an observed series gives: each level leads where it was seen to lead, as
     * often} On a continuous axis any number counts for the nearest point, even beyond the ends. Bounds then hold for that estimate.
     *
     * @param series values of this axis, one for each step in order; NaN marks a gap, across which no step is counted
     * @throws IllegalArgumentException if a value is not on an axis of another kind, or the series never leaves from some level
     */
    public Axis followingSeries(double... series) {
        double[][] counts = new double[size][size];
        int before = -1;
        for (double value : series) {
            int level = Double.isNaN(value) ? -1 : below(value);
            level += level >= 0 && share(level, value) > 0.5 ? 1 : 0;
            if (before >= 0 && level >= 0) {
                counts[before][level]++;
            }
            before = level;
        }
        for (int level = 0; level < size; level++) {
            double[] row = counts[level];
            double seen = Arrays.stream(row).sum();
            require(
                    seen > 0,
                    "the series has no step from " + name + " = " + label(level)
                            + "; use fewer levels, or a longer series");
            Arrays.setAll(row, next -> row[next] / seen);
        }
        return following(counts);
    }

    /** {@return the axis's name} */
    public String name() {
        return name;
    }

    /** {@return what its values are} */
    public Kind kind() {
        return kind;
    }

    /** {@return the number of levels} */
    public int size() {
        return size;
    }

    /**
     * {@return the value at a level}
     *
     * @param level the place on the axis, counted from 0
     */
    public double value(int level) {
        return kind == Kind.CONTINUOUS ? points[level] : first + Objects.checkIndex(level, size);
    }

    /**
     * {@return the name of a level}
     *
     * @param level the place on the axis, counted from 0
     */
    public String label(int level) {
        return kind == Kind.INTEGER ? Integer.toString(first + Objects.checkIndex(level, size)) : labels.get(level);
    }

    /**
     * {@return the level that has a name}
     *
     * @param label the name of a value
     * @throws IllegalArgumentException if no value has this name
     */
    public int level(String label) {
        return IntStream.range(0, size)
                .filter(level -> label(level).equals(label))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the axis " + name + " has no '" + label + "'"));
    }

    /** Returns the last level whose value is at most this one, or the first; any value but a continuous one must be on the axis. */
    int below(double value) {
        if (kind != Kind.CONTINUOUS || Double.isNaN(value)) {
            if (!(value >= first && value <= first + (size - 1.0) && value == Math.rint(value))) {
                throw new IllegalArgumentException(value + " is not on the axis " + name + ", which runs from "
                        + label(0) + " to " + label(size - 1));
            }
            return (int) (value - first);
        }
        if (value < points[0] || value > points[size - 1]) {
            return value < points[0] ? 0 : size - 1;
        }
        int found = Arrays.binarySearch(points, value);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    /** Returns how far a value lies from a level towards the next, from 0 to 1. What is within rounding of a point is on it. */
    double share(int below, double value) {
        double share = kind != Kind.CONTINUOUS || below == size - 1
                ? 0
                : (value - points[below]) / (points[below + 1] - points[below]);
        return share < ON_A_POINT ? 0 : share > 1 - ON_A_POINT ? 1 : share;
    }

    @Override
    public String toString() {
        return name;
    }
}
