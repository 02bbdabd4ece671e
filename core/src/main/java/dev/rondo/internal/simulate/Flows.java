package dev.rondo.internal.simulate;

import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;

/** Moves a distribution one step on through a policy's own rows, in each phase. A long-run distribution must then be what it was. */
final class Flows {
    /** An elimination keeps nearly all digits of every share, down to those that are lost to underflow. */
    private static final double AGREEMENT = 1e-9;

    private static final double NEGLIGIBLE = 1e-100;

    private final Ring ring;
    private boolean balance = true;
    private double earned;

    Flows(Ring ring, int[][] policy, double[][] shares) {
        this.ring = ring;
        for (int phase = ring.leadIn(); phase < ring.period(); phase++) {
            Layer[] layers = ring.phase(phase).layers();
            double[] expected = shares[ring.next(phase)];
            double[] mass = shares[phase];
            for (int i = 0; i < layers.length; i++) {
                mass = move(
                        mass,
                        layers[i],
                        i == 0 ? policy[phase] : new int[mass.length],
                        i + 1 < layers.length ? layers[i + 1].size() : expected.length);
            }
            for (int state = 0; state < mass.length; state++) {
                balance &= Math.abs(mass[state] - expected[state]) <= AGREEMENT * expected[state] + NEGLIGIBLE;
            }
        }
    }

    private double[] move(double[] mass, Layer layer, int[] choices, int targets) {
        double[] moved = new double[targets];
        Cursor row = new Cursor(layer);
        for (int state = 0; state < mass.length; state++) {
            if (mass[state] > 0) {
                row.seek(state);
                row.load(choices[state]);
                earned += mass[state] * row.reward();
                for (int k = 0; k < row.width(); k++) {
                    moved[row.target(k)] += mass[state] * row.weight(k);
                }
            }
        }
        return moved;
    }

    /** Returns whether as much flows into each state as its share. */
    boolean balance() {
        return balance;
    }

    /** Returns the reward in a step. */
    double gain() {
        return earned / ring.steps();
    }
}
