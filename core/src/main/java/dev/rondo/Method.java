package dev.rondo;

import dev.rondo.Criterion.Kind;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.method.Bisection;
import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.method.GaussSeidel;
import dev.rondo.internal.method.GoAheadSet;
import dev.rondo.internal.method.Jacobi;
import dev.rondo.internal.method.Overrelaxation;
import dev.rondo.internal.method.PolicyIteration;
import dev.rondo.internal.method.ValueIteration;
import dev.rondo.internal.method.VanishingDiscount;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A way to solve. All give bounds that hold, and {@link #AUTO} is the one to use unless you are studying methods.
 * Immutable.
 *
 * <pre>{@code
 * Solver solver = Solver.of(Criterion.discounted(0.99)).method(Method.GAUSS_SEIDEL);
 * }</pre>
 *
 * <p>Below, r is the reward, P the transitions, β the discount, and {@code U v = max (r + β P v)} over each state's
 * actions. A sweep turns values v into values w. The sources are:
 *
 * <ul>
 *   <li>[1] L. Veugen, J. van der Wal and J. Wessels, <i>The numerical exploitation of periodicity in Markov decision
 *       processes</i> (1982);
 *   <li>[2] J. Wessels and J. van Nunen, <i>A principle for generating optimization procedures for discounted Markov
 *       decision processes</i> (1974);
 *   <li>[3] A. Hordijk and H. Tijms, <i>A modified form of the iterative method of dynamic programming</i>.
 * </ul>
 */
public final class Method {
    private static final List<Method> NAMED = new ArrayList<>();

    /** {@link #CYCLE}, with policy sweeps and linear solves wherever they are seen to pay. */
    public static final Method AUTO = list(new Cycle(true), Kind.values());

    /** The phases backwards, each from the one just updated: {@code w[C-1] = U v[0]}, then {@code w[c] = U w[c+1]} [1]. */
    public static final Method CYCLE = list(new Cycle(false), Kind.values());

    /** {@code w = U v}, with MacQueen's bounds [2]; under average reward, {@code w = (v + U v) / 2}. */
    public static final Method VALUE_ITERATION = list(new ValueIteration(1), Kind.values());

    /** {@code w(i) = max (r + β Σ_{j<i} p w(j) + β Σ_{j>=i} p v(j))}, with Porteus's bounds [2]. */
    public static final Method GAUSS_SEIDEL = list(new GaussSeidel(), Kind.DISCOUNTED, Kind.TOTAL);

    /** Each self-loop divided out: {@code w(i) = max (r + β Σ_{j≠i} p v(j)) / (1 - β p_ii)} [2]. */
    public static final Method JACOBI = list(new Jacobi(), Kind.DISCOUNTED, Kind.TOTAL);

    /** {@code w = v + ω (U v - v)}, with the greatest weight that keeps it monotone, {@code ω = 1 / (1 - β min p_ii)} [2]. */
    public static final Method OVERRELAXATION = list(new Overrelaxation(Double.NaN), Kind.DISCOUNTED);

    /** Gauss-Seidel, which restarts from {@code (lower + upper) / 2} when a sweep moves all values one way; Bartmann's, as in [1]. */
    public static final Method BISECTION = list(new Bisection(), Kind.DISCOUNTED);

    /** A cycle sweep, then {@code (I - Q) v = R} for its policy's transitions Q and rewards R over a cycle [1]. It ignores λ. */
    public static final Method POLICY_ITERATION =
            list(new PolicyIteration(), Kind.DISCOUNTED, Kind.AVERAGE, Kind.TOTAL);

    /** Average reward by {@code w = max (r + (1 - 1/n) P v)} in cycle n [3]. Its gap falls only like 1/n. */
    public static final Method VANISHING_DISCOUNT = list(new VanishingDiscount(1), Kind.AVERAGE);

    /** Says which transitions a sweep follows to the new values rather than stopping at the previous ones. */
    @FunctionalInterface
    public interface GoAhead {

        /**
         * {@return whether the transition from a state of a phase to a state of the next goes ahead}
         *
         * @param phase the phase, counted from 0
         * @param from the state that the transition leaves
         * @param to the state of the next phase that it enters
         */
        boolean test(int phase, int from, int to);
    }

    private final Algorithm algorithm;
    private final List<Kind> criteria;

    private Method(Algorithm algorithm, List<Kind> criteria) {
        this.algorithm = algorithm;
        this.criteria = criteria;
    }

    private static Method list(Algorithm algorithm, Kind... criteria) {
        Method method = new Method(algorithm, List.of(criteria));
        NAMED.add(method);
        return method;
    }

    /**
     * {@return value iteration that takes n steps between bounds: {@code w = U^n v} [2]}
     *
     * @param steps the sweeps between two bounds
     * @throws IllegalArgumentException if there is no step
     */
    public static Method valueIteration(int steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("steps must be at least 1, not " + steps);
        }
        return new Method(new ValueIteration(steps), VALUE_ITERATION.criteria);
    }

    /**
     * {@return {@link #OVERRELAXATION} with a given weight, which must not exceed {@code 1 / (1 - β min p_ii)}}
     *
     * @param omega the weight ω
     * @throws IllegalArgumentException if the weight is not positive and finite
     */
    public static Method overrelaxation(double omega) {
        if (!(omega > 0 && omega < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("omega must be positive, not " + omega);
        }
        return new Method(new Overrelaxation(omega), OVERRELAXATION.criteria);
    }

    /**
     * {@return {@link #VANISHING_DISCOUNT} with the discount {@code 1 - n^-b}, for b above 1/2 and at most 1 [3]}
     *
     * @param exponent the exponent b
     * @throws IllegalArgumentException if the exponent is out of range
     */
    public static Method vanishingDiscount(double exponent) {
        if (!(exponent > 0.5 && exponent <= 1)) {
            throw new IllegalArgumentException("the exponent must be above 0.5 and at most 1, not " + exponent);
        }
        return new Method(new VanishingDiscount(exponent), VANISHING_DISCOUNT.criteria);
    }

    /**
     * {@return the sweep of a set G of go-ahead transitions: {@code w = max (r + β Σ_G p w + β Σ_notG p v)} [2]} For a
     * set of go-ahead states, test only {@code to}.
     *
     * @param transitions the set G; kept, and asked when a solver is prepared
     */
    public static Method goAhead(GoAhead transitions) {
        return new Method(new GoAheadSet(Objects.requireNonNull(transitions)::test), GAUSS_SEIDEL.criteria);
    }

    /** {@return the methods that have a name on the command line} */
    public static List<Method> all() {
        return List.copyOf(NAMED);
    }

    /**
     * {@return the method with a name such as {@code gauss-seidel}}
     *
     * @param name what the command line calls the method
     * @throws IllegalArgumentException if no method has this name
     */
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

    /**
     * {@return whether this method can solve a criterion}
     *
     * @param criterion what is summed or averaged
     */
    public boolean appliesTo(Criterion criterion) {
        return criteria.contains(criterion.solvedAs());
    }

    Algorithm algorithm() {
        return algorithm;
    }

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return algorithm.name();
    }

    /** Throws unless this method, which applies to a problem's criterion, can also take its rows. */
    void requireSuits(Problem problem) {
        Clock clock = problem.dynamics().clock();
        if (clock != Clock.STEPS && problem.kind() == Objective.Kind.DISCOUNTED && !appliesTo(Criterion.total())) {
            throw new ModelException("a discount over " + Time.valueOf(clock.name())
                    + " is solved as a total, to which the method " + this + " does not apply; these do: "
                    + names(other -> other.appliesTo(Criterion.total())));
        }
        Weighing.Applied weighing = problem.weighing();
        if (weighing != null && !algorithm().takesAnyOperator()) {
            throw new ModelException("the method " + this + " needs the best expectation, and not " + weighing.rule()
                    + "; these do not: " + names(other -> other.algorithm().takesAnyOperator()));
        }
    }
}
