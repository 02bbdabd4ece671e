package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.GreatestResidual;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.method.Algorithm;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A total's values by the sweeps of a method that the caller named. It proves nothing. */
final class MethodValues {
    /** The sweeps go on until they change the values by this share of the tolerance, which leaves the check little to do. */
    private static final double CHANGE = 1e-4;

    /** After this many cycles in which the change has not halved, the check takes over. */
    private static final int PATIENCE = 20_000;

    private final Quotient quotient;
    private final FlatModel model;
    private final FlatAnswer numbering;
    private final boolean collapsed;
    private final GreatestResidual found;
    private final SweepLoop loop;

    MethodValues(Ring ring, FinitePart reduced, FlatAnswer numbering, Settings given) {
        quotient = reduced.quotient();
        model = reduced.model();
        this.numbering = numbering;
        collapsed =
                quotient.components().count() > 0 || !Arrays.equals(reduced.usable(), FinitePart.everyChoice(model));
        Ring working = collapsed ? reduced.ring() : ring;
        Tolerance wanted = given.tolerance();
        Settings settings = given.withTolerance(new Tolerance(
                CHANGE * wanted.amount(),
                wanted.scale() == Tolerance.Scale.EACH ? Tolerance.Scale.LARGEST : wanted.scale()));
        found = new GreatestResidual(working, true);
        loop = new SweepLoop(
                working, collapsed ? settings.withAlgorithm(onNodes(given.algorithm(), quotient)) : settings, found, 1);
    }

    /** Restates a go-ahead set for the nodes, each of which answers as its first state does. */
    private Algorithm onNodes(Algorithm algorithm, Quotient nodes) {
        Ring unrolled = model.ring();
        int[] phaseOf = timedPhases(unrolled);
        return algorithm.renumbered(rule -> (only, fromNode, toNode) -> {
            int from = model.phaseOf(nodes.firstMember(fromNode));
            int to = model.phaseOf(nodes.firstMember(toNode));
            return unrolled.phase(from).isTimed()
                    && unrolled.phase(to).isTimed()
                    && to == unrolled.next(from)
                    && rule.goesAhead(
                            phaseOf[from],
                            nodes.firstMember(fromNode) - model.firstState(from),
                            nodes.firstMember(toNode) - model.firstState(to));
        });
    }

    /** Returns, for each phase of an unrolled ring, the phase that it is a layer of. */
    private static int[] timedPhases(Ring unrolled) {
        int[] phases = new int[unrolled.period()];
        for (int layer = 1; layer < phases.length; layer++) {
            phases[layer] = phases[layer - 1] + (unrolled.phase(layer).isTimed() ? 1 : 0);
        }
        return phases;
    }

    /** Sweeps, and returns the values by flat state. */
    double[] sweep(Budget budget, double @Nullable [][] start) {
        if (start == null || !collapsed) {
            loop.begin(1, start);
        } else {
            double[] flat = numbering.flattened(start);
            loop.begin(1, new double[][] {
                IntStream.range(0, quotient.nodes())
                        .mapToDouble(node -> flat[quotient.firstMember(node)])
                        .toArray()
            });
        }
        loop.hold(() -> numbering.byPhase(values()));
        loop.run(budget, PATIENCE);
        return values();
    }

    private double[] values() {
        double[][] values = found.values();
        return collapsed
                ? IntStream.range(0, model.states())
                        .mapToDouble(state -> values[0][quotient.node(state)])
                        .toArray()
                : numbering.flattened(values);
    }
}
