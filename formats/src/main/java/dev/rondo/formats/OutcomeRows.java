package dev.rondo.formats;

import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.SolutionChances;
import dev.rondo.formats.ColumnFile.Field;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/** The outcomes of the actions that a solution's policy takes, as the rows of a file. */
final class OutcomeRows {
    /** By phase or step, each row's state. */
    final int[][] states;

    private final Solution solution;
    private final int[][] actions;
    private final List<List<SolutionChances.Outcome>> outcomes = new ArrayList<>();

    OutcomeRows(SolutionChances chances) {
        solution = chances.solution();
        states = new int[solution.phases()][];
        actions = new int[states.length][];
        for (int index = 0; index < states.length; index++) {
            IntArrayList ofState = new IntArrayList();
            IntArrayList ofAction = new IntArrayList();
            List<SolutionChances.Outcome> listed = new ArrayList<>();
            for (int state = 0; state < solution.states(index); state++) {
                for (int action : solution.model().actions(phase(index), state)) {
                    if (chances.probability(index, state, action) > 0) {
                        listed.addAll(chances.outcomes(index, state, action));
                    }
                    while (ofState.size() < listed.size()) {
                        ofState.add(state);
                        ofAction.add(action);
                    }
                }
            }
            states[index] = ofState.toIntArray();
            actions[index] = ofAction.toIntArray();
            outcomes.add(listed);
        }
    }

    private int phase(int index) {
        return solution.criterion().phaseAt(solution.model(), index);
    }

    List<Field> fields() {
        Model model = solution.model();
        return List.of(
                new Field("action", (index, row) -> model.actionLabel(actions[index][row]), null),
                new Field(
                        "next_state",
                        (index, row) -> outcomes.get(index).get(row).next() < 0
                                ? ""
                                : model.stateLabel(
                                        model.nextPhase(phase(index)),
                                        outcomes.get(index).get(row).next()),
                        null),
                new Field(
                        "reward",
                        null,
                        (index, row) -> outcomes.get(index).get(row).reward()),
                new Field(
                        "given",
                        null,
                        (index, row) -> outcomes.get(index).get(row).given()),
                new Field(
                        "weighed",
                        null,
                        (index, row) -> outcomes.get(index).get(row).weighed()));
    }
}
