package dev.rondo;

import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.build.RowRules;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.support.Rounding;

/** Turns a model's choices into the nodes of a stage, among which a random policy draws. */
final class DrawnActions {
    private DrawnActions() {}

    static Model of(Model model, RandomPolicy policy) {
        Labels labels = model.labels;
        return new Model(
                model.ring.map(phase -> phase(model, policy, phase)),
                model.beforeDraws,
                new Labels(labels.phases(), labels.states(), action -> "random", labels.sets()),
                model.minimizes(),
                model.leaks(),
                model.discount());
    }

    private static Phase phase(Model model, RandomPolicy policy, int phase) {
        Layer[] layers = model.ring.phase(phase).layers();
        if (layers[0].rows() > Memory.LONGEST_ARRAY) {
            throw new ModelException("a random policy needs fewer than 2^31 choices in each phase");
        }
        BlockWriter draws = new BlockWriter(true, null);
        BlockWriter nodes = new BlockWriter(false, null);
        RowChecker checker = new RowChecker(
                draws,
                new RowRules(false, false, false, RowRules.Idle.REFUSED),
                (int) layers[0].rows(),
                true,
                (state, action, reason, rowSum) -> model.labels.error(phase, state, "under the policy, " + reason));
        Cursor row = new Cursor(layers[0]);
        for (int state = 0, node = 0; state < layers[0].size(); state++) {
            checker.beginState(state);
            checker.action(0);
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                checker.to(node++, policy.probability(phase, state, row.action()));
                nodes.copyExactly(row, row.reward(), target -> false);
                nodes.endState();
            }
            checker.endState();
        }
        Layer[] staged = new Layer[layers.length + 1];
        System.arraycopy(layers, 1, staged, 2, layers.length - 1);
        staged[0] = new Layer(draws.finish(), Rounding.ofRow(checker.longestRow()));
        staged[1] = new Layer(nodes.finish(), layers[0].roundings());
        return new Phase(staged);
    }
}
