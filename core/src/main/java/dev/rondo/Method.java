package dev.rondo;

import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.Scheme;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A way to solve. All give bounds that hold; docs/methods.md says when to pick which. Immutable. */
public final class Method {
    /** The cycle sweep, with policy sweeps and linear solves wherever they are seen to pay. */
    public static final Method AUTO = new Method(Scheme.Kind.AUTO, 0);
    /** The backward sweep over the phases, with the cycle bounds. */
    public static final Method CYCLE = new Method(Scheme.Kind.CYCLE, 0);
    /** Every state from the previous values, with MacQueen's bounds; damped under average reward. */
    public static final Method VALUE_ITERATION = valueIteration(1);
    /** States from those already updated, with Porteus's bounds. */
    public static final Method GAUSS_SEIDEL = new Method(Scheme.Kind.GAUSS_SEIDEL, 0);
    /** Value iteration with each self-loop divided out. */
    public static final Method JACOBI = new Method(Scheme.Kind.JACOBI, 0);
    /** Value iteration with the longest steps that the model's self-loops keep monotone. */
    public static final Method OVERRELAXATION = new Method(Scheme.Kind.OVERRELAXATION, Double.NaN);
    /** Gauss-Seidel that jumps to the middle of its bounds when it can. */
    public static final Method BISECTION = new Method(Scheme.Kind.BISECTION, 0);
    /** Each policy evaluated through the cycle product. It has no use for λ. */
    public static final Method POLICY_ITERATION = new Method(Scheme.Kind.POLICY_ITERATION, 0);
    /** Average reward by a discount of {@code 1 - 1/n} in cycle n. Its gap falls only like 1/n. */
    public static final Method VANISHING_DISCOUNT = vanishingDiscount(1);

    /** Says which transitions a sweep follows to the new values rather than stopping at the previous ones. */
    @FunctionalInterface
    public interface GoAhead {
        /** Returns whether the transition from a state of a phase to a state of the next goes ahead. */
        boolean test(int phase, int from, int to);
    }

    private final Scheme.Kind kind;
    private final double parameter;
    private final @Nullable GoAhead goAhead;

    private Method(Scheme.Kind kind, double parameter) {
        this(kind, parameter, null);
    }

    private Method(Scheme.Kind kind, double parameter, @Nullable GoAhead goAhead) {
        this.kind = kind;
        this.parameter = parameter;
        this.goAhead = goAhead;
    }

    /** Returns value iteration that takes several steps at a time between bounds. */
    public static Method valueIteration(int steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("steps must be at least 1, not " + steps);
        }
        return new Method(Scheme.Kind.VALUE_ITERATION, steps);
    }

    /** Returns overrelaxation with a given weight, which must not exceed {@code 1 / (1 - β min p_ii)}. */
    public static Method overrelaxation(double omega) {
        if (!(omega > 0 && omega < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("omega must be positive, not " + omega);
        }
        return new Method(Scheme.Kind.OVERRELAXATION, omega);
    }

    /** Returns the vanishing discount {@code 1 - n^-exponent}, for an exponent above 1/2 and at most 1. */
    public static Method vanishingDiscount(double exponent) {
        if (!(exponent > 0.5 && exponent <= 1)) {
            throw new IllegalArgumentException("the exponent must be above 0.5 and at most 1, not " + exponent);
        }
        return new Method(Scheme.Kind.VANISHING_DISCOUNT, exponent);
    }

    /** Returns the sweep of a set of go-ahead transitions. For a set of go-ahead states, test only {@code to}. */
    public static Method goAhead(GoAhead transitions) {
        return new Method(Scheme.Kind.GO_AHEAD, 0, Objects.requireNonNull(transitions));
    }

    /** Returns the methods that have a name on the command line. */
    public static List<Method> all() {
        return List.of(
                AUTO,
                CYCLE,
                VALUE_ITERATION,
                GAUSS_SEIDEL,
                JACOBI,
                OVERRELAXATION,
                BISECTION,
                POLICY_ITERATION,
                VANISHING_DISCOUNT);
    }

    /** Returns the method with a name such as {@code gauss-seidel}. */
    public static Method named(String name) {
        for (Method method : all()) {
            if (method.toString().equals(name)) {
                return method;
            }
        }
        throw new IllegalArgumentException(
                "there is no method '" + name + "'; the methods are " + names(method -> true));
    }

    static String names(Predicate<Method> wanted) {
        return all().stream().filter(wanted).map(Method::toString).collect(Collectors.joining(", "));
    }

    /** Returns whether this method can solve a criterion. */
    public boolean appliesTo(Criterion criterion) {
        Criterion.Kind goal = criterion.kind();
        return switch (kind) {
            case AUTO, CYCLE, VALUE_ITERATION -> true;
            case POLICY_ITERATION -> goal != Criterion.Kind.HORIZON;
            case GAUSS_SEIDEL, JACOBI, GO_AHEAD -> goal == Criterion.Kind.DISCOUNTED || goal == Criterion.Kind.TOTAL;
            case OVERRELAXATION, BISECTION -> goal == Criterion.Kind.DISCOUNTED;
            case VANISHING_DISCOUNT -> goal == Criterion.Kind.AVERAGE;
        };
    }

    Scheme scheme(Periods periods, Ring ring) {
        GoAhead rule = goAhead;
        return new Scheme(
                kind,
                parameter,
                rule == null
                        ? null
                        : (phase, from, to) -> rule.test(
                                periods.modelPhase(phase),
                                periods.modelState(phase, from),
                                periods.modelState(ring.next(phase), to)));
    }

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
