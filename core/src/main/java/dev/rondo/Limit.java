package dev.rondo;

import dev.rondo.internal.limit.MeasureLimit;
import dev.rondo.internal.limit.Start;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A limit on a {@link Measures measure}, or several, as a criterion sums or averages them from one state. Unless it is
 * told otherwise, that is the first state of the first phase, or of a horizon's start phase. Immutable.
 *
 * <pre>{@code
 * Limit both = Limit.atMost("stock-out", 0.02).and(Limit.atLeast("fresh", 0.9));
 * LimitedSolution best = Solver.of(Criterion.average()).solveWithin(model, both);
 * }</pre>
 */
public final class Limit {
    final List<MeasureLimit> stated;
    private final @Nullable Start start;

    private Limit(List<MeasureLimit> stated, @Nullable Start start) {
        this.stated = stated;
        this.start = start;
    }

    private static Limit of(String measure, double amount, int side) {
        if (!Double.isFinite(amount)) {
            throw new IllegalArgumentException("the limit on " + measure + " must be a finite number, not " + amount);
        }
        return new Limit(List.of(new MeasureLimit(Objects.requireNonNull(measure), amount, side)), null);
    }

    /**
     * {@return the most that a measure may be}
     *
     * @param measure the measure's name
     * @param amount the limit
     * @throws IllegalArgumentException if the limit is not finite
     */
    public static Limit atMost(String measure, double amount) {
        return of(measure, amount, 1);
    }

    /**
     * {@return the least that a measure may be}
     *
     * @param measure the measure's name
     * @param amount the limit
     * @throws IllegalArgumentException if the limit is not finite
     */
    public static Limit atLeast(String measure, double amount) {
        return of(measure, amount, -1);
    }

    /**
     * {@return these limits and then some others, all to be kept at once} A solution counts them in that order, from 0.
     * They start from the state that either was given.
     *
     * @param others the further limits
     * @throws IllegalArgumentException if the two were given different states to start from
     */
    public Limit and(Limit others) {
        if (start != null && others.start != null && !start.equals(others.start)) {
            throw new IllegalArgumentException("limits that are kept together must start from the same state");
        }
        return new Limit(
                Stream.concat(stated.stream(), others.stated.stream()).toList(), start == null ? others.start : start);
    }

    /**
     * {@return these limits from another state}
     *
     * @param startPhase the phase, counted from 0; under a horizon, that of its first step
     * @param startState the state, counted from 0 within its phase
     */
    public Limit from(int startPhase, int startState) {
        return new Limit(stated, new Start(startPhase, startState));
    }

    /** Returns the start, once it is known to suit a model and a criterion. */
    Start start(Model model, Criterion criterion) {
        int first = criterion.phaseAt(model, 0);
        Start own = start == null ? new Start(first, 0) : start;
        Objects.checkIndex(own.state(), model.states(Objects.checkIndex(own.phase(), model.phases())));
        if (criterion.steps() > 0 && own.phase() != first) {
            throw new IllegalArgumentException("the horizon starts in phase " + model.phaseLabel(first)
                    + ", so its measures cannot start in phase " + model.phaseLabel(own.phase()));
        }
        return own;
    }

    @Override
    public String toString() {
        return stated.stream().map(MeasureLimit::toString).collect(Collectors.joining(" and "));
    }
}
