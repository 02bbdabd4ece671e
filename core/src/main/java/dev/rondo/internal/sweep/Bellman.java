package dev.rondo.internal.sweep;

import dev.rondo.internal.prepare.Layouts;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.PhaseStep;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Range;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.IntUnaryOperator;

/** The operator {@code max (r + β P v)} of each phase of a ring, with the policy that it last chose. */
public final class Bellman {
    /** Sums of values beyond this could overflow. */
    private static final double LARGEST_VALUE = 1e305;

    private final Ring ring;
    private final Engine engine;
    private final double slack;
    private final int[][] policy;
    private final PhaseStep[] steps;
    private final SkipClock[] clocks;

    private final Range inputRange = new Range();
    private final Range[] outputRanges;

    /** The same process as the ring, in the stages that are swept. */
    private Ring swept;

    private boolean analysed;
    private double discount;

    /** Creates the operator; its maxima may fall short by {@code slack}. */
    public Bellman(Ring ring, Engine engine, double discount, double slack) {
        this.ring = ring;
        this.engine = engine;
        this.discount = discount;
        this.slack = slack;
        policy = ring.newPolicy();
        steps = new PhaseStep[ring.period()];
        clocks = new SkipClock[ring.period()];
        outputRanges = new Range[ring.period()];
        analysed = !engine.defersAnalysis();
        swept = ring;
        cut();
    }

    /** Analyses the rows of a lone solve, between two of its cycles, once it has proved long. */
    public void analyseIfLong() {
        if (!analysed && !engine.defersAnalysis()) {
            analysed = true;
            swept = Layouts.choose(ring, engine.team());
            cut();
        }
    }

    private void cut() {
        if (!ring.isRemote()) {
            cutLocally();
        }
        for (int c = 0; c < steps.length; c++) {
            RemoteRows remote = ring.phase(c).remote();
            steps[c] = remote == null
                    ? steps[c]
                    : remote.step(policy[c], !kernels().equals(Kernels.scalar()));
            clocks[c] = new SkipClock(
                    steps[c].skips() ? ring.size(ring.next(c)) : 0,
                    swept.phase(c).leastMass() < 1);
            outputRanges[c] = new Range();
        }
    }

    private void cutLocally() {
        Scratch[] scratch = new Scratch[engine.mostThreads()];
        DecisionSweep[] decisions = new DecisionSweep[steps.length];
        IdentityHashMap<Layer, ChanceSweep> shared = new IdentityHashMap<>();
        engine.team()
                .run(
                        (c, member) -> decisions[c] = new DecisionSweep(
                                swept.phase(c).decision(),
                                engine,
                                policy[c],
                                scratch,
                                DecisionSweep.mayBeWorthSkipping(swept.phase(c).decision(), slack > 0)),
                        ring.period(),
                        engine.team().size());
        int scratchLength = 0;
        int[] mostNodes = new int[2];
        double[][] between = new double[2][];
        for (int c = 0; c < ring.period(); c++) {
            Layer[] layers = swept.phase(c).layers();
            scratchLength = Math.max(scratchLength, decisions[c].scratchLength());
            ChanceSweep[] chances = new ChanceSweep[layers.length - 1];
            for (int i = 0; i < chances.length; i++) {
                chances[i] = shared.computeIfAbsent(
                        layers[i + 1], layer -> new ChanceSweep(layer, layer.rows(), engine, scratch));
                scratchLength = Math.max(scratchLength, chances[i].scratchLength());
                mostNodes[i % 2] = Math.max(mostNodes[i % 2], layers[i + 1].size());
            }
            steps[c] = new LocalStep(decisions[c], chances, between);
        }
        for (int member = 0; member < scratch.length; member++) {
            scratch[member] = new Scratch(scratchLength);
        }
        between[0] = new double[mostNodes[0]];
        between[1] = new double[mostNodes[1]];
    }

    /** Throws unless sweeps can go on from values of this magnitude. */
    public static void requireInRange(double magnitude) {
        if (!(magnitude <= LARGEST_VALUE)) {
            throw new Fault("the values are too large for doubles; scale the rewards down");
        }
    }

    public Ring ring() {
        return ring;
    }

    public Kernels kernels() {
        return engine.kernels();
    }

    public double discount() {
        return discount;
    }

    /** Returns how far a maximum may fall short, besides rounding. */
    public double slack() {
        return slack;
    }

    /** Returns each state's choice, counted within the state. */
    public int[][] policy() {
        return policy;
    }

    /** Sets the discount and forgets every earlier sweep. */
    public void restart(double newDiscount) {
        discount = newDiscount;
        for (int c = 0; c < clocks.length; c++) {
            Arrays.fill(policy[c], 0);
            clocks[c].reset();
            steps[c].invalidate();
        }
    }

    /** Sets one phase's policy, for {@link #follow}. */
    public void setPolicy(int phase, IntUnaryOperator choices) {
        Arrays.setAll(policy[phase], choices);
        clocks[phase].reset();
        steps[phase].invalidate();
    }

    /**
     * Maximises one phase, and returns a bound on the rounding error of every result.
     *
     * @param next (input) the values of the next phase
     * @param out (output) the values of this phase; not the same array
     */
    public double maximise(int phase, double[] next, double[] out) {
        return maximise(phase, next, magnitude(next), out);
    }

    private double maximise(int phase, double[] next, double input, double[] out) {
        SkipClock clock = clocks[phase];
        boolean skips = steps[phase].skips() && clock.advance(kernels(), next, discount);
        double horizon = skips ? clock.now() - Rounding.down(slack) : Double.POSITIVE_INFINITY;
        steps[phase].maximise(next, input == 0, discount, out, clock.now(), horizon);
        double error = roundingError(phase, input, out);
        clock.allowFor(error);
        return error;
    }

    /** Maximises a ring of one phase whose input is its last output, of a {@code known} magnitude, skipping the states that read no changed value. */
    public double maximiseAgain(double[] next, double known, double[] out, ChangedValues changed) {
        LocalStep step = (LocalStep) steps[0];
        step.readsAgain(changed);
        try {
            return maximise(0, next, known, out);
        } finally {
            step.readsAgain(null);
        }
    }

    /** Bounds the rounding error of the sweep of a phase that turned {@code next} into {@code out}. */
    public double roundingError(int phase, double[] next, double[] out) {
        return roundingError(phase, magnitude(next), out);
    }

    private double magnitude(double[] values) {
        kernels().extremes(values, inputRange.clear());
        return inputRange.magnitude();
    }

    private double roundingError(int phase, double input, double[] out) {
        kernels().extremes(out, outputRanges[phase].clear());
        requireInRange(outputRanges[phase].magnitude());
        return swept.phase(phase).sweepError(discount * input, outputRanges[phase].magnitude(), 0);
    }

    /** Returns the extremes of the values whose rounding error was last bounded for this phase. */
    public Range outputRange(int phase) {
        return outputRanges[phase];
    }

    /** Applies the policy in one phase; without rewards this is the operator's linear part. */
    public void follow(int phase, double[] next, boolean rewarded, double[] out) {
        steps[phase].follow(next, discount, rewarded, out);
    }

    /** Returns the share of the states whose choice the last cycle changed. */
    public double changedShare() {
        long changes = 0;
        for (PhaseStep step : steps) {
            changes += step.changes();
        }
        return (double) changes / ring.states();
    }

    /** Returns the cost, in terms, of the last maximising cycle. Counts, not timings, keep runs repeatable. */
    public long lastWork() {
        long work = 0;
        for (PhaseStep step : steps) {
            work += step.lastWork();
        }
        return work;
    }

    /** Returns the cost, in terms, of following the policy for a cycle. */
    public long policyWork() {
        long work = 0;
        for (PhaseStep step : steps) {
            work += step.policyWork();
        }
        return work;
    }
}
