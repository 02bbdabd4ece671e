package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.GainBounds;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The best gain of an end component, found only as closely as its sign needs. Total reward is finite if all lose. */
final class EndComponentGain {
    /** A gain within this share of its rewards from zero counts as zero. */
    private static final double CANCELLED = 1e-9;

    private static final double PENALTY_GROWTH = 1e4;

    private final Ring cycle;
    private final Settings settings;
    private final Budget budget;
    private final Answer gain;
    private final Verdict verdict;

    /** The power of two by which tiny rewards were raised, clear of the allowance for underflow. */
    private final int scale;

    private final double mildest;
    private @Nullable EndComponents gaining;

    /** Bounds the gain. A huge penalty would drown its sign, so milder ones, which can only raise it, come first. */
    EndComponentGain(Ring cycle, Settings settings, Budget budget) {
        this.cycle = cycle;
        this.settings = settings;
        this.budget = budget;
        double harshest = -cycle.rewards().min().orElseThrow();
        double cap = Math.max(greatestReward(), cycle.smallestReward());
        while (true) {
            cap *= PENALTY_GROWTH;
            double floor = -cap;
            int power = Math.max(0, -Math.getExponent(cap));
            Ring milder = cycle.mapRewards(reward -> Math.scalb(Math.max(reward, floor), power));
            SweepLoop loop = new SweepLoop(
                    milder, settings.auxiliary(new Tolerance(0.5, Tolerance.Scale.LARGEST)), new GainBounds(milder), 1);
            Verdict ended = loop.solve(budget.search(cycle.entries()), 1, null);
            if (loop.answer().upper(0, 0) < 0
                    || cap >= harshest
                    || ended == Verdict.CUT_SHORT
                    || classes(loop.answer(), floor).count() > 0) {
                gain = loop.answer();
                verdict = ended;
                scale = power;
                mildest = floor;
                return;
            }
        }
    }

    private double greatestReward() {
        return cycle.rewards().max().orElseThrow();
    }

    /** Returns where a policy goes on for ever without a reward below the floor, and so earns its milder gain. */
    private EndComponents classes(Answer policy, double floor) {
        int[][] choices = cycle.newPolicy();
        IntStream.range(0, choices.length)
                .forEach(phase -> Arrays.setAll(choices[phase], state -> policy.choice(phase, state)));
        FlatModel chain = new FlatModel(cycle.restrictedTo(choices), TotalSolver.PURPOSE);
        return new EndComponents(chain, choice -> chain.reward(choice) >= floor);
    }

    /** Returns why the search ended. */
    Verdict verdict() {
        return verdict;
    }

    boolean loses() {
        return gain.upper(0, 0) < 0;
    }

    boolean gains() {
        return gain.lower(0, 0) > 0 && classes(gain, mildest).count() > 0;
    }

    /** Returns a state's choice in a class that is proven to gain, or -1 if it is in none. The ring must have one phase. */
    int gainingChoice(int state) {
        if (gaining == null) {
            gaining = classes(gain, mildest);
        }
        return gaining.of(state) == EndComponents.NONE ? -1 : gain.choice(0, state);
    }

    /** Returns whether the gains and losses of the best cycle cancel out, as far as doubles can tell. */
    boolean cancels() {
        if (loses()
                || gains()
                || verdict == Verdict.CUT_SHORT
                || !(gain.gap() <= CANCELLED * Math.scalb(greatestReward(), scale))) {
            return false;
        }
        // Beside the component's large rewards, a cycle of small ones can hide a loss that shows when it stands alone.
        EndComponents best = classes(gain, Double.NEGATIVE_INFINITY);
        return IntStream.range(0, best.count())
                .mapToObj(part -> new EndComponentGain(best.ring(part), settings, budget))
                .anyMatch(alone -> !alone.loses() && alone.verdict != Verdict.CUT_SHORT);
    }
}
