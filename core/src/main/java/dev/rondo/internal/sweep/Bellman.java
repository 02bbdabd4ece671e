package dev.rondo.internal.sweep;

import dev.rondo.internal.prepare.Compaction;
import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.ring.LinearisedStep;
import dev.rondo.internal.ring.PhaseStep;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.RowOperator;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.support.Route;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The operator {@code max (r + β P v)} of each phase of a ring, with the policy that it last chose. */
public final class Bellman {
    /** Sums of values beyond this could overflow. */
    private static final double LARGEST_VALUE = 1e305;

    private Ring ring;
    private final Engine engine;
    private final double slack;
    private final boolean revisits;
    private final int[][] policy;
    private final PhaseStep[] steps;
    private final SkipClock[] clocks;

    private final SkipClock unused = new SkipClock(0, false);
    private final Range[] outputRanges;
    private final double[] errors;
    private final Spans spans;
    private final LayoutRule layoutRule = new LayoutRule();
    private final RangeScan scan;
    private final Spans.Task scanning = this::scan;
    private final Spans.Task forgetting = this::forget;
    private double[] scanned = RangeScan.NOTHING;

    /** The same process as the ring, in the stages that are swept. */
    private Ring swept;

    private @Nullable Ring own;
    private LocalSteps local;
    private boolean analysed;
    private double discount;

    /** Creates the operator; its maxima may fall short by {@code slack}. */
    public Bellman(Ring ring, Engine engine, double discount, double slack) {
        this(ring, engine, discount, slack, true);
    }

    /** Creates an operator that skips no choice unless it {@code revisits} its phases. */
    public Bellman(Ring ring, Engine engine, double discount, double slack, boolean revisits) {
        this.revisits = revisits;
        this.ring = ring;
        this.engine = engine;
        this.discount = discount;
        this.slack = slack;
        policy = ring.newPolicy();
        steps = new PhaseStep[ring.period()];
        clocks = new SkipClock[ring.period()];
        outputRanges = new Range[ring.period()];
        errors = new double[ring.period()];
        spans = new Spans(ring.sizes());
        scan = new RangeScan(engine);
        analysed = !engine.defersAnalysis() || ring.phase(0).operator() != null;
        local = new LocalSteps(engine, policy, scan, revisits);
        swept = ring;
        cut();
    }

    /** Lays out the rows of a lone solve, between two of its cycles, if {@link LayoutRule#pays}; and returns whether it did. */
    public boolean layOutIfItPays(double timesMore, double foresight, Route route) {
        boolean pays =
                !analysed && (!engine.defersAnalysis() || layoutRule.pays(ring, engine.work(), timesMore, foresight));
        if (pays) {
            Route.Leg outer = route.enter(Route.Leg.LAYOUT);
            analysed = true;
            engine.stopDeferring();
            local = new LocalSteps(engine, policy, scan, revisits);
            swept = LayoutChooser.choose(ownRing(), engine.team());
            cut();
            route.noteLayout(LayoutChooser.describe(ring, swept));
            route.enter(outer);
        }
        return pays;
    }

    /** Turns to a ring with the same states, keeping the workspace and the analysis of the rows that are the same. */
    public void rebind(Ring other) {
        ring = other;
        swept = other;
        own = null;
        cut();
    }

    private void cut() {
        if (ring.hasPlainRows()) {
            local.cut(swept, steps);
        }
        for (int c = 0; c < steps.length; c++) {
            RemoteRows remote = ring.phase(c).remote();
            steps[c] = remote == null
                    ? steps[c]
                    : remote.step(policy[c], !kernels().equals(Kernels.scalar()));
            RowOperator operator = ring.phase(c).operator();
            steps[c] = operator == null ? steps[c] : operator.step(policy[c], kernels(), engine.team());
            int read = steps[c].skips() ? ring.size(ring.next(c)) : 0;
            boolean leaks = swept.phase(c).leastMass() < 1;
            clocks[c] = clocks[c] == null ? new SkipClock(read, leaks) : clocks[c].reusedFor(read, leaks);
            outputRanges[c] = new Range();
        }
    }

    /** Throws unless sweeps can go on from values of this magnitude. */
    public static void requireInRange(double magnitude) {
        if (!isInRange(magnitude)) {
            throw new Fault("the values are too large for doubles; scale the rewards down");
        }
    }

    public static boolean isInRange(double magnitude) {
        return magnitude <= LARGEST_VALUE;
    }

    public Ring ring() {
        return ring;
    }

    /** Returns the ring for a reader that takes one row at a time, and many times over. It copies borrowed rows, once. */
    public Ring ownRing() {
        own = own == null ? Compaction.of(ring, engine.fullTeam()) : own;
        return own;
    }

    public Kernels kernels() {
        return engine.kernels();
    }

    public Team team() {
        return engine.team();
    }

    /** Shares a pass over the states of some phases among the team. The tally holds until the next pass or sweep. */
    public Tally overStates(int firstPhase, int endPhase, Spans.Task task) {
        return spans.over(engine.team(), firstPhase, endPhase, task);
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

    /** Returns each phase's sweeps under an operator that is not linear, and nothing under the usual one. */
    public List<LinearisedStep> linearised() {
        return Arrays.stream(steps)
                .filter(LinearisedStep.class::isInstance)
                .map(LinearisedStep.class::cast)
                .toList();
    }

    /** Sets the discount and forgets every earlier sweep. */
    public void restart(double newDiscount) {
        discount = newDiscount;
        overStates(0, ring.period(), forgetting);
        for (int c = 0; c < clocks.length; c++) {
            clocks[c].reset(swept.phase(c).leastMass() < 1);
            steps[c].restart();
        }
    }

    private void forget(int phase, int from, int to, Tally tally) {
        Arrays.fill(policy[phase], from, to, 0);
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
        double input = read(phase, next);
        scan.compareWith(RangeScan.NOTHING, false);
        sweep(phase, next, input, out);
        return errors[phase];
    }

    /**
     * Maximises the phases backwards, each reading the one just computed. Only {@code first} needs a pass of its own, since
     * the slices of one phase prepare the clock of the phase before.
     *
     * @param first (input) the values of phase 0
     * @param out (output) the values of every phase
     * @param change (output) the extremes of the change in phase 0
     */
    public void maximiseCycle(double[] first, double[][] out, Range change) {
        double[] next = first;
        double input = read(ring.period() - 1, first);
        for (int phase = ring.period() - 1; phase > 0; phase--) {
            scan.compareWith(clocks[phase - 1].seen, true);
            clocks[phase - 1].advance(sweep(phase, next, input, out[phase]).change, discount);
            next = out[phase];
            input = outputRanges[phase].magnitude();
        }
        scan.compareWith(first, false);
        change.set(sweep(0, next, input, out[0]).change);
    }

    /** Moves a phase's clock to the values that it will read, and returns their magnitude. */
    private double read(int phase, double[] next) {
        scan.compareWith(clocks[phase].seen, true);
        Tally found = look(ring.next(phase), next);
        clocks[phase].advance(found.change, discount);
        return found.values.magnitude();
    }

    private Tally look(int phase, double[] values) {
        scanned = values;
        return overStates(phase, phase + 1, scanning);
    }

    private void scan(int phase, int from, int to, Tally tally) {
        scan.look(scanned, from, to, tally);
    }

    private Tally sweep(int phase, double[] next, double input, double[] out) {
        SkipClock clock = clocks[phase];
        steps[phase].maximise(next, input == 0, discount, out, clock.now(), clock.horizon(slack));
        Tally found = steps[phase] instanceof LocalStep ? scan.tallies.total() : look(phase, out);
        clock.allowFor(roundingError(phase, input, found.values));
        return found;
    }

    /**
     * Maximises one step of backward induction, and returns a bound on the rounding error of every result. Its slices prepare the clock of the
     * phase before, so that the next step needs no pass of its own.
     *
     * @param shift what was taken off the last step's output to give {@code next}, or NaN if this is the first step
     * @param changed where that differs from the last input of a ring of one phase, if it is known; other states keep their values
     */
    public double maximiseStep(int phase, double[] next, double shift, double[] out, @Nullable ChangedValues changed) {
        Range last = outputRanges[ring.next(phase)];
        double input = Double.isNaN(shift) ? read(phase, next) : Math.max(shift - last.low(), last.high() - shift);
        // The clock saw the values before they were shifted. That rounding counts for the leads that end here and for
        // those that begin.
        double unseen = Double.isNaN(shift) || shift == 0 ? 0 : Rounding.UNIT * input;
        // A phase of a lead-in is swept once, and so has no use for its clock.
        SkipClock before =
                phase < ring.leadIn() ? unused : clocks[(phase == ring.leadIn() ? ring.period() : phase) - 1];
        scan.compareWith(before.seen, true);
        if (steps[phase] instanceof LocalStep step) {
            step.readsAgain(changed);
        }
        clocks[phase].allowFor(unseen);
        Range change = sweep(phase, next, input, out).change;
        clocks[phase].allowFor(unseen);
        before.advance(change, discount);
        return errors[phase];
    }

    /** Bounds the rounding error of the sweep of a phase that turned {@code next} into {@code out}. */
    public double roundingError(int phase, double[] next, double[] out) {
        scan.compareWith(RangeScan.NOTHING, false);
        double input = look(ring.next(phase), next).values.magnitude();
        return roundingError(phase, input, look(phase, out).values);
    }

    private double roundingError(int phase, double input, Range output) {
        outputRanges[phase].set(output);
        requireInRange(output.magnitude());
        errors[phase] = swept.phase(phase).sweepError(discount * input, output.magnitude(), 0);
        return errors[phase];
    }

    /** Returns the rounding error that was last bounded for this phase. */
    public double error(int phase) {
        return errors[phase];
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
