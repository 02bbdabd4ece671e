package dev.rondo.internal.ring;

import dev.rondo.internal.support.Rounding;
import org.jspecify.annotations.Nullable;

/** A decision layer and the chance layers after it. The discount applies once, after the last. */
public final class Phase {
    private final Layer[] layers;
    private final boolean timed;
    private long roundings;
    private double rewardCeiling;
    private boolean rewardsByChance;
    private double leastMass;
    private double greatestMass;
    private @Nullable RemoteRows remote;
    private @Nullable RowOperator operator;

    public Phase(Layer... layers) {
        this(true, layers);
    }

    /** Creates a phase whose rows other processes hold. */
    public Phase(RemoteRows remote, Layer... layers) {
        this(true, layers);
        this.remote = remote;
    }

    /** Creates a phase that counts as a step of time, or not, for average reward. */
    public Phase(boolean timed, Layer... layers) {
        this.layers = layers;
        this.timed = timed;
        summarise();
    }

    /** Returns the same rows under another operator than the best expectation. */
    public Phase under(RowOperator other) {
        Phase phase = new Phase(timed, layers);
        phase.operator = other;
        if (other.movesTheChanceOfEnding()) {
            phase.leastMass = 0;
            phase.greatestMass = 1;
        }
        return phase;
    }

    public @Nullable RowOperator operator() {
        return operator;
    }

    /** Reads the extremes of its layers, which change only where numbers are written in place. */
    public void summarise() {
        long count = 0;
        double ceiling = 0;
        boolean byChance = false;
        double least = 1;
        double greatest = 1;
        for (int i = 0; i < layers.length; i++) {

            count += layers[i].roundings();
            ceiling += layers[i].greatestReward();
            byChance |= i > 0 && layers[i].hasRewards();
            double error = Rounding.ofTerm(layers[i].roundings() + 2);
            least = layers[i].leastMass() == 1 ? least : least * layers[i].leastMass() * (1 - error);
            greatest = Math.min(1, greatest * layers[i].greatestMass() * (1 + error) + Rounding.UNDERFLOW);
        }
        roundings = count;
        rewardCeiling = ceiling;
        rewardsByChance = byChance;
        leastMass = least;
        greatestMass = greatest;
    }

    /** Returns {@link Rounding#ofSweep} for these layers, with further roundings per term from multiplying them out. */
    public double sweepError(double input, double output, long extraRoundings) {
        if (operator != null) {
            return operator.sweepError(input, output);
        }
        return rewardsByChance
                ? Rounding.ofSweepWithRewards(roundings + extraRoundings, rewardCeiling, input, output)
                : Rounding.ofSweep(roundings + extraRoundings, input, output);
    }

    /** Returns how many roundings can touch one term on its way through the layers. */
    public long roundings() {
        return roundings;
    }

    /** Returns a bound on the magnitude of what one step earns. */
    public double rewardMagnitude() {
        double sum = 0;
        for (Layer layer : layers) {
            sum += layer.rewardMagnitude();
        }
        return sum;
    }

    /** Returns the layers, the decision first. Not to be changed. */
    public Layer[] layers() {
        return layers;
    }

    public Layer decision() {
        return layers[0];
    }

    public @Nullable RemoteRows remote() {
        return remote;
    }

    /** Returns a phase of other layers, of which any that are elsewhere must be of this phase's model. */
    public Phase withLayers(Layer[] others) {
        return remote == null ? new Phase(timed, others) : remote.withLayers(others);
    }

    public Phase withDecision(Layer decision) {
        Layer[] others = layers.clone();
        others[0] = decision;
        return new Phase(timed, others);
    }

    public int size() {
        return layers[0].size();
    }

    public boolean isStaged() {
        return layers.length > 1;
    }

    public boolean isTimed() {
        return timed;
    }

    /** Returns a lower bound on the probability that the process goes on after any choice. */
    public double leastMass() {
        return leastMass;
    }

    /** Returns an upper bound on the probability that the process goes on after any choice. */
    public double greatestMass() {
        return greatestMass;
    }

    public long entries() {
        long sum = 0;
        for (Layer layer : layers) {
            sum += layer.entries();
        }
        return sum;
    }
}
