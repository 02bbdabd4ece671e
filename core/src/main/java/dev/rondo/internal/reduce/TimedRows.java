package dev.rondo.internal.reduce;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Restates rows of rates or durations as steps of equal worth: by uniformisation (Jensen 1953), and for an average over
 * durations by Schweitzer's transformation (1971). docs/proofs.md counts the roundings.
 *
 * <p>Later stages get one more node for each state, through which a step that stays where it is passes untouched.
 * After a random policy the rows with time are nodes, and those of one state share its clock.
 */
final class TimedRows {
    /** The most that a step may move. What stays is then large enough to be known to a small relative error. */
    private static final double MOST_MOVED = 0.75;

    private final Layer[] layers;
    private final int timed;
    private final int states;
    private final boolean hasRates;
    private final boolean average;
    private final boolean discounted;
    private final double discount;
    private final Cursor row;
    private final BlockWriter writer;
    private final DoubleArrayList discounts = new DoubleArrayList();

    /** After a random policy: the state of each node, and each state's greatest rate of leaving and its mean duration. */
    private final int[] owners;

    private final double[] exitRates;
    private final double[] durations;
    private final double timeStep;
    private int state;
    private int mostRoundings;
    private int widest;

    TimedRows(Dynamics dynamics, Objective objective) {
        layers = dynamics.ring().phase(0).layers();
        timed = dynamics.timedLayer();
        states = layers[0].size();
        hasRates = dynamics.clock() == Clock.RATES;
        average = objective.kind() == Objective.Kind.AVERAGE;
        discounted = objective.kind() == Objective.Kind.DISCOUNTED;
        discount = objective.discount();
        row = new Cursor(layers[timed]);
        writer = new BlockWriter(timed == 0, null);
        owners = new int[timed == 0 ? 0 : layers[timed].size()];
        exitRates = new double[timed == 0 ? 0 : states];
        durations = new double[exitRates.length];
        if (timed > 0) {
            readDraws();
        }
        double fastest = 0;
        for (int node = 0; (average || (timed > 0 && hasRates)) && node < layers[timed].size(); node++) {
            for (int choice = 0, choices = seek(node); choice < choices; choice++) {
                double exit = exitRate(load(choice));
                fastest = Math.max(fastest, exit);
                if (timed > 0) {
                    exitRates[state] = Math.max(exitRates[state], exit);
                }
            }
        }
        timeStep = average ? stepFor(fastest) : 1;
    }

    /** A node that no state draws, as behind a goal, counts for state 0, which it can only slow down. */
    private void readDraws() {
        Cursor draw = new Cursor(layers[0]);
        for (state = 0; state < states; state++) {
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

    /** Returns the time that every step takes under the average, and otherwise 1. */
    double timeStep() {
        return timeStep;
    }

    /** Returns the steps. Under a discount they have one more state, the last, in which the discount ends the process. */
    Ring ring() {
        Layer[] steps = layers.clone();
        if (hasRates || average || discounted) {
            steps[timed] = timedLayer();
            steps[0] = timed == 0 ? steps[0] : draws();
            for (int i = timed + 1; i < layers.length; i++) {
                steps[i] = laterStage(i);
            }
            steps[0] = discounted ? withTheEnd(steps[0]) : steps[0];
        }
        return new Ring(List.of(new Phase(steps)));
    }

    private Layer timedLayer() {
        for (int node = 0; node < layers[timed].size(); node++) {
            for (int choice = 0, choices = seek(node); choice < choices; choice++) {
                discounts.clear();
                if (hasRates || average) {
                    writeUniformised(load(choice));
                } else {
                    writeDiscounted(given(choice));
                }
            }
            writer.endState();
        }
        return new Layer(writer.finish(), Rounding.ofRow(widest) + 2L * mostRoundings);
    }

    /** A draw may have been given a reward of its own, which counts as that of each choice that it draws. */
    private Layer draws() {
        return !layers[0].hasRewards()
                ? layers[0]
                : layers[0]
                        .withRewards((own, choice, action, reward) -> {
                            state = own;
                            return inRange(
                                    reward,
                                    hasRates
                                            ? (average ? reward : reward * stepFor(exitRates[own]))
                                            : average ? reward / durations[own] : reward);
                        })
                        .withRewardsRounded(layers[0].hasRoundedRewards() || (average && !hasRates));
    }

    /** A node's reward is earned once for each transition, and under the average a step's reward is per unit of time. */
    private Layer laterStage(int index) {
        Layer stage = layers[index];
        if (stage.hasRewards() && discounted && !hasRates) {
            throw new Fault(
                    "with durations and a discount a stage can have no reward, since its nodes come after the duration and a step's reward before it; give that reward to the choice's transitions");
        }
        state = Fault.NOWHERE;
        Layer scaled = average && stage.hasRewards()
                ? stage.withRewards((node, choice, action, reward) -> inRange(reward, reward / timeStep))
                : stage;
        BlockWriter passing = new BlockWriter(false, null);
        passing.startAt(stage.size());
        for (int own = 0; own < states + (discounted ? 1 : 0); own++) {
            passing.add(wayTo(own, index), 1);
            passing.endRow(0, 0, false);
            passing.endState();
        }
        return joined(scaled, passing);
    }

    private Layer withTheEnd(Layer decisions) {
        BlockWriter end = new BlockWriter(true, null);
        end.startAt(states);
        end.endRow(0, 0, true);
        end.endState();
        return joined(decisions, end);
    }

    private static Layer joined(Layer layer, BlockWriter more) {
        List<Block> blocks = new ArrayList<>(List.of(layer.blocks()));
        blocks.addAll(more.finish());
        return new Layer(blocks, layer.roundings());
    }

    /** Returns the target by which a row of a layer gets straight to a state. */
    private int wayTo(int target, int layer) {
        return layer + 1 < layers.length ? layers[layer + 1].size() + target : target;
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
        return timed + 1 == layers.length && moves.targets()[k] == state && moves.discounts()[k] == 1;
    }

    private double discountRate() {
        return discounted ? -Math.log(discount) : 0;
    }

    private double exitRate(Rates rates) {
        double exit = discountRate();
        for (int k = 0; k < rates.moves.targets().length; k++) {
            exit += changesNothing(rates.moves, k) ? 0 : rates.moves.probabilities()[k];
        }
        return inRange(exit, exit);
    }

    /** Only an average needs one clock. Elsewhere each choice has its own, so that fast ones do not slow the rest. */
    private void writeUniformised(Rates rates) {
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
        add(wayTo(state, timed), 1 - moved - lost, 1);
        if (discounted) {
            add(wayTo(states, timed), inRange(1, step * discountRate()), 1);
        }
        endRow(
                average ? rates.reward : inRange(rates.reward, step * rates.reward),
                false,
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
                    Math.max(Double.MIN_VALUE, chance * Math.pow(discount, duration)),
                    given.discounts()[k]);
            ended +=
                    duration == 0 ? 0 : Math.max(Double.MIN_VALUE, chance * -Math.expm1(duration * Math.log(discount)));
        }
        if (ended > 0) {
            add(wayTo(states, timed), ended, 1);
        }
        endRow(row.reward(), given.leaks(), given.targets().length + row.storedRoundings() + 8);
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
    private static double stepFor(double exitRate) {
        double step = exitRate == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(exitRate) - 1);
        return step * exitRate > MOST_MOVED ? step / 2 : step;
    }

    private void add(int target, double weight, double ownDiscount) {
        writer.add(target, weight);
        discounts.add(ownDiscount);
    }

    /** Returns what a number was scaled to, unless that has overflowed or lost digits. */
    private double inRange(double number, double scaled) {
        if (number != 0 && !(Math.abs(scaled) >= Double.MIN_NORMAL && Math.abs(scaled) <= Double.MAX_VALUE)) {
            throw fault("has numbers so far from the model's others that doubles cannot hold them in one unit of time");
        }
        return scaled;
    }

    private Fault fault(String reason) {
        return state == Fault.NOWHERE
                ? new Fault("a stage " + reason)
                : new Fault(0, state, "one of its actions " + reason);
    }
}
