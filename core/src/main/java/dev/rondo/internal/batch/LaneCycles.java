package dev.rondo.internal.batch;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.bounds.Residual;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.method.SweepSchedule;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.solve.SolutionArrays;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.LaneLoops;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cycle sweeps in lanes, under a discount or the average. A lane's last cycle goes to the ordinary bounds once they are likely to close. */
final class LaneCycles implements LaneSolver {

    /** Bounds are tried once their likely gap is within this factor of the one allowed. */
    private static final double NEARLY = 1.5;

    private final Lanes lanes;
    private final Ring ring;
    private final Problem problem;
    private final Tolerance tolerance;
    private final boolean average;
    private final long maxCycles;
    private final int[] sizes;
    private final Layer[] decisions;
    private final Team alone = Team.alone();

    /** What the last cycle read. */
    private final double[][] first;

    private final Bounds bounds;
    private final Residual residual;
    private final double[][] own;
    private final int[][] policy;
    private final Range change = new Range();
    private final Range range = new Range();

    /** By model: the gap for each unit of the change's span, the gap that may be allowed, and the likely gap when it was last judged. */
    private final double[] gapPerSpan;

    private final double[] allowed;
    private final double[] judgedGap;

    /** By lane: 1 if its values may be centred and else 0, the extremes of a vector, and room for one state. */
    private final double[][] centres;

    private final double[] least;
    private final double[] greatest;
    private final double[] spare;

    /** The work of the last solve. */
    private long cycles;

    LaneCycles(Lanes lanes, Problem problem, long maxCycles) {
        this.lanes = lanes;
        this.problem = problem;
        this.maxCycles = maxCycles;
        ring = lanes.ring;
        tolerance = problem.request().tolerance();
        average = problem.kind() == Objective.Kind.AVERAGE;
        sizes = ring.sizes();
        decisions = new Layer[sizes.length];
        Arrays.setAll(decisions, phase -> ring.phase(phase).decision());
        int most = lanes.open.length;
        first = new double[sizes[0]][most];
        centres = new double[1][most];
        gapPerSpan = new double[most];
        allowed = new double[most];
        judgedGap = new double[most];
        least = new double[most];
        greatest = new double[most];
        spare = new double[most];
        bounds = average ? new GainBounds(ring) : new ContractionBounds(ring);
        residual = new Residual(ring.period());
        own = ring.newValues();
        policy = ring.newPolicy();
    }

    @Override
    public void solve(Budget budget, @Nullable Outcome[] outcomes) {
        for (double[] state : first) {
            Arrays.fill(state, 0);
        }
        for (int lane = 0; lane < lanes.count; lane++) {
            double discount = lanes.discounts[lane];
            boolean leaks = lanes.leaks(lane);
            gapPerSpan[lane] = leaks || tolerance.scale() != Tolerance.Scale.ABSOLUTE
                    ? 0
                    : average ? 1.0 / ring.steps() : discount / (1 - Math.pow(discount, ring.period()));
            allowed[lane] = tolerance.allowedGap(0);
            centres[0][lane] = leaks ? 0 : 1;
            lanes.open[lane] &= !(average && leaks);
        }
        long wasted = 0;
        for (cycles = 1; lanes.countOpen() > 0; cycles++) {
            wasted += lanes.count - lanes.countOpen();
            if (wasted > (long) Tuning.COST_OF_CLOSING_UP * lanes.count && lanes.count > Tuning.FEWEST_LANES) {
                lanes.closeUp(first, centres);
                wasted = 0;
            }
            for (int phase = sizes.length - 1; phase >= 0; phase--) {
                boolean last = phase == sizes.length - 1;
                lanes.sweep(phase, last ? first : lanes.values[phase + 1], last && cycles == 1);
            }
            StopReason limit = cycles >= maxCycles ? StopReason.MAX_CYCLES : StopReason.ofDeadline(budget);
            findExtremes(true);
            for (int lane = 0; lane < lanes.count; lane++) {
                lanes.open[lane] = lanes.open[lane] && goesOn(lane, limit, outcomes);
            }
            advance();
        }
    }

    private boolean goesOn(int lane, @Nullable StopReason limit, @Nullable Outcome[] outcomes) {
        int model = lanes.models[lane];
        change.clear().include(least[lane], greatest[lane]);
        double span = change.span();
        double gap = gapPerSpan[model] * span;
        if (limit != null || !(gap > NEARLY * allowed[model])) {
            if (!assess(lane)) {
                return false;
            }
            boolean met = (bounds.gap() <= tolerance.allowedGap(bounds.magnitude() + bounds.gap()))
                    && tolerance.isMetBy(bounds, sizes);
            if (met || limit != null) {
                outcomes[model] = new Outcome(
                        SolutionArrays.of(decisions, problem.sign(), average, bounds, alone),
                        met || limit == null ? StopReason.CONVERGED : limit,
                        cycles);
                return false;
            }
            gap = bounds.gap();
            gapPerSpan[model] = span > 0 ? gap / span : 0;
            allowed[model] = tolerance.allowedGap(bounds.magnitude() + gap);
        }
        return cycles % Tuning.CYCLES_TO_JUDGE_A_LANE != 0 || isPromising(model, gap);
    }

    private boolean isPromising(int model, double gap) {
        double rate = Math.log(gap / judgedGap[model]) / Tuning.CYCLES_TO_JUDGE_A_LANE;
        judgedGap[model] = gap;
        return cycles == Tuning.CYCLES_TO_JUDGE_A_LANE
                || cycles + Math.max(0, SweepSchedule.sweepsToReach(allowed[model], gap, rate))
                        < Tuning.MOST_CYCLES_IN_A_LANE;
    }

    /** Finds each lane's extremes of the last cycle's values in phase 0, or of their change. */
    private void findExtremes(boolean ofChange) {
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        for (int state = 0; state < first.length; state++) {
            double[] item = lanes.values[0][state];
            if (ofChange) {
                LaneLoops.subtract(lanes.count, item, first[state], spare);
                item = spare;
            }
            LaneLoops.lesser(lanes.count, least, item, least);
            LaneLoops.greater(lanes.count, greatest, item, greatest);
        }
    }

    /** Offers a lane's last cycle to the bounds, and returns false if its values are too large for that. */
    private boolean assess(int lane) {
        double discount = lanes.discounts[lane];
        double input = 0;
        for (double[] state : first) {
            input = Math.max(input, Math.abs(state[lane]));
        }
        for (int phase = sizes.length - 1; phase >= 0; phase--) {
            lanes.copy(lane, phase, own[phase], policy[phase], range);
            if (!Bellman.isInRange(Math.max(input, range.magnitude()))) {
                return false;
            }
            residual.start(phase, lanes.show(lane, phase).sweepError(discount * input, range.magnitude(), 0), 0, range);
            input = range.magnitude();
        }
        Phase last = ring.phase(sizes.length - 1);
        residual.add(sizes.length - 1, change, discount * last.leastMass(), discount * last.greatestMass());
        bounds.reset();
        bounds.offer(own, policy, residual, discount, alone);
        return true;
    }

    /** Makes the values the next input, centred on zero unless rows leak. */
    private void advance() {
        findExtremes(false);
        for (int lane = 0; lane < lanes.count; lane++) {
            spare[lane] = centres[0][lane] * (least[lane] / 2 + greatest[lane] / 2);
        }
        for (int state = 0; state < first.length; state++) {
            LaneLoops.subtract(lanes.count, lanes.values[0][state], spare, first[state]);
        }
    }
}
