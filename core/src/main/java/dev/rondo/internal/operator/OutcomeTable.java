package dev.rondo.internal.operator;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The outcomes of the choices of some consecutive nodes, in arrays. Immutable. */
final class OutcomeTable {
    private static final double[] NONE = new double[0];

    /** By choice: its first outcome, and then the end; and what it earns whatever happens. */
    final int[] firsts;

    final double[] own;

    /** By choice: the mass that nature gives out or, within an L1 distance, moves. */
    final double[] spare;

    final int[] targets;

    /** By outcome: the chance that it has before nature's move, and what it can gain. The latter is empty unless nature gives out mass. */
    final double[] bases;

    final double[] rooms;

    /** Empty where all are 0, and where all are 1. */
    final double[] rewards;

    final double[] factors;
    final int widest;
    final double roundings;
    final double rewardMagnitude;

    OutcomeTable(OutcomeCursor cursor, int from, int to) {
        IntArrayList starts = IntArrayList.of(0);
        IntArrayList successors = new IntArrayList();
        DoubleArrayList earned = new DoubleArrayList();
        DoubleArrayList masses = new DoubleArrayList();
        DoubleArrayList least = new DoubleArrayList();
        DoubleArrayList gains = new DoubleArrayList();
        DoubleArrayList amounts = new DoubleArrayList();
        DoubleArrayList discounts = new DoubleArrayList();
        int most = 0;
        double rounded = 0;
        for (int node = from; node < to; node++) {
            for (int choice = 0, choices = cursor.seek(node); choice < choices; choice++) {
                cursor.load(choice);
                earned.add(cursor.own);
                masses.add(addChances(cursor, least, gains));
                successors.addAll(cursor.targets);
                amounts.addAll(cursor.rewards);
                discounts.addAll(cursor.factors);
                starts.add(successors.size());
                most = Math.max(most, cursor.width());
                rounded = Math.max(rounded, cursor.roundings + 5.0 * cursor.width() + 8);
            }
        }
        firsts = starts.toIntArray();
        own = earned.toDoubleArray();
        spare = masses.toDoubleArray();
        targets = successors.toIntArray();
        bases = least.toDoubleArray();
        rooms = gains.toDoubleArray();
        double magnitude = 0;
        boolean discounted = false;
        for (int k = 0; k < targets.length; k++) {
            magnitude = Math.max(magnitude, Math.abs(amounts.getDouble(k)));
            discounted |= discounts.getDouble(k) != 1;
        }
        rewardMagnitude = magnitude;
        rewards = magnitude > 0 || discounted ? amounts.toDoubleArray() : NONE;
        factors = discounted ? discounts.toDoubleArray() : NONE;
        widest = most;
        roundings = rounded;
    }

    /** Returns the loaded row's spare mass. The worst share A of the outcomes is what the intervals from 0 to p / A leave. */
    private static double addChances(OutcomeCursor row, DoubleArrayList bases, DoubleArrayList rooms) {
        double spare = 1;
        switch (row.nature) {
            case INTERVALS -> {
                for (int k = 0; k < row.width(); k++) {
                    bases.add(row.lows.getDouble(k));
                    rooms.add(row.highs.getDouble(k) - row.lows.getDouble(k));
                    spare -= row.lows.getDouble(k);
                }
            }
            case CVAR -> {
                for (int k = 0; k < row.width(); k++) {
                    rooms.add(Math.min(1, row.chances.getDouble(k) / row.rule().amount()));
                }
            }
            default -> {
                bases.addAll(row.chances);
                spare = row.radius / 2;
            }
        }
        return Math.max(0, spare);
    }

    /** Returns an outcome's discount, the step's aside. */
    double factor(int outcome) {
        return factors.length == 0 ? 1 : factors[outcome];
    }

    /** Sets {@code x} (output) to what each outcome of a choice is worth, times a sign, and returns how many there are. */
    int worths(int choice, double[] next, double discount, double sign, double[] x) {
        int first = firsts[choice];
        int width = firsts[choice + 1] - first;
        if (rewards.length == 0) {
            double scale = sign * discount;
            for (int k = 0; k < width; k++) {
                x[k] = scale * next[targets[first + k]];
            }
            return width;
        }
        for (int k = 0; k < width; k++) {
            double factor = discount * factor(first + k);
            x[k] = sign * (rewards[first + k] + (factor == 0 ? 0 : factor * next[targets[first + k]]));
        }
        return width;
    }
}
