package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Route;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** Average reward: one gain for all states while the bounds keep closing, and a gain per state if they do not. */
public final class AverageSolver implements CriterionSolver {
    private static final int SECOND_CHANCE = 1000;

    private final Ring ring;
    private final Settings settings;
    private final SweepLoop loop;
    private @Nullable EndComponents components;
    private Deadline limits = Deadline.NONE;
    private Answer answer = Answer.UNKNOWN;

    public AverageSolver(LaidOutRing rings, Settings settings) {
        this(rings.given(), settings, new SweepLoop(rings.swept(), settings, new GainBounds(rings.swept()), 1));
    }

    private AverageSolver(Ring ring, Settings settings, SweepLoop loop) {
        this.ring = ring;
        this.settings = settings;
        this.loop = loop;
    }

    /** Returns the solver for other rings with the same states. It takes over the workspace, and so this one is spent. */
    public AverageSolver reboundTo(LaidOutRing rings, Settings others) {
        return new AverageSolver(rings.given(), others, loop.reboundTo(rings.swept(), others));
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        answer = loop.answer();
        loop.begin(1, start);
        // Without plain rows there is no graph to look at, and so one gain must do for all states.
        Verdict verdict = loop.run(budget, ring.hasPlainRows() ? Tuning.SLOW_CYCLES : SECOND_CHANCE);
        if (isFinal(verdict) || !ring.hasPlainRows()) {
            return verdict;
        }
        try {
            return solveByClasses(budget, verdict);
        } catch (Deadline.Passed late) {
            return Verdict.CUT_SHORT;
        }
    }

    private Verdict solveByClasses(Budget budget, Verdict plainVerdict) {
        Verdict verdict = plainVerdict;
        EndComponents classes = components(budget);
        if (classes == null || classes.count() == 1) {
            int states = classes == null ? Integer.MAX_VALUE : classes.model().states();
            verdict = loop.finish(budget, Long.MAX_VALUE);
            if (isFinal(verdict)
                    || classes == null
                    || (classes.size(0) == states
                            && !(states <= SmallModel.MOST_NODES && stalls(verdict, answer, ring)))) {
                return verdict;
            }
        }
        Multichain byState = new Multichain(classes, settings);
        Route.Leg outer = budget.route().enter(Route.Leg.END_COMPONENTS);
        Verdict byStateVerdict = byState.solve(budget);
        budget.route().enter(outer);
        // Only the plain loop gives relative values that compare all states, so it goes on if it can succeed.
        if (byStateVerdict == Verdict.CLOSED
                && byState.hasOneGain()
                && verdict == Verdict.STUCK
                && loop.finish(budget, SECOND_CHANCE) == Verdict.CLOSED) {
            return Verdict.CLOSED;
        }
        if (byState.gap() <= answer.gap()) {
            answer = byState;
        }
        return byStateVerdict;
    }

    /** Returns whether doubles have given up, and have left more of a gap than extended arithmetic would. */
    static boolean stalls(Verdict verdict, Answer gain, Ring ring) {
        return !isFinal(verdict)
                && (verdict == Verdict.STUCK
                        || gain.gap()
                                > SmallModel.NEAR_THE_FLOOR
                                                * Math.max(Math.abs(gain.lower(0, 0)), Math.abs(gain.upper(0, 0)))
                                        + 0x1p-40 * ring.smallestReward());
    }

    private static boolean isFinal(Verdict verdict) {
        return verdict == Verdict.CLOSED || verdict == Verdict.CUT_SHORT;
    }

    private @Nullable EndComponents components(Budget budget) {
        limits = budget;
        if (components == null && FlatModel.fits(ring.unrolled())) {
            components = new EndComponents(
                    new FlatModel(ring.unrolled(), "a gain per state", () -> limits.hasPassed()), choice -> true);
        }
        return components;
    }

    @Override
    public Answer answer() {
        return answer;
    }
}
