package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.ContractionBounds;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.bounds.WeightedBounds;
import dev.rondo.internal.flow.FlowBounds;
import dev.rondo.internal.flow.FlowRows;
import dev.rondo.internal.graph.Ending;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.Reduced;
import dev.rondo.internal.prepare.Rings;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Total reward as people write it. The graph gives the states whose total is infinite, cycles of zero reward are
 * collapsed, and what is left is bounded component by component.
 */
public final class TotalSolver implements CriterionSolver {
    static final String PURPOSE = "total reward";

    /** A cycle that leaks at least this much needs no look at the graph. */
    private static final double LEAST_UNIFORM_LEAK = 1e-3;

    /** Values that will not settle beyond nine digits are held up by rounding. */
    private static final Tolerance NEAR_THE_FLOOR = new Tolerance(1e-9, Tolerance.Scale.LARGEST);

    private final Ring ring;
    private final Ending ending;
    private final Settings settings;
    private final FlatModel model;
    private final FlatAnswer byFlow;
    private Deadline limits = Deadline.NONE;
    private @Nullable InfiniteTotals infinite;
    private @Nullable FlowRows rows;
    private @Nullable FlowBounds flow;
    private @Nullable ChosenMethod chosen;
    private Answer answer = Answer.UNKNOWN;

    private TotalSolver(Ring ring, Ending ending, Settings settings) {
        this.ring = ring;
        this.ending = ending;
        this.settings = settings;
        // A small model is analysed whatever the limits, since that gives its plain bounds.
        model = new FlatModel(
                ring.unrolled(), PURPOSE, () -> ring.entries() > Budget.BRIEF_WORK / 20 && limits.hasPassed());
        byFlow = new FlatAnswer(model);
    }

    /** Returns the simplest solver that suits a ring. */
    public static CriterionSolver of(Ring ring, Ending ending, Settings settings) {
        double goesOn = 1;
        for (int phase = 0; phase < ring.period(); phase++) {
            goesOn *= ring.phase(phase).greatestMass();
        }
        // Those bounds are as wide in every state, which leaves a small value no digit of its own.
        boolean byState = settings.tolerance().scale() == Tolerance.Scale.EACH && FlatModel.fits(ring.unrolled());
        if (goesOn <= 1 - LEAST_UNIFORM_LEAK
                && !byState
                && !ending.hasGoal()
                && ending.least() == Double.NEGATIVE_INFINITY) {
            Ring swept = Rings.of(
                            ring,
                            settings.engine().defersAnalysis(),
                            settings.engine().team())
                    .swept();
            return new SweepLoop(swept, settings, new ContractionBounds(swept), 1);
        }
        return RescaledSolver.suits(ring)
                ? new RescaledSolver(ring, settings, (scaled, finer) -> withGraph(scaled, ending, finer))
                : withGraph(ring, ending, settings);
    }

    private static CriterionSolver withGraph(Ring ring, Ending ending, Settings settings) {
        // Finding weights proves that every policy ends, so a model too large for its graph still has that chance.
        return ending.hasGoal() || FlatModel.fits(ring.unrolled())
                ? new TotalSolver(ring, ending, settings)
                : new WeightSearch(ring, settings, Double.POSITIVE_INFINITY);
    }

    /** Returns a solver that uses the caller's weights, after checking that every choice shrinks them. */
    public static CriterionSolver withWeights(Ring ring, Settings settings, double[][] weights) {
        Bellman linear = new Bellman(ring.mapRewards(reward -> 0), settings.engine(), 1, 0);
        double margin = Double.POSITIVE_INFINITY;
        for (int phase = 0; phase < ring.period(); phase++) {
            double[] expected = new double[ring.size(phase)];
            double error = linear.maximise(phase, weights[ring.next(phase)], expected);
            for (int state = 0; state < expected.length; state++) {
                double drop = Rounding.down(Rounding.down(weights[phase][state] - expected[state]) - error);
                if (!(drop > 0 && weights[phase][state] > 0)) {
                    throw new Fault(
                            phase,
                            state,
                            "its weight " + weights[phase][state]
                                    + " must be positive and exceed the expected weight after every action, which reaches "
                                    + expected[state]);
                }
                margin = Math.min(margin, drop);
            }
        }
        return new SweepLoop(ring, settings, WeightedBounds.withWeights(ring, weights, margin), 1);
    }

    @Override
    public Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        limits = budget;
        answer = Answer.between(ending.least(), ending.greatest());
        try {
            if (infinite == null) {
                infinite = new InfiniteTotals(model, ending, settings, budget);
            }
            return settings.algorithm().isAutomatic()
                    ? alongTheFlow(infinite, budget, start)
                    : byChosenMethod(infinite, budget, start);
        } catch (Deadline.Passed late) {
            return Verdict.CUT_SHORT;
        } catch (InfiniteTotals.Undecided close) {
            return budget.hasPassed() || budget.cyclesLeft() < Integer.MAX_VALUE ? Verdict.CUT_SHORT : Verdict.AT_FLOOR;
        } finally {
            limits = Deadline.NONE;
        }
    }

    /** Where the method's own bounds fall short, sweeps along the flow take over from its values. */
    private Verdict byChosenMethod(InfiniteTotals known, Budget budget, double @Nullable [][] start) {
        if (chosen == null) {
            chosen = new ChosenMethod(ring, known.reduced, settings);
        }
        Answer own = chosen.solve(budget, start);
        Verdict verdict = chosen.verdict;
        if (own instanceof FlatAnswer lifted) {
            markInfinite(known, lifted);
        }
        if (own != null
                && (settings.tolerance().isMetBy(own, ring.sizes())
                        || (verdict == Verdict.AT_FLOOR && settings.slack() > 0))) {
            answer = own;
            return verdict;
        }
        Verdict second = alongTheFlow(known, budget, start);
        if (own == null || answer.gap() < own.gap() || second == Verdict.CLOSED) {
            return second;
        }
        answer = own;
        return verdict == Verdict.CLOSED ? second : verdict;
    }

    private Verdict alongTheFlow(InfiniteTotals known, Budget budget, double @Nullable [][] start) {
        Reduced reduced = known.reduced;
        if (rows == null || flow == null) {
            rows = new FlowRows(reduced, 1);
            boolean gains = false;
            boolean loses = false;
            for (int choice = 0; choice < model.choices(); choice++) {
                gains |= model.reward(choice) > 0;
                loses |= model.reward(choice) < 0;
            }
            // With a goal, a policy must be shown to reach it, which no bound that holds for every policy does.
            flow = new FlowBounds(
                    rows,
                    loses || (ending.hasGoal() && !ending.missGains()) ? ending.least() : 0,
                    gains ? ending.greatest() : 0,
                    settings.tolerance(),
                    settings.algorithm().isAutomatic(),
                    settings.engine().fullTeam());
        }
        FlowRows places = rows;
        FlowBounds bounds = flow;
        limits = Deadline.NONE;
        if (start != null) {
            Arrays.fill(bounds.start(), 0);
            for (int phase = 0; phase < start.length; phase++) {
                for (int state = 0; state < start[phase].length; state++) {
                    int place = places.place(byFlow.firstState[phase] + state);
                    if (place >= 0) {
                        bounds.start()[place] = start[phase][state];
                    }
                }
            }
        }
        budget.hold(() -> {
            double[][] values = ring.newValues();
            for (int phase = 0; phase < values.length; phase++) {
                int first = byFlow.firstState[phase];
                Arrays.setAll(
                        values[phase],
                        state -> places.place(first + state) < 0 ? 0 : bounds.start()[places.place(first + state)]);
            }
            return values;
        });
        bounds.run(budget, start != null);
        Quotient quotient = reduced.quotient();
        int[] choices = quotient.lift(
                node -> {
                    int place = places.place(quotient.firstMember(node));
                    return place < 0 ? Quotient.STOP : bounds.choice(place);
                },
                reduced::staying);
        for (int state = 0; state < choices.length; state++) {
            int place = places.place(state);
            byFlow.choices[state] = choices[state];
            if (place >= 0) {
                byFlow.lower[state] = bounds.lower(place);
                byFlow.upper[state] = bounds.upper(place);
            }
        }
        markInfinite(known, byFlow);
        answer = byFlow;
        boolean cutShort = bounds.finish(byFlow.gap());
        return byFlow.isWithin(settings.tolerance())
                ? Verdict.CLOSED
                : cutShort
                        ? Verdict.CUT_SHORT
                        : bounds.isStuck() && !byFlow.isWithin(NEAR_THE_FLOOR) ? Verdict.STUCK : Verdict.AT_FLOOR;
    }

    private void markInfinite(InfiniteTotals known, FlatAnswer flat) {
        for (int state = 0; state < known.signs.length; state++) {
            if (known.signs[state] != 0) {
                flat.lower[state] = known.signs[state] * Double.POSITIVE_INFINITY;
                flat.upper[state] = flat.lower[state];
                flat.choices[state] = known.route(state) - model.firstChoice(state);
            }
        }
        flat.measure();
    }

    @Override
    public Answer answer() {
        return answer;
    }
}
