package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.Tuning;
import org.jspecify.annotations.Nullable;

/** Total reward as people write it: a named method may supply values, and the graph's route proves them. */
public final class TotalSolver implements CriterionSolver {
    static final String PURPOSE = "total reward";

    /** What the search and the bounds take for each state. */
    private static final int BYTES_PER_STATE = 60;

    /** What the sweeps and linear solves take for each state of a cyclic component. */
    private static final int BYTES_PER_COPIED_STATE = 140;

    private final Ring ring;
    private final Termination termination;
    private final Settings settings;
    private final GraphTotals graph;
    private @Nullable MethodValues method;

    /** The solver of a model that has proved too large for its graph. */
    private @Nullable CriterionSolver weighted;

    private Answer answer = Answer.UNKNOWN;

    private TotalSolver(Ring ring, Termination termination, Settings settings, boolean extended) {
        this.ring = ring;
        this.termination = termination;
        this.settings = settings;
        graph = new GraphTotals(ring, termination, settings, extended);
    }

    /** Returns the simplest solver that suits a ring; {@code extended} lets it finish in extended arithmetic where doubles stall. */
    public static CriterionSolver of(Ring ring, Termination termination, Settings settings, boolean extended) {
        double goesOn = 1;
        for (int phase = 0; phase < ring.period(); phase++) {
            goesOn *= ring.phase(phase).greatestMass();
        }
        // Those bounds are as wide in every state, which leaves a small value no digit of its own.
        boolean byState = settings.tolerance().scale() == Tolerance.Scale.EACH && FlatModel.fits(ring.unrolled());
        if (goesOn <= 1 - Tuning.LEAST_UNIFORM_LEAK
                && !byState
                && !termination.hasGoal()
                && termination.least() == Double.NEGATIVE_INFINITY) {
            Ring swept = LaidOutRing.of(
                            ring,
                            settings.engine().defersAnalysis(),
                            settings.engine().team())
                    .swept();
            return new SweepLoop(swept, settings, new ContractionBounds(swept), 1);
        }
        long states = ring.unrolled().states();
        return termination.hasGoal()
                        || (states < Memory.LONGEST_ARRAY
                                && settings.engine().hasRoomForAGraph((double) BYTES_PER_STATE * states))
                ? new TotalSolver(ring, termination, settings, extended)
                : new WeightedTotals(ring, settings);
    }

    static double bytesBesidesTheRows(double states, double copiedShare) {
        return states * (BYTES_PER_STATE + copiedShare * BYTES_PER_COPIED_STATE);
    }

    /** Returns the most that a solve with a goal needs. */
    public static double bytes(Ring ring) {
        return FlatModel.bytes(ring.unrolled(), 1)
                + bytesBesidesTheRows((double) ring.unrolled().states(), 1);
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        answer = Answer.between(termination.least(), termination.greatest());
        try {
            if (weighted == null) {
                return settings.algorithm().isAutomatic()
                        ? prove(budget, budget, start == null ? null : graph.answer.flattened(start))
                        : byNamedMethod(budget, start);
            }
        } catch (GraphTotals.TooLarge large) {
            weighted = new WeightedTotals(ring, settings);
        } catch (Fault refusal) {
            throw firstOf(refusal, budget);
        } catch (Deadline.Passed late) {
            return Verdict.CUT_SHORT;
        } catch (InfiniteTotals.Undecided close) {
            return undecided(budget);
        }
        Verdict verdict = weighted.solve(budget, discount, start);
        answer = weighted.answer();
        return verdict;
    }

    /** The search meets the states in no useful order, so the whole model is asked for the first one to blame. */
    private Fault firstOf(Fault met, Budget budget) {
        try {
            graph.reduced(budget);
            return met;
        } catch (Fault first) {
            return first.phase() == Fault.NOWHERE ? met : first;
        } catch (GraphTotals.TooLarge | Deadline.Passed | InfiniteTotals.Undecided unknown) {
            return met;
        }
    }

    /** Returns how a solve ends that could not tell whether some cycle gains or loses. */
    static Verdict undecided(Budget budget) {
        return budget.hasPassed() || budget.cyclesLeft() < Integer.MAX_VALUE ? Verdict.CUT_SHORT : Verdict.AT_FLOOR;
    }

    /** The cycles are the method's own; those of the check count as sweeps. */
    private Verdict byNamedMethod(Budget budget, double @Nullable [][] start) {
        if (method == null) {
            method = new MethodValues(ring, graph.reduced(budget), graph.answer, settings);
        }
        double[] values = method.sweep(budget, start);
        Verdict verdict = prove(budget, budget.search(ring.entries()), values);
        budget.countUpTo(budget.cycles(), budget.sweeps(), answer.gap());
        return verdict;
    }

    private Verdict prove(Budget whole, Budget own, double @Nullable [] start) {
        whole.hold(() -> graph.answer.byPhase(graph.guesses()));
        Verdict verdict = graph.solve(own, start);
        answer = graph.answer;
        return verdict;
    }

    @Override
    public Answer answer() {
        return answer;
    }
}
