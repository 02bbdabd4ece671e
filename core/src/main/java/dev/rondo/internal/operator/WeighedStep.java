package dev.rondo.internal.operator;

import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.LinearisedStep;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;

/** One solver's sweeps of a phase under an operator, from its last layer to its first. */
public final class WeighedStep implements LinearisedStep {
    private static final int[] NO_POLICY = new int[0];

    /** What an outcome costs where it is weighed by itself, in terms of an expectation. */
    private static final int COST_PER_OUTCOME = 4;

    private final WeighedLayer[] layers;
    private final WeighedSlice[][] slices;
    private final LayerInput[] inputs;
    private final int[] policy;
    private final Team team;
    private final Team.Job sweeping = this::sweep;
    private final Team.Job following = this::follow;

    /** The last maximisation's result, and for each layer room for a change in its input. */
    private final double[] swept;

    private final double[][] moved;
    private final long work;
    private final long policyWork;

    /** Whether the policy comes from no maximisation, so that nature has yet to answer it. */
    private boolean isGiven = true;

    /** The pass in hand. */
    private int layer;

    private double[] output;
    private double factor;

    WeighedStep(WeighedPhase phase, int[] policy, Kernels kernels, Team team) {
        layers = phase.layers;
        this.policy = policy;
        this.team = team;
        swept = new double[policy.length];
        output = swept;
        slices = new WeighedSlice[layers.length][];
        inputs = new LayerInput[layers.length];
        moved = new double[layers.length][];
        long all = 0;
        long followed = 0;
        for (int i = 0; i < layers.length; i++) {
            WeighedLayer own = layers[i];
            LayerInput input = new LayerInput(
                    i + 1 < layers.length ? layers[i + 1].rows.size() : phase.successors, own.sharedAversion);
            inputs[i] = input;
            moved[i] = new double[input.values.length];
            slices[i] = own.ranges.stream()
                    .map(range -> new WeighedSlice(own, range, input, kernels))
                    .toArray(WeighedSlice[]::new);
            long terms = own.rows.entries() + own.rows.rows();
            boolean isPlain = own.cursor.nature == Weighing.Nature.EXPECTATION;
            all += isPlain ? 2 * terms : COST_PER_OUTCOME * terms;
            followed += isPlain || own.logit > 0 ? terms : (long) ((double) terms / own.rows.rows() * own.rows.size());
        }
        work = all;
        policyWork = followed;
    }

    @Override
    public boolean skips() {
        return false;
    }

    @Override
    public void maximise(double[] next, boolean zeros, double discount, double[] out, double clock, double horizon) {
        maximise(next, discount, out);
    }

    public void maximise(double[] next, double discount, double[] out) {
        isGiven = false;
        sweep(next, discount, out);
        System.arraycopy(out, 0, swept, 0, swept.length);
    }

    private void sweep(double[] next, double discount, double[] out) {
        int last = layers.length - 1;
        System.arraycopy(next, 0, inputs[last].values, 0, inputs[last].values.length);
        for (layer = last; layer >= 0; layer--) {
            inputs[layer].begin(layer == last ? discount : 1);
            output = layer == 0 ? out : inputs[layer - 1].values;
            team.run(sweeping, slices[layer].length);
        }
    }

    private void sweep(int piece, int member) {
        slices[layer][piece].sweep(output, layer == 0 ? policy : NO_POLICY, isGiven && layer == 0);
    }

    @Override
    public void follow(double[] next, double discount, boolean rewarded, double[] out) {
        if (isGiven) {
            sweep(next, discount, out);
            return;
        }
        int last = layers.length - 1;
        for (int node = 0; node < moved[last].length; node++) {
            moved[last][node] = rewarded ? next[node] - inputs[last].values[node] : next[node];
        }
        for (layer = last; layer >= 0; layer--) {
            factor = layer == last ? discount : 1;
            output = layer == 0 ? out : moved[layer - 1];
            team.run(following, slices[layer].length);
        }
        for (int state = 0; rewarded && state < swept.length; state++) {
            out[state] += swept[state];
        }
    }

    private void follow(int piece, int member) {
        slices[layer][piece].follow(moved[layer], factor, output);
    }

    @Override
    public void invalidate() {
        isGiven = true;
    }

    /** The derivative changes even where no best choice does. */
    @Override
    public long changes() {
        long changes = 0;
        for (WeighedSlice slice : slices[0]) {
            changes += slice.changes;
        }
        return Math.max(1, changes);
    }

    @Override
    public long lastWork() {
        return work;
    }

    @Override
    public long policyWork() {
        return policyWork;
    }

    private WeighedSlice slice(int index, int node) {
        return slices[index][layers[index].rangeOf(node)];
    }

    /** Returns the logarithm of a choice's chance under logit. */
    public double logChance(int state, int choice) {
        return slice(0, state).logChance(state, choice);
    }

    /** Returns nature's chances for a choice's outcomes, at the start of an array that the next call overwrites. */
    public double[] chances(int index, int node, int choice) {
        return slice(index, node).chances(node, choice);
    }

    @Override
    public double chance(int index, int node, int choice) {
        return slice(index, node).chance(node, choice);
    }

    @Override
    public void weights(int index, int node, int choice, double scale, Terms terms) {
        slice(index, node).weights(node, choice, scale, terms);
    }

    @Override
    public void weights(int index, int node, double scale, Terms terms) {
        slice(index, node).weights(node, scale, terms);
    }
}
