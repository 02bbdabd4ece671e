package dev.rondo.internal.reduce;

import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * Restates rows of rates or durations as steps of equal worth: by uniformisation (Jensen 1953), and for an average over
 * durations by Schweitzer's transformation (1971). docs/proofs.md counts the roundings.
 * After a random policy the rows with time are nodes, and those of one state share its clock.
 */
final class TimedRows {
    static final String OUT_OF_RANGE =
            "has numbers so far from the model's others that doubles cannot hold them in one unit of time";

    /** The most that a step may move. What stays is then large enough to be known to a small relative error. */
    private static final double MOST_MOVED = 0.75;

    /** The rounding of a row's sum would leave a smaller leak with hardly a digit. */
    private static final double LEAST_LEAK = 0x1p-40;

    private final TimedShape shape;
    private final Layer decisions;
    private final int timed;
    private final boolean hasRates;
    private final boolean average;
    private final boolean discounted;
    private final int firstNode;
    private final int endNode;
    private final Cursor row;
    private final BlockWriter writer;
    private final DoubleArrayList discounts = new DoubleArrayList();

    /** After a random policy: the state of each node, and each state's greatest rate of leaving and its mean duration. */
    private final int[] owners;

    private final double[] exitRates;
    private final double[] durations;
    private double fastest;
    private int state;
    private int mostRoundings;
    private int widest;

    /** Takes the rows with time, which may be those of a range of states, and the decisions that draw them, if they are others. */
    TimedRows(TimedShape shape, Layer rows, Layer decisions) {
        this.shape = shape;
        this.decisions = decisions;
        timed = shape.timed();
        hasRates = shape.hasRates();
        average = shape.average();
        discounted = shape.discounted();
        firstNode = rows.blocks()[0].first();
        endNode = firstNode + rows.size();
        row = new Cursor(rows);
        writer = new BlockWriter(timed == 0, null);
        owners = new int[timed == 0 ? 0 : rows.size()];
        exitRates = new double[timed == 0 ? 0 : shape.states()];
        durations = new double[exitRates.length];
        if (timed > 0) {
            readDraws();
        }
        for (int node = firstNode; (average || (timed > 0 && hasRates)) && node < endNode; node++) {
            for (int choice = 0, choices = seek(node); choice < choices; choice++) {
                double exit = exitRate(load(choice));
                fastest = Math.max(fastest, exit);
                if (timed > 0) {
                    exitRates[state] = Math.max(exitRates[state], exit);
                }
            }
        }
    }

    /** A node that no state draws, as behind a goal, counts for state 0, which it can only slow down. */
    private void readDraws() {
        Cursor draw = new Cursor(decisions);
        for (state = 0; state < shape.states(); state++) {
            draw.seek(state);
            draw.load(0);
            BigDecimal time = BigDecimal.ZERO;
            BigDecimal mass = BigDecimal.ZERO;
            for (int k = 0; k < draw.width(); k++) {
                owners[draw.target(k)] = state;
                if (average && !hasRates) {
                    row.seek(draw.target(k));
                    time = time.add(new BigDecimal(draw.weight(k)).multiply(meanDuration(given(0))));
                    mass = mass.add(new BigDecimal(draw.weight(k)));
                }
            }
            durations[state] = mass.signum() == 0
                    ? 0
                    : time.divide(mass, MathContext.DECIMAL128).doubleValue();
        }
    }

    private int seek(int node) {
        state = timed == 0 ? node : owners[node];
        return row.seek(node);
    }

    /** Returns, under the average, the greatest rate at which a choice leaves its state. */
    double fastest() {
        return fastest;
    }

    /** Returns the rows as steps, which under the average all take this time. */
    Layer steps(double timeStep) {
        writer.startAt(firstNode);
        for (int node = firstNode; node < endNode; node++) {
            for (int choice = 0, choices = seek(node); choice < choices; choice++) {
                discounts.clear();
                if (hasRates || average) {
                    writeUniformised(load(choice), timeStep);
                } else {
                    writeDiscounted(given(choice));
                }
            }
            writer.endState();
        }
        return new Layer(writer.finish(), Rounding.ofRow(widest) + 2L * mostRoundings);
    }

    /** A draw may have been given a reward of its own, which counts as that of each choice that it draws. */
    Layer draws() {
        return !decisions.hasRewards()
                ? decisions
                : decisions
                        .withRewards((own, choice, action, reward) -> {
                            state = own;
                            return inRange(
                                    reward,
                                    hasRates
                                            ? (average ? reward : reward * stepFor(exitRates[own]))
                                            : average ? reward / durations[own] : reward);
                        })
                        .withRewardsRounded(decisions.hasRoundedRewards() || (average && !hasRates));
    }

    /** A choice in continuous time, whose rates may each be off by some roundings. */
    private record Rates(DiscountedRow moves, double reward, int roundings) {}

    private DiscountedRow given(int choice) {
        row.load(choice);
        return row.asGiven();
    }

    private Rates load(int choice) {
        DiscountedRow given = given(choice);
        if (hasRates) {
            return new Rates(given, row.reward(), row.storedRoundings());
        }
        double duration = timed > 0 ? durations[state] : meanDuration(given).doubleValue();
        if (duration == 0) {
            throw fault("takes no time, and an average per unit of time needs every action to take some");
        }
        double[] rates = Arrays.stream(given.probabilities())
                .map(chance -> inRange(chance, chance / duration))
                .toArray();
        return new Rates(
                new DiscountedRow(given.targets(), rates, given.discounts(), given.durations(), false),
                inRange(row.reward(), row.reward() / duration),
                row.storedRoundings() + rates.length + 4);
    }

    /** Sums exactly where durations differ, so that the error does not grow with the row. */
    private static BigDecimal meanDuration(DiscountedRow given) {
        double[] times = given.durations();
        if (Arrays.stream(times).allMatch(duration -> duration == times[0])) {
            return new BigDecimal(times[0]);
        }
        BigDecimal time = BigDecimal.ZERO;
        BigDecimal mass = BigDecimal.ZERO;
        for (int k = 0; k < times.length; k++) {
            BigDecimal chance = new BigDecimal(given.probabilities()[k]);
            time = time.add(chance.multiply(new BigDecimal(times[k])));
            mass = mass.add(chance);
        }
        return time.divide(mass, MathContext.DECIMAL128);
    }

    private boolean changesNothing(DiscountedRow moves, int k) {
        return shape.isLast(timed) && moves.targets()[k] == state && moves.discounts()[k] == 1;
    }

    private double discountRate() {
        return discounted ? -Math.log(shape.discount()) : 0;
    }

    private double exitRate(Rates rates) {
        double exit = discountRate();
        for (int k = 0; k < rates.moves.targets().length; k++) {
            exit += changesNothing(rates.moves, k) ? 0 : rates.moves.probabilities()[k];
        }
        return inRange(exit, exit);
    }

    /** Only an average needs one clock. Elsewhere each choice has its own, so that fast ones do not slow the rest. */
    private void writeUniformised(Rates rates, double timeStep) {
        double exit = exitRate(rates);
        double step = average ? timeStep : stepFor(timed == 0 ? exit : exitRates[state]);
        DiscountedRow moves = rates.moves;
        double moved = step * discountRate();
        double lost = 0;
        for (int k = 0; k < moves.targets().length; k++) {
            if (!changesNothing(moves, k)) {
                double weight = inRange(1, step * moves.probabilities()[k]);
                add(moves.targets()[k], weight, moves.discounts()[k]);
                lost += Rounding.lostInSum(moved, weight);
                moved += weight;
            }
        }
        add(shape.wayTo(state, timed), 1 - moved - lost, 1);
        boolean leaks = discounted && addEnd(inRange(1, step * discountRate()));
        endRow(
                average ? rates.reward : inRange(rates.reward, step * rates.reward),
                leaks,
                exit == 0 ? 0 : 3 * (rates.roundings + (discounted ? 2 : 1)) + 3);
    }

    private void writeDiscounted(DiscountedRow given) {
        double ended = 0;
        for (int k = 0; k < given.targets().length; k++) {
            double chance = given.probabilities()[k];
            double duration = given.durations()[k];
            // A transition that underflowed to 0 would still be an edge of the graph.
            add(
                    given.targets()[k],
                    Math.max(Double.MIN_VALUE, chance * Math.pow(shape.discount(), duration)),
                    given.discounts()[k]);
            ended += duration == 0
                    ? 0
                    : Math.max(Double.MIN_VALUE, chance * -Math.expm1(duration * Math.log(shape.discount())));
        }
        boolean leaks = addEnd(ended);
        endRow(row.reward(), leaks || given.leaks(), given.targets().length + row.storedRoundings() + 8);
    }

    /** Adds the chance that the discount ends the process, and returns whether that is a leak. */
    private boolean addEnd(double chance) {
        if (!shape.hasEndState() && chance < LEAST_LEAK) {
            throw fault(
                    "takes no time, or too little beside the discount, for a cluster's sweeps to bound it; solve the model in one process");
        }
        if (shape.hasEndState() && chance > 0) {
            add(shape.wayTo(shape.states(), timed), chance, 1);
        }
        return !shape.hasEndState();
    }

    private void endRow(double reward, boolean leaks, int roundings) {
        mostRoundings = Math.max(mostRoundings, roundings);
        widest = Math.max(widest, writer.width());
        writer.setRoundings(roundings);
        // A rounded reward that underflowed has lost digits, which another unit of time would magnify.
        if (row.isRewardRounded()) {
            inRange(row.reward(), row.reward());
        }
        // The quotient of a choice's reward stands for a slightly other duration, which the nodes of one draw cannot
        // each have.
        writer.noteSum(reward, reward != 0 && (row.isRewardRounded() || (timed > 0 && average && !hasRates)), reward);
        boolean ends =
                discounts.doubleStream().anyMatch(own -> own < 1) && writer.fold(discounts.toDoubleArray(), leaks);
        writer.endRow(row.action(), reward, leaks || ends);
    }

    /** Returns a power of two, by which rates and rewards are multiplied without rounding. */
    static double stepFor(double exitRate) {
        double step = exitRate == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(exitRate) - 1);
        return step * exitRate > MOST_MOVED ? step / 2 : step;
    }

    private void add(int target, double weight, double ownDiscount) {
        writer.add(target, weight);
        discounts.add(ownDiscount);
    }

    /** Returns whether a number has overflowed or lost digits when it was scaled. */
    static boolean isOutOfRange(double number, double scaled) {
        return number != 0 && !(Math.abs(scaled) >= Double.MIN_NORMAL && Math.abs(scaled) <= Double.MAX_VALUE);
    }

    private double inRange(double number, double scaled) {
        if (isOutOfRange(number, scaled)) {
            throw fault(OUT_OF_RANGE);
        }
        return scaled;
    }

    private Fault fault(String reason) {
        return new Fault(0, state, "one of its actions " + reason);
    }
}
