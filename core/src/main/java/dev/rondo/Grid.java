package dev.rondo;

import dev.rondo.internal.model.StageLabels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * States that are the points of some named axes, labelled like {@code (2.5, high)}. Immutable.
 *
 * <pre>{@code
 * Grid grid = Grid.of(charge, price);
 * builder.phase("noon", grid, grid.decisions((at, moves) -> {
 *     moves.action(0).to(0.99 * at.get(charge));
 *     moves.action(1).reward(-at.get(price)).to(at.get(charge) + 1);
 * }));
 * }</pre>
 *
 * <p>A transition to a value between two points of a continuous axis goes to both, weighted so that its mean is kept. One beyond an end is clamped to that end. The bounds of a solution are for this model on the grid, and say nothing of the distance to the continuous problem.
 */
public final class Grid implements States {
    /** Describes the actions at each point of a grid. */
    @FunctionalInterface
    public interface Rules {
        /**
         * Lists a point's actions.
         *
         * @param at the point; valid only during this call
         * @param moves takes the actions; valid only during this call
         */
        void describe(Point at, Moves moves);
    }

    /** One state of a grid. */
    public interface Point {
        /**
         * {@return its value on an axis}
         *
         * @param axis one of the grid's axes
         */
        double get(Axis axis);

        /**
         * {@return its level on an axis, counted from 0}
         *
         * @param axis one of the grid's axes
         */
        int level(Axis axis);
    }

    /** Takes a point's actions. Each call is about the action that was started last. */
    public interface Moves {
        /**
         * Starts an action, known by any number that the point uses once.
         *
         * @param action the action's number, which may be negative
         * @return this, for the next call
         */
        Moves action(int action);

        /**
         * Adds to the action's expected reward.
         *
         * @param amount what to add
         * @return this, for the next call
         */
        Moves reward(double amount);

        /**
         * Sets the chance of the next transition, which is otherwise 1.
         *
         * @param probability the chance
         * @return this, for the next call
         */
        Moves chance(double probability);

        /**
         * Gives the next transition a reward of its own, which is weighted by its chance.
         *
         * @param amount what to add
         * @return this, for the next call
         */
        Moves earning(double amount);

        /**
         * Adds a transition. The axes that follow a chain move by themselves.
         *
         * @param values a value for each axis that follows no chain, in their order
         * @return this, for the next call
         * @throws IllegalArgumentException if a value is NaN, or is not on its integer or categorical axis
         */
        Moves to(double... values);

        /**
         * Adds a transition where one axis follows no chain, faster than the general form does.
         *
         * @param value the value on that axis
         * @return this, for the next call
         */
        default Moves to(double value) {
            return to(new double[] {value});
        }

        /**
         * Adds a transition where two axes follow no chain, faster than the general form does.
         *
         * @param first the value on the first of them
         * @param second the value on the second
         * @return this, for the next call
         */
        default Moves to(double first, double second) {
            return to(new double[] {first, second});
        }
    }

    private final List<Axis> axes;

    final Tuples tuples;

    /** One for each axis that follows a chain, made once so that all phases share it. */
    final List<Stage> stages;

    private Grid(Axis[] axes) {
        this.axes = List.of(axes);
        int[] sizes = new int[axes.length];
        Set<String> names = new HashSet<>();
        for (int axis = 0; axis < axes.length; axis++) {
            sizes[axis] = axes[axis].size();
            names.add(axes[axis].name());
        }
        if (axes.length == 0 || names.size() < axes.length) {
            throw new IllegalArgumentException("a grid needs axes whose names all differ, not " + this.axes);
        }
        tuples = Tuples.of(sizes);
        List<Stage> chains = new ArrayList<>();
        for (int axis = 0; axis < axes.length; axis++) {
            if (axes[axis].chain.length > 0) {
                chains.add(stage(axis, axes[axis].chain));
            }
        }
        stages = List.copyOf(chains);
    }

    Stage stage(int axis, double[][] chain) {
        int stride = tuples.stride(axis);
        return new Stage(new StageLabels(CallbackRows.names(this), Map.of(), axis, null), (node, outcomes) -> {
            int level = tuples.get(node, axis);
            for (int next = 0; next < chain.length; next++) {
                outcomes.to(node + (next - level) * stride, chain[level][next]);
            }
        });
    }

    /**
     * {@return the grid of some axes}
     *
     * @param axes the axes; the last changes fastest in the numbering of states
     * @throws IllegalArgumentException if there is no axis, two have one name, or there would be more than 2^31 states
     */
    public static Grid of(Axis... axes) {
        return new Grid(axes);
    }

    /**
     * {@return the grid of a phase, if it was built on one or on {@link Tuples}, whose axes are then called by their
     * numbers}
     *
     * @param model the model
     * @param phase the phase, counted from 0
     */
    public static Optional<Grid> of(Model model, int phase) {
        Object states = model.labels.states().get(phase).given();
        if (states instanceof Tuples plain && plain.axes() > 0) {
            return Optional.of(new Grid(IntStream.range(0, plain.axes())
                    .mapToObj(axis -> Axis.integer("axis_" + axis, 0, plain.get(plain.size() - 1, axis)))
                    .toArray(Axis[]::new)));
        }
        return states instanceof Grid grid ? Optional.of(grid) : Optional.empty();
    }

    /**
     * {@return the decisions of a phase on this grid that leads to the same grid} A builder adds the stages of its
     * chains.
     *
     * @param rules the actions at each point
     */
    public Decisions decisions(Rules rules) {
        return decisions(this, rules);
    }

    /**
     * {@return the decisions of a phase on this grid that leads to another} The chains of the <em>next</em> grid take the step
     * out of this phase, so a grid's chain is the one that leads <em>into</em> it. For chains that differ by phase,
     * {@link #decisions(Grid, Map, Rules)} is plainer.
     *
     * @param next the grid of the next phase; each of its axes that follows a chain must be here too, by name and size
     * @param rules the actions at each point
     */
    public Decisions decisions(Grid next, Rules rules) {
        return new GridDecisions(this, next, Objects.requireNonNull(rules));
    }

    /**
     * {@return the decisions of a phase on this grid, with the chains that lead from this phase to the next}
     *
     * @param next the grid of the next phase, which may be this one
     * @param chains for each axis that moves by itself, a row for each of its levels here, with the chance of each level in the
     *     next phase; copied
     * @param rules the actions at each point
     * @throws IllegalArgumentException if a grid lacks such an axis, or the axis follows a chain of its own as well
     */
    public Decisions decisions(Grid next, Map<Axis, double[][]> chains, Rules rules) {
        Axis[] moving = next.axes.toArray(new Axis[0]);
        chains.forEach((axis, chances) -> {
            int place = next.place(axis);
            if (moving[place].chain.length > 0 || axes.get(place(axis)).chain.length > 0) {
                throw new IllegalArgumentException(
                        "the axis " + axis + " follows a chain of its own; give that or this phase's, not both");
            }
            moving[place] = moving[place].following(chances);
        });
        return decisions(new Grid(moving), rules);
    }

    /** Axes of one name and size are the same, so that their points and chains may differ from phase to phase. */
    @SuppressWarnings("ReferenceEquality") // It only spares the comparison.
    int place(Axis wanted) {
        for (int axis = 0; axis < axes.size(); axis++) {
            if (axes.get(axis) == wanted
                    || (axes.get(axis).name().equals(wanted.name())
                            && axes.get(axis).size() == wanted.size())) {
                return axis;
            }
        }
        throw new IllegalArgumentException(
                "the grid " + axes + " has no axis " + wanted + " of " + wanted.size() + " levels");
    }

    /** {@return the axes, in a list that cannot be changed} */
    public List<Axis> axes() {
        return axes;
    }

    @Override
    public int size() {
        return tuples.size();
    }

    /**
     * {@return the state at some levels}
     *
     * @param levels the place on each axis, counted from 0
     * @throws IndexOutOfBoundsException if a place is outside its axis
     */
    public int index(int... levels) {
        return tuples.index(levels);
    }

    /**
     * {@return the state nearest to some values, for looking up a policy between grid points}
     *
     * @param values a value for each axis
     */
    public int nearest(double... values) {
        requirePoint(values);
        int[] levels = new int[values.length];
        for (int axis = 0; axis < levels.length; axis++) {
            int below = axes.get(axis).below(values[axis]);
            levels[axis] = below + (axes.get(axis).share(below, values[axis]) > 0.5 ? 1 : 0);
        }
        return index(levels);
    }

    private void requirePoint(double[] values) {
        if (values.length != axes.size()) {
            throw new IllegalArgumentException("a point has a value for each of " + axes + ", not " + values.length);
        }
    }

    /**
     * {@return a number between the grid's points, weighted as a transition to that place would be} It carries no bound.
     *
     * @param numbers the number of each state, such as {@code solution::value}
     * @param phase the phase, counted from 0, whose states are this grid
     * @param point a value for each axis; one beyond an end of a continuous axis is clamped to that end
     * @throws IllegalArgumentException if a value is NaN, or is not on its integer or categorical axis
     */
    public double interpolate(StateFunction numbers, int phase, double... point) {
        requirePoint(point);
        return interpolate(numbers, phase, point, 0, 0);
    }

    private double interpolate(StateFunction numbers, int phase, double[] point, int axis, int state) {
        if (axis == point.length) {
            return numbers.of(phase, state);
        }
        int below = axes.get(axis).below(point[axis]);
        double share = axes.get(axis).share(below, point[axis]);
        int lower = state + below * tuples.stride(axis);
        return (share < 1 ? (1 - share) * interpolate(numbers, phase, point, axis + 1, lower) : 0)
                + (share > 0 ? share * interpolate(numbers, phase, point, axis + 1, lower + tuples.stride(axis)) : 0);
    }

    /**
     * {@return how fast a number rises along an axis, as the value of stored water does} Between two points it is the slope
     * from one to the other, on a point that between its neighbours, and at or beyond an end that of the last interval.
     *
     * @param numbers the number of each state, such as {@code solution::value}, or under the average {@code solution::relativeValue}
     * @param phase the phase, counted from 0, whose states are this grid
     * @param along a continuous or integer axis of two points or more
     * @param point a value for each axis
     * @throws IllegalArgumentException if the axis has no slope, or a value is not on its integer or categorical axis
     */
    public double slope(StateFunction numbers, int phase, Axis along, double... point) {
        requirePoint(point);
        int place = place(along);
        Axis axis = axes.get(place);
        if (axis.kind() == Axis.Kind.CATEGORICAL || axis.size() < 2) {
            throw new IllegalArgumentException("the axis " + axis + " has no slope: it needs numbers, and two or more");
        }
        int below = axis.below(point[place]);
        double share = axis.share(below, point[place]);
        double[] from = point.clone();
        double[] to = point.clone();
        from[place] = axis.value(Math.max(0, share == 0 ? below - 1 : below));
        to[place] = axis.value(Math.min(axis.size() - 1, share == 1 ? below + 2 : below + 1));
        return (interpolate(numbers, phase, to) - interpolate(numbers, phase, from)) / (to[place] - from[place]);
    }

    /**
     * {@return a state's value on one axis}
     *
     * @param state the state, counted from 0 within its phase
     * @param axis one of the grid's axes
     */
    public double value(int state, Axis axis) {
        int place = place(axis);
        return axes.get(place).value(level(state, place));
    }

    /**
     * {@return a state's level on one axis}
     *
     * @param state the state, counted from 0 within its phase
     * @param axis the place of the axis, counted from 0
     */
    public int level(int state, int axis) {
        return tuples.get(state, axis);
    }

    @Override
    public String label(int state) {
        if (axes.size() == 1) {
            return axes.get(0).label(state);
        }
        StringJoiner label = new StringJoiner(", ", "(", ")");
        for (int axis = 0; axis < axes.size(); axis++) {
            label.add(axes.get(axis).label(level(state, axis)));
        }
        return label.toString();
    }
}
