package dev.rondo;

import dev.rondo.internal.build.CallbackFailure;
import dev.rondo.internal.build.RowCalls;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.CallScope;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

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
        describer(Handles.passingTo(choices, IllegalStateException::new)).accept(state);
    }

    /** Returns what describes any one state to some calls, on one thread. */
    IntConsumer describer(RowCalls calls) {
        return new Describer(calls);
    }

    /** What stays from state to state: the point in hand, and the transition that is being given. */
    private final class Describer implements IntConsumer {
        private static final int NONE = -1;

        private final RowCalls calls;
        private final Axis[] axes = grid.axes().toArray(new Axis[0]);
        private final int[] levels = new int[axes.length];
        private final double[] values = new double[axes.length];
        private final Axis[] freeAxes = new Axis[free.length];
        private final int[] freeStrides = new int[free.length];
        private final double[] pair = new double[2];

        /** Of the last axis that the rules move: its points if it is continuous, the first, the levels in one unit, and its stride. */
        private final double[] lastPoints;

        private final double firstPoint;
        private final double density;
        private final int lastStride;
        private final int freeCount = free.length;

        /** The state of those levels and values, and the same while its rules run. */
        private int shown = NONE;

        private int running = NONE;

        /** The part of a successor's number that the chains' present levels make. */
        private int origin;

        /** The same once it has an action. */
        private int acting = NONE;

        private double chance = 1;
        private boolean earns;
        private double earned;

        /** What rounding took from that, in terms that make it exact. */
        private final DoubleArrayList lost = new DoubleArrayList();

        Describer(RowCalls calls) {
            this.calls = calls;
            for (int i = 0; i < free.length; i++) {
                freeAxes[i] = next.axes().get(free[i]);
                freeStrides[i] = next.tuples.stride(free[i]);
            }
            lastPoints = freeCount == 0 ? new double[0] : freeAxes[freeCount - 1].points;
            lastStride = freeCount == 0 ? 0 : freeStrides[freeCount - 1];
            firstPoint = lastPoints.length < 2 ? 0 : lastPoints[0];
            density = lastPoints.length < 2
                    ? 0
                    : (lastPoints.length - 1) / (lastPoints[lastPoints.length - 1] - firstPoint);
        }

        @Override
        public void accept(int state) {
            show(state);
            running = state;
            Visit visit = new Visit(this, state);
            try {
                rules.describe(visit, visit);
            } catch (ModelException | CallScope.Interrupted placed) {
                throw placed;
            } catch (RuntimeException thrown) {
                throw new CallbackFailure(thrown);
            } finally {
                running = NONE;
                acting = NONE;
            }
        }

        /** States come in order, so counting on spares the divisions. */
        private void show(int state) {
            boolean follows = shown != NONE && state == shown + 1;
            for (int axis = axes.length - 1; axis >= 0; axis--) {
                levels[axis] = !follows
                        ? grid.level(state, axis)
                        : levels[axis] + 1 == axes[axis].size() ? 0 : levels[axis] + 1;
                values[axis] = axes[axis].value(levels[axis]);
                if (follows && levels[axis] > 0) {
                    break;
                }
            }
            shown = state;
            origin = 0;
            for (int i = 0; i < chained.length; i++) {
                origin += levels[chainedHere[i]] * next.tuples.stride(chained[i]);
            }
        }

        @SuppressWarnings(
                "ReferenceEquality") // It only spares the comparison of names. A loop would cost more than the rest of
        // a look-up.
        int place(Axis axis) {
            return axis == axes[0]
                    ? 0
                    : axes.length > 1 && axis == axes[1]
                            ? 1
                            : axes.length > 2 && axis == axes[2] ? 2 : grid.place(axis);
        }

        void endTransition() {
            chance = 1;
            if (earns) {
                earns = false;
                earned = 0;
                lost.clear();
            }
        }

        void requireValues(int count) {
            if (count != freeCount) {
                throw new IllegalArgumentException(
                        "a transition needs a value for each of " + List.of(freeAxes) + ", not " + count);
            }
        }

        void spread(double[] point, int done, int target, double weight) {
            if (done + 1 >= point.length) {
                if (done == point.length) {
                    arrive(target, weight);
                } else {
                    spreadLast(point[done], target, weight);
                }
                return;
            }
            int below = freeAxes[done].below(point[done]);
            double share = freeAxes[done].share(below, point[done]);
            if (share < 1) {
                spread(point, done + 1, target + below * freeStrides[done], weight * (1 - share));
            }
            if (share > 0) {
                spread(point, done + 1, target + (below + 1) * freeStrides[done], weight * share);
            }
        }

        void spreadLast(double value, int target, double weight) {
            // Where the points are evenly spaced, the interval can be calculated.
            double[] points = lastPoints;
            int guess = (int) ((value - firstPoint) * density);
            if (guess >= 0 && guess < points.length - 1 && !earns) {
                double share = (value - points[guess]) / (points[guess + 1] - points[guess]);
                if (share > Axis.ON_A_POINT && share < 1 - Axis.ON_A_POINT) {
                    calls.toBoth(target + guess * lastStride, lastStride, weight * (1 - share), weight * share);
                    return;
                }
            }
            spreadBySearch(value, target, weight);
        }

        private void spreadBySearch(double value, int target, double weight) {
            Axis axis = freeAxes[freeAxes.length - 1];
            int stride = lastStride;
            int below = axis.below(value);
            double share = axis.share(below, value);
            if (share < 1) {
                arrive(target + below * stride, weight * (1 - share));
            }
            if (share > 0) {
                arrive(target + (below + 1) * stride, weight * share);
            }
        }

        private void arrive(int target, double weight) {
            if (earns) {
                arriveEarning(target, weight);
            } else {
                calls.to(target, weight);
            }
        }

        private void arriveEarning(int target, double weight) {
            calls.toWithReward(target, weight, earned);
            RewardSum sum = lost.isEmpty() ? null : calls.rewardSum();
            for (int i = 0; sum != null && i < lost.size(); i++) {
                sum.addRemainder(weight, lost.getDouble(i));
            }
        }
    }

    /** One state's point and moves. It is an object of its own so that moves which were kept can be refused. */
    private final class Visit implements Grid.Point, Grid.Moves {
        private final Describer describer;
        private final int state;

        Visit(Describer describer, int state) {
            this.describer = describer;
            this.state = state;
        }

        @Override
        public double get(Axis axis) {
            return state == describer.shown ? describer.values[describer.place(axis)] : grid.value(state, axis);
        }

        @Override
        public int level(Axis axis) {
            return state == describer.shown
                    ? describer.levels[describer.place(axis)]
                    : grid.level(state, grid.place(axis));
        }

        private Describer live() {
            if (state != describer.running) {
                throw describer.calls.stateError(
                        "the moves were kept from another callback; each is valid only during its own");
            }
            return describer;
        }

        private Describer open() {
            if (state != describer.acting) {
                live();
                throw new IllegalStateException("start an action before saying what it does");
            }
            return describer;
        }

        @Override
        public Grid.Moves action(int action) {
            live().calls.action(action);
            describer.acting = state;
            describer.endTransition();
            return this;
        }

        @Override
        public Grid.Moves reward(double amount) {
            open().calls.reward(amount);
            return this;
        }

        @Override
        public Grid.Moves chance(double probability) {
            live().chance = probability;
            return this;
        }

        @Override
        public Grid.Moves earning(double amount) {
            double error = Rounding.lostInSum(live().earned, amount);
            if (error != 0 && Double.isFinite(error)) {
                describer.lost.add(error);
            }
            describer.earned += amount;
            describer.earns = true;
            return this;
        }

        @Override
        public Grid.Moves to(double value) {
            open().requireValues(1);
            describer.spreadLast(value, describer.origin, describer.chance);
            describer.endTransition();
            return this;
        }

        @Override
        public Grid.Moves to(double first, double second) {
            live().pair[0] = first;
            describer.pair[1] = second;
            return to(describer.pair);
        }

        @Override
        public Grid.Moves to(double... values) {
            open().requireValues(values.length);
            describer.spread(values, 0, describer.origin, describer.chance);
            describer.endTransition();
            return this;
        }
    }
}
