package dev.rondo;

import dev.rondo.internal.build.CallbackFailure;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.sum.Summing;
import dev.rondo.internal.support.Rounding;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the moves on a grid into transitions between its points. */
final class GridDecisions implements Decisions {
    final Grid grid;
    final Grid next;
    private final Grid.Rules rules;

    /** The axes of the next grid that the rules move, and for each of the others its place in this grid. */
    private final int[] free;

    private final int[] chained;
    private final int[] chainedHere;

    GridDecisions(Grid grid, Grid next, Grid.Rules rules) {
        this.grid = grid;
        this.next = next;
        this.rules = rules;
        List<Axis> axes = next.axes();
        free = IntStream.range(0, axes.size())
                .filter(axis -> axes.get(axis).chain.length == 0)
                .toArray();
        chained = IntStream.range(0, axes.size())
                .filter(axis -> axes.get(axis).chain.length > 0)
                .toArray();
        chainedHere =
                Arrays.stream(chained).map(axis -> grid.place(axes.get(axis))).toArray();
    }

    @Override
    public void describe(int state, Choices choices) {
        Visit visit = new Visit(state, choices);
        try {
            rules.describe(visit, visit);
        } catch (ModelException placed) {
            throw placed;
        } catch (RuntimeException thrown) {
            throw new CallbackFailure(thrown);
        } finally {
            visit.outcomes = null;
        }
    }

    private final class Visit implements Grid.Point, Grid.Moves {
        private final int state;
        private final Choices choices;

        /** The part of a successor's number that the chains' present levels make. */
        private int origin;

        private @Nullable Outcomes outcomes;
        private double chance = 1;
        private double earned;

        /** What rounding took from that, in terms that make it exact. */
        private final DoubleArrayList lost = new DoubleArrayList();

        Visit(int state, Choices choices) {
            this.state = state;
            this.choices = choices;
            for (int i = 0; i < chained.length; i++) {
                origin += grid.level(state, chainedHere[i]) * next.tuples.stride(chained[i]);
            }
        }

        @Override
        public double get(Axis axis) {
            return grid.value(state, axis);
        }

        @Override
        public int level(Axis axis) {
            return grid.level(state, grid.place(axis));
        }

        private Outcomes open() {
            if (outcomes == null) {
                throw new IllegalStateException("start an action before saying what it does");
            }
            return outcomes;
        }

        @Override
        public Grid.Moves action(int action) {
            outcomes = choices.action(action);
            chance = 1;
            earned = 0;
            lost.clear();
            return this;
        }

        @Override
        public Grid.Moves reward(double amount) {
            open().reward(amount);
            return this;
        }

        @Override
        public Grid.Moves chance(double probability) {
            chance = probability;
            return this;
        }

        @Override
        public Grid.Moves earning(double amount) {
            double error = Rounding.lostInSum(earned, amount);
            if (error != 0 && Double.isFinite(error)) {
                lost.add(error);
            }
            earned += amount;
            return this;
        }

        @Override
        public Grid.Moves to(double... values) {
            if (values.length != free.length) {
                throw new IllegalArgumentException("a transition needs a value for each of "
                        + Arrays.stream(free).mapToObj(next.axes()::get).toList() + ", not " + values.length);
            }
            spread(values, 0, origin, chance);
            chance = 1;
            earned = 0;
            lost.clear();
            return this;
        }

        private void spread(double[] values, int done, int target, double weight) {
            if (done == values.length) {
                open().toWithReward(target, weight, earned);
                RewardSum sum = lost.isEmpty() ? null : Summing.behind(open());
                for (int i = 0; sum != null && i < lost.size(); i++) {
                    sum.add(weight, lost.getDouble(i));
                }
                return;
            }
            Axis axis = next.axes().get(free[done]);
            int stride = next.tuples.stride(free[done]);
            int below = axis.below(values[done]);
            double share = axis.share(below, values[done]);
            if (share < 1) {
                spread(values, done + 1, target + below * stride, weight * (1 - share));
            }
            if (share > 0) {
                spread(values, done + 1, target + (below + 1) * stride, weight * share);
            }
        }
    }
}
