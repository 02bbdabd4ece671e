package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.exact.SmallModel;
import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.support.Route;
import java.util.Arrays;
import java.util.Optional;

/** A gain per state: the gain of each maximal end component, then the choice among them as total reward. */
final class Multichain extends FlatAnswer {
    /** The components' gains and the two total-reward solves each get this share of the tolerance. */
    private static final double SHARE = 0.25;

    private final EndComponents components;
    private final Settings settings;
    private final double[] leastGain;
    private final double[] greatestGain;
    private final int[] staying;
    private final double[] relative;
    private Verdict worst = Verdict.AT_FLOOR;

    Multichain(EndComponents components, Settings settings) {
        super(components.model().ring());
        this.components = components;
        this.settings = settings;
        leastGain = new double[components.count()];
        greatestGain = new double[components.count()];
        staying = new int[components.model().states()];
        relative = new double[choices.length];
    }

    Verdict solve(Budget budget) {
        for (int component = 0; component < components.count(); component++) {
            budget.check();
            solveComponent(component, budget);
        }
        Quotient quotient = new Quotient(components);
        Ring nodes = quotient.ring(component -> leastGain[component], choice -> 0);
        Answer below = choose(nodes, budget);
        budget.check();
        Answer above = choose(quotient.ring(component -> greatestGain[component], choice -> 0), budget);
        lift(quotient, nodes, below, above, state -> staying[state]);
        budget.countCycle(gap());
        return isWithin(settings.tolerance()) ? Verdict.CLOSED : worst;
    }

    /** Returns whether one interval within the tolerance could hold every state's gain. */
    boolean hasOneGain() {
        return Arrays.stream(lower).max().orElseThrow()
                <= Arrays.stream(upper).min().orElseThrow();
    }

    private void solveComponent(int component, Budget budget) {
        Ring ring = components.ring(component);
        SweepLoop loop =
                new SweepLoop(ring, settings.withTolerance(settings.tolerance().times(SHARE)), new GainBounds(ring), 1);
        Verdict verdict = loop.solve(budget.inner(budget.cyclesLeft()), 1, null);
        if (AverageSolver.stalls(verdict, loop.answer(), ring) && finishInExtendedArithmetic(component, budget)) {
            return;
        }
        note(verdict);
        Answer gain = loop.answer();
        leastGain[component] = gain.lower(0, 0);
        greatestGain[component] = gain.upper(0, 0);
        int[] members = components.members(component);
        int at = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            for (int state = 0; state < ring.size(phase); state++, at++) {
                staying[members[at]] = ring.phase(phase).decision().action(state, gain.choice(phase, state));
                relative[members[at]] = gain.relative(phase, state);
            }
        }
    }

    private boolean finishInExtendedArithmetic(int component, Budget budget) {
        Route.Leg outer = budget.route().enter(Route.Leg.EXTENDED_ARITHMETIC);
        try {
            FlatModel model = components.model();
            SmallModel small = SmallModel.of(
                    components,
                    component,
                    1,
                    choice -> model.ring()
                                    .phase(model.phaseOf(model.owner(choice)))
                                    .isTimed()
                            ? 1
                            : 0);
            Optional<SmallModel.Result> below = small.gain(-1, true, budget);
            Optional<SmallModel.Result> above = below.flatMap(found -> small.gain(1, true, budget));
            if (below.isEmpty() || above.isEmpty()) {
                return false;
            }

            leastGain[component] = -widened(-below.get().gain());
            greatestGain[component] = widened(above.get().gain());
            int[] members = components.members(component);
            for (int i = 0; i < members.length; i++) {
                staying[members[i]] = below.get().choices()[i];
                relative[members[i]] = Math.max(
                        -Double.MAX_VALUE,
                        Math.min(Double.MAX_VALUE, below.get().values()[i]));
            }
            return true;
        } finally {
            budget.route().enter(outer);
        }
    }

    /** As in {@link GainBounds}, rewards may have been divided by their durations. */
    private static double widened(double gain) {
        return gain == 0 ? gain : Math.nextUp(Rounding.up(gain));
    }

    private Answer choose(Ring nodes, Budget budget) {
        InnerTotal chosen = InnerTotal.solve(
                nodes,
                Termination.PLAIN,
                settings.auxiliary(settings.tolerance().times(SHARE)),
                false,
                budget.inner(budget.cyclesLeft()));
        note(chosen.verdict());
        return chosen.answer();
    }

    private void note(Verdict verdict) {
        if (worst != Verdict.CUT_SHORT && verdict != Verdict.CLOSED) {
            worst = verdict;
        }
    }

    @Override
    public double relative(int phase, int state) {
        return relative[firstState[phase] + state];
    }
}
