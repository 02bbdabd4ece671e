package dev.rondo.internal.operator;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.LayerOutcomes;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Memory;
import java.util.Arrays;

/** Refuses the problems in which another operator would have no clear meaning, or would not see what it needs. */
public final class Weighable {
    private Weighable() {}

    /** Looks at the problem as it was asked. */
    public static void requireAsked(Problem problem, Weighing rule) {
        requireSteps(problem, "a solve with " + rule);
        boolean ends = problem.kind() == Objective.Kind.TOTAL || problem.kind() == Objective.Kind.REACH;
        if (ends
                && (rule.nature() != Weighing.Nature.INTERVALS
                        || rule.logit() > 0
                        || problem.objective().weights() != null)) {
            throw refusal(
                    rule,
                    "a discount, the average or a horizon; only intervals alone serve a goal or a total, and without weights");
        }
    }

    /** Throws a fault that names {@code what} unless the rows are here, in steps and without dead ends. */
    public static void requireSteps(Problem problem, String what) {
        if (problem.ring().isRemote()) {
            throw RemoteRows.refusal();
        }
        if (problem.dynamics().clock() != Clock.STEPS) {
            throw new Fault(
                    what
                            + " needs a model in steps: with rates or durations it is not clear how often a choice is made or answered");
        }
        if (!problem.dynamics().deadEnds().isEmpty()
                || Arrays.stream(problem.objective().terminal()).anyMatch(Double::isInfinite)) {
            throw new Fault(
                    what + " needs finite values, and so a model without dead ends or infinite terminal values");
        }
    }

    /** Looks at its stages and at what its model has kept. */
    public static void require(Problem problem, Weighing.Applied weighing) {
        Weighing rule = weighing.rule();
        double bytes = 0;
        for (int phase = 0; phase < problem.ring().period() && !rule.isExpectation(); phase++) {
            Layer[] layers = problem.ring().phase(phase).layers();
            int draws = weighing.outcomes().draws(phase);
            if (layers.length > draws + 1 && rule.nature() != Weighing.Nature.AVERSION) {
                throw refusal(
                        rule, "a model without stages, since it is not clear at which of them nature would choose");
            }
            for (int layer = draws; layer < layers.length; layer++) {
                LayerOutcomes kept = weighing.outcomes().layer(phase, layer);
                if ((kept.hidesSpread() && weighing.rewarded())
                        || (kept.hidesZeros() && rule.nature() == Weighing.Nature.L1)) {
                    throw refusal(
                            rule,
                            (kept.hidesSpread() ? "each transition's own reward" : "the transitions of probability 0")
                                    + ", which this model did not keep; call keepOutcomes() on its builder or reader");
                }
                bytes += rule.nature() == Weighing.Nature.AVERSION ? 0 : WeighedLayer.bytes(layers[layer]);
            }
        }
        Memory.require(bytes, "the single outcomes");
    }

    private static Fault refusal(Weighing rule, String need) {
        return new Fault("a solve with " + rule + " needs " + need);
    }
}
