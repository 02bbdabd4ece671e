package dev.rondo.internal.reduce;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Layer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * All that turning a row of rates or durations into a step needs to know of the rest of the problem.
 *
 * @param sizes the states or nodes of each layer
 * @param timed the layer that has the rates or durations
 * @param hasEndState whether a discount leads to one more state, whose weight keeps all its digits. Otherwise it is a leak, which sweeps alone can bound
 */
record TimedShape(
        boolean hasRates, Objective.Kind kind, double discount, List<Integer> sizes, int timed, boolean hasEndState)
        implements Serializable {
    static TimedShape of(Problem problem) {
        return new TimedShape(
                problem.dynamics().clock() == Clock.RATES,
                problem.kind(),
                problem.objective().discount(),
                Arrays.stream(problem.ring().phase(0).layers()).map(Layer::size).toList(),
                problem.dynamics().timedLayer(),
                problem.kind() == Objective.Kind.DISCOUNTED && !problem.ring().isRemote());
    }

    boolean average() {
        return kind == Objective.Kind.AVERAGE;
    }

    boolean discounted() {
        return kind == Objective.Kind.DISCOUNTED;
    }

    int states() {
        return sizes.get(0);
    }

    boolean isLast(int layer) {
        return layer + 1 == sizes.size();
    }

    /** Returns the target by which a row of a layer gets straight to a state. */
    int wayTo(int state, int layer) {
        return isLast(layer) ? state : sizes.get(layer + 1) + state;
    }
}
