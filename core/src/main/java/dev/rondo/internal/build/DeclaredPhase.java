package dev.rondo.internal.build;

import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.Names;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.List;

/** One phase as it was declared. */
public record DeclaredPhase(String name, Names states, DeclaredRows decisions, List<DeclaredStage> stages) {
    List<StageLabels> stageLabels(RowRules rules) {
        if (rules.idle() == RowRules.Idle.STAYS && !stages.isEmpty()) {
            throw new Fault("a state cannot stay where it is through stages; give it an action, or use allowEnds()");
        }
        List<StageLabels> all = new ArrayList<>();
        for (DeclaredStage stage : stages) {
            all.add(stage.labels());
        }
        return all;
    }

    /** Returns the rows of a layer: the choices, or after them a stage as nodes with one action each. */
    public DeclaredRows rows(int layer) {
        return layer == 0 ? decisions : stages.get(layer - 1).rows();
    }

    public RowChecker.Blame blame(Labels labels, int phase, int layer) {
        return layer > 0
                ? (node, action, reason, rowSum) -> labels.errors()
                        .of(
                                labels.inPhase(phase) + "stage " + layer + ", node "
                                        + stages.get(layer - 1).labels().nodes.label(node) + ": " + reason,
                                phase,
                                Fault.NOWHERE,
                                null,
                                rowSum)
                : (state, action, reason, rowSum) -> action == null
                        ? labels.error(phase, state, reason)
                        : labels.error(phase, state, action, reason, rowSum);
    }
}
