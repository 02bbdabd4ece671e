package dev.rondo;

import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Bounds on {@code r + β P v} for the actions of one state of a solution, as rewards. */
final class ActionWorth {
    private final Solution solution;
    private final Model model;
    private final int index;
    private final int state;
    private final int phase;
    private final int next;
    private final boolean average;
    private final RowSource rows;
    private final int choices;

    ActionWorth(Solution solution, int index, int state) {
        this.solution = solution;
        this.index = index;
        this.state = Objects.checkIndex(state, solution.states(index));
        Translations.requireSteps(solution.model(), "the worth of taking an action once");
        model = solution.question.whole();
        phase = solution.criterion().phaseAt(model, index);
        next = solution.byStep() ? index + 1 : model.ring.next(index);
        average = solution.criterion().kind() == Criterion.Kind.AVERAGE;
        rows = RowSource.of(model.ring.phase(phase));
        choices = rows.seek(state);
    }

    ActionWorth load(int action) {
        rows.load(GivenPolicy.choiceOf(model, phase, state, action));
        return this;
    }

    /** Returns a bound on the loaded action's worth: from above with a side of 1, and from below with -1. */
    double bound(int side) {
        if (risksDeadEnd()) {
            return Double.NEGATIVE_INFINITY;
        }
        Termination ending = solution.question.ending();
        double bound = side
                * worth(
                        average ? 0 : side * rows.reward(),
                        target -> side
                                * (next == solution.phases()
                                        ? solution.terminalReward(target)
                                        : side > 0
                                                ? solution.bestCase(next, target)
                                                : solution.worstCase(next, target)));
        if (ending.hasGoal()
                && rows.leaks()
                && !solution.question.goal().get(phase).get(state)) {
            return ending.missGains() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        }
        // Under a horizon, a state of which nothing is known yet may be lost.
        double least = bound == Double.NEGATIVE_INFINITY && !model.deadEnds.isEmpty() ? bound : ending.least();
        return Math.max(least, Math.min(ending.greatest(), bound));
    }

    /** That outweighs all else: an unknown bound, a missed goal, and a discount of 0. */
    private boolean risksDeadEnd() {
        return model.isDeadEnd(phase, state)
                || IntStream.range(0, rows.width())
                        .map(rows::target)
                        .anyMatch(target -> !solution.byStep()
                                ? solution.question.isLost(next, target)
                                : (next == solution.phases()
                                                ? solution.terminalReward(target)
                                                : solution.bestCase(next, target))
                                        == Double.NEGATIVE_INFINITY);
    }

    double relative() {
        return risksDeadEnd()
                ? Double.NEGATIVE_INFINITY
                : worth(rows.reward(), target -> model.sign() * solution.relativeValue(next, target));
    }

    /** Returns the actions that are not proven to trail by more than ε, which {@code r + β P upper < lower - ε} would show. */
    int[] nearOptimal(double epsilon) {
        double lower = solution.worstCase(index, state);
        double wanted = Double.isInfinite(lower) ? lower : Rounding.down(lower - epsilon);
        double wantedRelative =
                lower + model.sign() * solution.relativeValue(index, state) - epsilon - model.phases() * solution.gap();
        IntArrayList kept = new IntArrayList();
        for (int choice = 0; choice < choices; choice++) {
            rows.load(choice);
            boolean trails = bound(1) < wanted || (average && hasGain(lower) && relative() < wantedRelative);
            if (!trails || rows.action() == solution.action(index, state)) {
                kept.add(rows.action());
            }
        }
        return kept.toIntArray();
    }

    /** Relative values compare only the states that share one interval for their gain. */
    private boolean hasGain(double lower) {
        return IntStream.range(0, rows.width()).allMatch(k -> solution.worstCase(next, rows.target(k)) == lower);
    }

    /** Returns a number no less than the loaded row's exact worth. */
    private double worth(double reward, IntToDoubleFunction values) {
        double discount = solution.criterion().discount();
        double sum = 0;
        double magnitude = 0;
        boolean lost = false;
        for (int k = 0; k < rows.width() && discount > 0; k++) {
            double value = values.applyAsDouble(rows.target(k));
            if (value == Double.POSITIVE_INFINITY) {
                return value;
            }
            lost |= value == Double.NEGATIVE_INFINITY;
            sum += rows.weight(k) * value;
            magnitude = Math.max(magnitude, Math.abs(value));
        }
        double worth = reward + discount * sum;
        Phase own = model.ring.phase(phase);

        return lost
                ? Double.NEGATIVE_INFINITY
                : Rounding.up(worth + own.sweepError(discount * magnitude, Math.abs(worth), rows.extraRoundings()));
    }
}
