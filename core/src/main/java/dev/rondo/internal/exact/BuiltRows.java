package dev.rondo.internal.exact;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A problem as the verifier reads it: the rows as they were built, and what its criterion makes of a row. No reduction
 * comes into it, so a fault in one cannot be verified.
 */
final class BuiltRows {
    /** A logarithm, a power or a product of the two is within this share of the exact one. */
    private static final Dyadic LIBRARY_ERROR = Dyadic.of(0x1p-50);

    final Dynamics dynamics;
    final Ring ring;
    final @Nullable Goal goal;

    /** What the goal pays, as a reward, where nothing else pays; or 0 if the rewards count. */
    final int prize;

    /** The discount per step, and that per unit of time; the one that the model has no use for is 1. */
    final double perStep;

    final double perUnit;

    BuiltRows(Problem problem) {
        dynamics = problem.dynamics();
        ring = problem.ring();
        goal = problem.objective().goal();
        prize = problem.kind() == Objective.Kind.REACH ? problem.sign() : 0;
        boolean inSteps = dynamics.clock() == Clock.STEPS;
        perStep = inSteps ? problem.objective().discount() : 1;
        perUnit = inSteps ? 1 : problem.objective().discount();
        if (!inSteps && (problem.objective().isFinite() || perUnit == 0)) {
            throw new Fault("a model of " + dynamics.clock() + " takes neither a horizon nor a discount of 0");
        }
        if (dynamics.clock() == Clock.DURATIONS
                && perUnit < 1
                && Arrays.stream(ring.phase(0).layers())
                        .skip(dynamics.timedLayer() + 1L)
                        .anyMatch(Layer::hasRewards)) {
            throw new Fault("with durations and a discount a stage can have no reward");
        }
    }

    /** Returns rows of rewards in steps, to be summed without a discount. */
    static BuiltRows of(Ring ring) {
        return new BuiltRows(new Problem(Dynamics.of(ring), Objective.anyTotal(), Request.NONE));
    }

    boolean endsIn(int phase, int state) {
        return goal != null && goal.endsIn(phase, state);
    }

    boolean isReachedIn(int phase, int state) {
        return goal != null && goal.isReachedIn(phase, state);
    }

    /** A dead end that is a goal or an avoided state just ends the process. */
    boolean isDeadEnd(int phase, int state) {
        return dynamics.deadEnds().contains(phase, state) && !endsIn(phase, state);
    }

    boolean has(Clock clock, int layer) {
        return dynamics.clock() == clock && layer == dynamics.timedLayer();
    }

    /** Returns a loaded row's own discounts, with 1 for a transition that ends the process only after it has entered the goal. */
    double[] discounts(DiscountedRow row, int phase, int layer, int state) {
        double[] discounts = row.discounts();
        for (int k = 0; goal != null && k < discounts.length; k++) {
            if (discounts[k] > 0 && discounts[k] < 1) {
                throw new Fault(
                        phase,
                        layer == 0 ? state : Fault.NOWHERE,
                        "a transition has the discount " + discounts[k]
                                + ", and a question about a goal allows only 0 and 1");
            }
            if (row.arrives(k)
                    && layer == ring.phase(phase).layers().length - 1
                    && goal.isReachedIn(ring.next(phase), row.targets()[k])) {
                discounts = discounts.clone();
                discounts[k] = 1;
            }
        }
        return discounts;
    }

    /** Returns whether a row with these discounts can end the process. Rates need not sum to anything. */
    boolean mayEnd(DiscountedRow row, double[] discounts, int layer) {
        boolean ends = row.leaks() && !has(Clock.RATES, layer);
        for (double discount : discounts) {
            ends |= discount < 1;
        }
        return ends;
    }

    /** Returns the state that draws each node of a random policy's stage; none without one. */
    int[] owners() {
        Layer[] layers = ring.phase(0).layers();
        int[] owners = new int[dynamics.timedLayer() == 0 ? 0 : layers[1].size()];
        Cursor draw = new Cursor(layers[0]);
        for (int state = 0; owners.length > 0 && state < layers[0].size(); state++) {
            draw.seek(state);
            draw.load(0);
            for (int k = 0; k < draw.width(); k++) {
                owners[draw.target(k)] = state;
            }
        }
        return owners;
    }

    /** Returns a number no greater than a value times the discount's rate, {@code -ln β}. */
    Dyadic discountRateTimes(Dyadic value) {
        Dyadic product = value.times(Dyadic.of(-StrictMath.log(perUnit)));
        return product.minus(product.magnitude().times(LIBRARY_ERROR));
    }

    /** Returns a number no less than a value times the discount over a duration. Near 1, it is what the discount takes off that has the digits. */
    Dyadic discounted(Dyadic value, double duration) {
        if (perUnit == 1 || duration == 0) {
            return value;
        }
        double kept = StrictMath.pow(perUnit, duration);
        Dyadic part = value.times(Dyadic.of(kept < 0.5 ? kept : StrictMath.expm1(duration * StrictMath.log(perUnit))));
        Dyadic error =
                part.magnitude().times(LIBRARY_ERROR).plus(value.magnitude().times(Dyadic.of(Double.MIN_VALUE)));
        Dyadic bound = (kept < 0.5 ? part : value.plus(part)).plus(error);
        // No discount changes a sign, not even one that underflows.
        return value.signum() < 0 && bound.signum() > 0 ? Dyadic.ZERO : bound;
    }

    /** Returns a bound on a choice's mean duration: from above with a side of 1, and from below with -1. */
    Dyadic meanDuration(int state, int choice, int side) {
        Dyadic bound = durationAtMost(0, state, choice, side).times(Dyadic.of(side));
        if (bound.signum() <= 0) {
            throw new Fault(
                    0,
                    state,
                    "one of its actions takes no time, and an average per unit of time needs every action to take some");
        }
        return bound;
    }

    private Dyadic durationAtMost(int layer, int node, int choice, int side) {
        Cursor row = new Cursor(ring.phase(0).layers()[layer]);
        row.seek(node);
        row.load(choice);
        DiscountedRow given = row.asGiven();
        Dyadic[] times = new Dyadic[given.targets().length];
        Arrays.setAll(
                times,
                k -> layer == dynamics.timedLayer()
                        ? Dyadic.of(side * given.durations()[k])
                        : durationAtMost(layer + 1, given.targets()[k], 0, side));
        return Expectation.atMost(
                Arrays.stream(given.probabilities()).mapToObj(Dyadic::of).toArray(Dyadic[]::new),
                times,
                false,
                row.storedRoundings());
    }
}
