package dev.rondo;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.solve.SolutionArrays;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.kernels.CallScope;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A one-phase model on the states 0, 1, 2, and so on without end, for discounted or total reward. It is solved on
 * a finite cut, twice: with the least and with the most that the states outside can be worth. Immutable.
 *
 * <p>The caller vouches for a weight b with {@code |r| <= R b} and {@code β P b <= ρ b} for every choice, where β
 * is the criterion's discount; no state is then worth more than {@code R b / (1 - ρ)} in magnitude. Both are
 * checked on the cut. The lower bounds hold for the policy found, whatever is done outside the cut.
 *
 * <pre>{@code
 * CountableModel queue = CountableModel.of(
 *         (n, choices) -> choices.action(0).reward(n).to(n + 1, 0.3).to(Math.max(0, n - 1), 0.7), n -> n + 10, 1, 0.93);
 * Solution first = Solver.of(Criterion.discounted(0.9)).solve(queue.minimizing(), 20, 100_000);
 * }</pre>
 */
public final class CountableModel {
    private static final double CHECK_SLACK = 1 + 1e-12;
    private static final double SOLVE_SHARE = 0.25;

    private final Decisions decisions;
    private final IntToDoubleFunction weight;
    private final double rewardBound;
    private final double contraction;
    private final boolean minimizes;

    private CountableModel(
            Decisions decisions,
            IntToDoubleFunction weight,
            double rewardBound,
            double contraction,
            boolean minimizes) {
        this.decisions = decisions;
        this.weight = weight;
        this.rewardBound = rewardBound;
        this.contraction = contraction;
        this.minimizes = minimizes;
    }

    /**
     * {@return a countable model} Its rows may leak.
     *
     * @param decisions the actions of each state; kept, and called for each cut
     * @param weight b, positive
     * @param rewardBound R
     * @param contraction ρ, below 1
     * @throws IllegalArgumentException if R is negative or not finite, or ρ is not from 0 to below 1
     */
    public static CountableModel of(
            Decisions decisions, IntToDoubleFunction weight, double rewardBound, double contraction) {
        if (!(rewardBound >= 0
                && rewardBound <= Double.MAX_VALUE
                && contraction >= 0
                && contraction * CHECK_SLACK < 1)) {
            throw new IllegalArgumentException(
                    "the reward bound must be finite and not negative, and the contraction at least 0 and below 1");
        }
        return new CountableModel(
                Objects.requireNonNull(decisions), Objects.requireNonNull(weight), rewardBound, contraction, false);
    }

    /** {@return the model in which these same numbers are costs} */
    public CountableModel minimizing() {
        return new CountableModel(decisions, weight, rewardBound, contraction, true);
    }

    Solution solve(Solver solver, Criterion criterion, Tolerance tolerance, int states, int maxStates) {
        criterion.requireOrdinary("a countable model");
        Criterion.Kind kind = criterion.kind();
        if ((kind != Criterion.Kind.DISCOUNTED && kind != Criterion.Kind.TOTAL) || criterion.asked.goal != null) {
            throw new IllegalArgumentException(
                    "a countable model needs the discounted or the total criterion, without a goal");
        }
        if (states < 1 || maxStates < states) {
            throw new IllegalArgumentException("states must be from 1 to maxStates, not " + states);
        }
        Solver finer = solver.within(tolerance.times(SOLVE_SHARE));
        for (int cut = (int) Math.min(maxStates, 2L * states); ; cut = (int) Math.min(maxStates, 2L * cut)) {
            Solution low =
                    finer.prepare(cutModel(cut, -1, criterion.discount())).solve();
            Solution high =
                    finer.prepare(cutModel(cut, 1, criterion.discount())).solve();
            double gap = IntStream.range(0, states)
                    .mapToDouble(state -> high.upper(0, state) - low.lower(0, state))
                    .max()
                    .orElseThrow();
            boolean met = tolerance.isMetBy(new Enclosure(low, high, gap), new int[] {states});
            Status stopped = low.status() != Status.CONVERGED ? low.status() : high.status();
            if (met || stopped != Status.CONVERGED || cut == maxStates) {
                return combine(
                        low,
                        high,
                        gap,
                        met ? Status.CONVERGED : stopped == Status.CONVERGED ? Status.MAX_STATES : stopped);
            }
        }
    }

    /** The bounds that two solves of one cut give together. */
    private record Enclosure(Solution low, Solution high, double gap) implements Answer {
        @Override
        public int choice(int phase, int state) {
            return 0;
        }

        @Override
        public double lower(int phase, int state) {
            return low.lower(phase, state);
        }

        @Override
        public double upper(int phase, int state) {
            return high.upper(phase, state);
        }
    }

    private Solution combine(Solution low, Solution high, double gap, Status status) {
        Solution cautious = minimizes ? high : low;
        int cut = low.states(0);
        SolutionArrays arrays = new SolutionArrays(
                new int[][] {
                    IntStream.range(0, cut)
                            .map(state -> cautious.action(0, state))
                            .toArray()
                },
                new double[][] {
                    IntStream.range(0, cut)
                            .mapToDouble(state -> low.lower(0, state))
                            .toArray()
                },
                new double[][] {
                    IntStream.range(0, cut)
                            .mapToDouble(state -> high.upper(0, state))
                            .toArray()
                },
                new double[0][],
                gap);
        return minimizes ? low.combinedWith(high, arrays, status) : high.combinedWith(low, arrays, status);
    }

    /** Returns the first states as a model in which leaving them ends the process at one extreme of its worth. */
    private Model cutModel(int cut, int side, double discount) {
        Model.Builder builder = Model.builder().allowLeaks().phase(cut, new CutRow(cut, side, discount));
        // An interrupt ends the solve that follows, which still has bounds to give.
        return new Model(
                ModelException.during(
                        "building",
                        CallScope.current().budget(),
                        false,
                        (minimizes ? builder.minimize() : builder).plan::build),
                Map.of());
    }

    /** Passes one state's rows on. A transition out of the cut gets a discount of 0, so the row keeps its sum. */
    private final class CutRow implements Decisions, Choices, Outcomes {
        private final int cut;
        private final int side;
        private final double discount;
        private final Handles handles;
        private int state;
        private @Nullable Choices choices;
        private @Nullable Outcomes open;
        private int action;
        private final RewardSum parts = new RewardSum();
        private final DoubleArrayList chances = new DoubleArrayList();
        private double expectedWeight;
        private double outsideWeight;
        private double mass;

        CutRow(int cut, int side, double discount) {
            this.cut = cut;
            this.side = side;
            this.discount = discount;
            handles = new Handles(Handles.passingTo(
                    this, reason -> new ModelException("state " + state + ": " + reason, 0, state, null, false)));
        }

        @Override
        public void describe(int next, Choices listed) {
            state = next;
            choices = listed;
            open = null;
            handles.describe(decisions, state);
            close();
        }

        @Override
        public Outcomes action(int next) {
            close();
            open = Objects.requireNonNull(choices).action(next);
            action = next;
            parts.clear();
            chances.clear();
            expectedWeight = 0;
            outsideWeight = 0;
            mass = 0;
            return this;
        }

        @Override
        public Outcomes reward(double amount) {
            parts.add(amount);
            return this;
        }

        @Override
        public Outcomes toWithReward(int next, double probability, double reward) {
            parts.add(probability, reward);
            return to(next, probability);
        }

        @Override
        public Outcomes to(int next, double probability) {
            return to(next, probability, 1);
        }

        @Override
        public Outcomes to(int next, double probability, double further) {
            Objects.requireNonNull(open).to(next < cut ? next : state, probability, next < cut ? further : 0);
            double weighted = discount * probability * further * weight.applyAsDouble(next);
            mass += probability;
            if (probability > 0) {
                chances.add(probability);
            }
            expectedWeight += weighted;
            outsideWeight += next < cut ? 0 : weighted;
            return this;
        }

        void close() {
            if (open == null) {
                return;
            }
            // A row that is nearly whole stands for its shares, and is checked as such.
            expectedWeight /= Math.abs(mass - 1) <= 2 * RowChecker.SUM_TOLERANCE ? Math.min(1, mass) : 1;
            double reward = parts.over(
                    chances.elements(), 0, RewardSum.isWhole(mass, chances.size(), false) ? chances.size() : 0);
            double own = weight.applyAsDouble(state) * CHECK_SLACK;
            if (!(own > 0 && Math.abs(reward) <= rewardBound * own && expectedWeight <= contraction * own)) {
                throw new ModelException(
                        "state " + state + ", action " + action + ": with weight " + weight.applyAsDouble(state)
                                + ", the reward " + reward + " or the expected weight " + expectedWeight
                                + " breaks the declared bounds",
                        0,
                        state,
                        action,
                        false);
            }
            // The surplus covers this sum's rounding, and a row that is scaled by up to a millionth to sum to 1.
            double outside = 1.01 * outsideWeight * rewardBound / (1 - contraction * CHECK_SLACK);
            double outer = parts.wasRounded() ? Math.nextUp(side * reward) : side * reward;
            open.reward(side * (outside == 0 ? outer : Math.nextUp(outer + outside)));
        }
    }
}
