package dev.rondo.internal.reduce;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.RowRewrite;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Rounding;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A phase of rates or durations as one of steps. Its later stages get one more node for each state, through which a step
 * that stays where it is passes untouched.
 *
 * @param timeStep the time that every step takes under the average, and otherwise 1
 */
record TimedPhase(Phase steps, double timeStep) {
    static TimedPhase of(Phase given, TimedShape shape) {
        RemoteRows remote = given.remote();
        if (remote != null) {
            double timeStep = shape.average() ? TimedRows.stepFor(remote.greatest(new FastestRate(shape))) : 1;
            return new TimedPhase(remote.rewritten(new ToSteps(shape, timeStep)), timeStep);
        }
        Layer[] layers = given.layers().clone();
        TimedRows rows = new TimedRows(shape, layers[shape.timed()], layers[0]);
        double timeStep = shape.average() ? TimedRows.stepFor(rows.fastest()) : 1;
        if (shape.hasRates() || shape.average() || shape.discounted()) {
            layers[shape.timed()] = rows.steps(timeStep);
            layers[0] = shape.timed() == 0 ? layers[0] : rows.draws();
            ToSteps rewrite = new ToSteps(shape, timeStep);
            for (int i = shape.timed() + 1; i < layers.length; i++) {
                int size = layers[i].size();
                layers[i] =
                        joined(rewrite.rewritten(i, layers[i]), rewrite.added(i, size, size + rewrite.addedNodes(i)));
            }
            layers[0] = shape.hasEndState() ? joined(layers[0], endState(shape)) : layers[0];
        }
        return new TimedPhase(new Phase(layers), timeStep);
    }

    private static Layer endState(TimedShape shape) {
        BlockWriter end = new BlockWriter(true, null);
        end.startAt(shape.states());
        end.endRow(0, 0, true);
        end.endState();
        return new Layer(end.finish(), 0);
    }

    private static Layer joined(Layer layer, Layer more) {
        List<Block> blocks = new ArrayList<>(List.of(layer.blocks()));
        blocks.addAll(List.of(more.blocks()));
        return new Layer(blocks, layer.roundings());
    }

    private record FastestRate(TimedShape shape) implements ToDoubleFunction<Layer>, Serializable {
        @Override
        public double applyAsDouble(Layer decisions) {
            return new TimedRows(shape, decisions, decisions).fastest();
        }
    }

    private record ToSteps(TimedShape shape, double timeStep) implements RowRewrite {
        @Override
        public int addedNodes(int layer) {
            return layer <= shape.timed() || layer >= shape.sizes().size()
                    ? 0
                    : shape.states() + (shape.hasEndState() ? 1 : 0);
        }

        /** A node's reward is earned once for each transition, and under the average a step's reward is per unit of time. */
        @Override
        public Layer rewritten(int layer, Layer rows) {
            if (layer == shape.timed()) {
                return new TimedRows(shape, rows, rows).steps(timeStep);
            }
            if (rows.hasRewards() && shape.discounted() && !shape.hasRates()) {
                throw new Fault(
                        "with durations and a discount a stage can have no reward, since its nodes come after the duration and a step's reward before it; give that reward to the choice's transitions");
            }
            return shape.average() && rows.hasRewards()
                    ? rows.withRewards((node, choice, action, reward) -> {
                        if (TimedRows.isOutOfRange(reward, reward / timeStep)) {
                            throw new Fault("a stage " + TimedRows.OUT_OF_RANGE);
                        }
                        return reward / timeStep;
                    })
                    : rows;
        }

        @Override
        public Layer added(int layer, int from, int to) {
            BlockWriter passing = new BlockWriter(false, null);
            passing.startAt(from);
            for (int node = from; node < to; node++) {
                passing.add(shape.wayTo(node - shape.sizes().get(layer), layer), 1);
                passing.endRow(0, 0, false);
                passing.endState();
            }
            return new Layer(passing.finish(), Rounding.ofRow(1));
        }
    }
}
