package dev.rondo.testing;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Policy;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The true values of a model under a criterion: exact for a tiny model, and by dense algebra for a larger one. */
final class Truth {
    private static final int MOST_POLICIES = 100;
    private static final int MOST_EXACT_STATES = 10;

    /** The dense reference's own error, relative to the largest value. */
    private static final double DENSE_ERROR = 1e-10;

    private final TestModel model;
    private final Criterion criterion;
    private ExactReference exact;
    private DenseReference dense;
    private Rational[][] exactOptimum;
    private double[][] denseOptimum;

    Truth(TestModel model, Criterion criterion) {
        this.model = model;
        this.criterion = criterion;
        if (isTiny(model)) {
            exact = new ExactReference(model);
        } else if (criterion.kind() != Criterion.Kind.AVERAGE) {
            dense = new DenseReference(model, criterion.discount());
        }
    }

    static boolean isTiny(TestModel model) {
        return model.policies() <= MOST_POLICIES && model.firstState(model.phases()) <= MOST_EXACT_STATES;
    }

    static void require(boolean holds, Supplier<String> failure) {
        if (!holds) {
            throw new AssertionError(failure.get());
        }
    }

    /** Returns whether some total is infinite or undefined, so that no finite bounds are owed. */
    boolean isUnbounded() {
        return exact != null
                && criterion.kind() == Criterion.Kind.TOTAL
                && (Arrays.asList(optimum()[0]).contains(null) || exact.canGoOnWithoutLoss(0));
    }

    /** Returns whether a refusal is right, given the size of the ordinary rewards. */
    boolean mayBeRefused(double scale) {
        return exact != null
                && criterion.kind() == Criterion.Kind.TOTAL
                && (isUnbounded() || exact.canGoOnWithoutLoss(1e-12 * scale) || mayCancelWithinAStep());
    }

    /** The reference sees only a step's sum, while the solver refuses a cycle whose stages' rewards cancel out. */
    boolean mayCancelWithinAStep() {
        return Arrays.stream(model.rows()).anyMatch(phase -> phase.length > 1)
                && model.allRows().anyMatch(row -> row.reward() > 0)
                && model.allRows().anyMatch(row -> row.reward() < 0);
    }

    /** Returns a tiny model's optimum by step, or in one entry without a horizon, and then by flat state. */
    Rational[][] optimum() {
        if (exactOptimum == null) {
            exactOptimum = criterion.steps() > 0
                    ? exact.horizon(criterion, Optional.empty())
                    : new Rational[][] {exact.optimum(criterion)};
        }
        return exactOptimum;
    }

    /** Returns what a policy earns in a tiny model, laid out as the optimum is. */
    Rational[][] earned(Policy policy) {
        return criterion.steps() > 0
                ? exact.horizon(criterion, Optional.of(policy))
                : new Rational[][] {ExactReference.value(exact.chain(policy), criterion)};
    }

    /** Requires bounds round the optimum, and round what their policy earns. */
    void requireOptimal(Certificate claim) {
        requireEarned(claim);
        if (exact != null) {
            requireWithin(claim, optimum(), "optimum");
        } else if (dense != null) {
            denseOptimum = denseOptimum == null ? dense.optimum(claim) : denseOptimum;
            requireNear(claim, denseOptimum, "optimum");
        }
    }

    /** Requires bounds round a tiny model's optimum, whatever their policy. */
    void requireRoundTheOptimum(Certificate claim) {
        requireWithin(claim, optimum(), "optimum");
    }

    /** Requires bounds round what their policy earns. A large model's gain has no reference, and is left to the verifier. */
    void requireEarned(Certificate claim) {
        if (exact != null) {
            requireWithin(claim, earned(claim), "policy's value");
        } else if (dense != null) {
            requireNear(claim, dense.value(claim), "policy's value");
        }
    }

    /** Requires a number no less than the most that a policy loses against the optimum of a tiny model. */
    void requireRegret(Policy policy, double regret) {
        Rational[][] earned = earned(policy);
        forEachState((index, state) -> {
            Rational best = at(optimum(), index, state);
            Rational own = at(earned, index, state);
            require(
                    regret == Double.POSITIVE_INFINITY
                            || (own != null && best.minus(own).isWithin(-regret, regret)),
                    () -> "the regret " + regret + " is less than that of " + own + " against " + best);
        });
    }

    private Rational at(Rational[][] values, int index, int state) {
        return values[criterion.steps() > 0 ? index : 0][model.firstState(index % model.phases()) + state];
    }

    /** Visits every state of each phase, or of each step of a horizon. */
    void forEachState(BiConsumer<Integer, Integer> action) {
        for (int index = 0; index < (criterion.steps() > 0 ? criterion.steps() : model.phases()); index++) {
            for (int state = 0; state < model.states(index); state++) {
                action.accept(index, state);
            }
        }
    }

    private void requireWithin(Certificate claim, Rational[][] values, String what) {
        forEachState((index, state) -> {
            Rational value = at(values, index, state);
            double lower = claim.lower(index, state);
            double upper = claim.upper(index, state);
            require(
                    value == null ? Double.isInfinite(model.minimizes() ? upper : lower) : value.isWithin(lower, upper),
                    () -> outside(claim, index, state, what + " " + value));
        });
    }

    private void requireNear(Certificate claim, double[][] values, String what) {
        double error = DENSE_ERROR
                * Arrays.stream(values)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .max()
                        .orElseThrow();
        forEachState((phase, state) -> require(
                claim.lower(phase, state) <= values[phase][state] + error
                        && values[phase][state] - error <= claim.upper(phase, state),
                () -> outside(claim, phase, state, what + " " + values[phase][state])));
    }

    private static String outside(Certificate claim, int index, int state, String what) {
        return claim + ", phase " + index + ", state " + state + ": the " + what + " is outside "
                + claim.lower(index, state) + " to " + claim.upper(index, state);
    }
}
