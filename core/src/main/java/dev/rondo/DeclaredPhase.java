package dev.rondo;

import dev.rondo.internal.build.RowChecker;
import dev.rondo.internal.build.RowRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** One phase as it was declared. */
record DeclaredPhase(String name, States states, Decisions decisions, List<Stage> stages) {
    DeclaredPhase checked(int number) {
        Objects.requireNonNull(decisions);
        String called = "phase " + (name.isEmpty() ? Integer.toString(number) : name);
        if (states.size() < 1 || stages.stream().anyMatch(stage -> stage.nodes.size() < 1)) {
            throw new ModelException(called + " needs at least one state, and each of its stages at least one node");
        }
        if (decisions instanceof CsrDecisions rows && rows.states() != states.size()) {
            throw new ModelException(
                    called + " has " + states.size() + " states, but its rows describe " + rows.states());
        }
        if (!(decisions instanceof GridDecisions moves)) {
            return this;
        }
        if (moves.grid.size() != states.size()) {
            throw new ModelException(
                    called + " has " + states.size() + " states, but its rules are for a grid of " + moves.grid.size());
        }
        List<Stage> all = new ArrayList<>(moves.next.stages);
        all.addAll(stages);
        return new DeclaredPhase(name, states, decisions, all);
    }

    List<StageLabels> stageLabels(RowRules rules) {
        if (rules.idle() == RowRules.Idle.STAYS && !stages.isEmpty()) {
            throw new ModelException(
                    "a state cannot stay where it is through stages; give it an action, or use allowEnds()");
        }
        if (rules.clock() != RowRules.Clock.STEPS && !stages.isEmpty()) {
            throw new ModelException(
                    "a model of rates or durations has no stages, and so no axis that follows a chain");
        }
        List<StageLabels> all = new ArrayList<>();
        for (Stage stage : stages) {
            all.add(stage.labels);
        }
        return all;
    }

    /** Returns the callback of a layer: the choices, or after them a stage as nodes with one action each. */
    Decisions rows(int layer) {
        Stage.Chance chance = layer == 0 ? null : stages.get(layer - 1).chance;
        return chance == null ? decisions : (node, choices) -> chance.describe(node, choices.action(0));
    }

    RowChecker.Blame blame(Labels labels, int phase, int layer) {
        return layer > 0
                ? (node, action, reason, rowSum) -> new ModelException(
                        labels.inPhase(phase) + "stage " + layer + ", node "
                                + stages.get(layer - 1).nodes.label(node) + ": " + reason,
                        phase,
                        -1,
                        null,
                        rowSum)
                : (state, action, reason, rowSum) -> action == null
                        ? labels.error(phase, state, reason)
                        : labels.error(phase, state, action, reason, rowSum);
    }
}
