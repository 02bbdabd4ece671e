package dev.rondo.formats.internal.cells;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file with a row per state of a model, by phase or by step, matched to the model through its labels. */
public final class StateRows {
    /** The set of the states that had no action in their file. */
    public static final String DEADLOCK = "deadlock";

    private final Model model;
    private final Criterion criterion;
    private final boolean byStep;
    private final LabelIndex phases;
    private final LabelIndex[] states;
    private final BitSet[] seen;
    private final int[][] actions;
    private boolean draws;
    private @Nullable String sharedLabel;

    /** For a random policy, the chance of each state's actions, in the model's order. */
    private final double[][][] chances;

    private final Map<Column, double[][]> numbers = new EnumMap<>(Column.class);

    /** Looks at the sheet's current row, once for each phase or step that it serves, while an error can still name its line. */
    @FunctionalInterface
    public interface RowCheck {
        void of(int index) throws BadFile;
    }

    public StateRows(Sheet sheet, Model model, Criterion criterion, List<Column> numeric, RowCheck check)
            throws IOException {
        this.model = model;
        this.criterion = criterion;
        byStep = sheet.has(Column.STEP);
        phases = new LabelIndex(model.phases(), model::phaseLabel);
        states = new LabelIndex[model.phases()];
        Arrays.setAll(states, phase -> new LabelIndex(model.states(phase), state -> model.stateLabel(phase, state)));
        if (byStep && criterion.steps() == 0) {
            throw sheet.error("a policy that changes by step needs a finite horizon");
        }
        if (model.phases() > 1 && !byStep) {
            sheet.findPhase();
        }
        seen = new BitSet[byStep ? criterion.steps() : model.phases()];
        chances = new double[hasChances(sheet) ? seen.length : 0][][];
        Arrays.setAll(chances, index -> new double[model.states(phase(index))][]);
        Arrays.setAll(seen, index -> new BitSet());
        actions = new int[seen.length][];
        Arrays.setAll(actions, index -> new int[model.states(phase(index))]);
        for (Column column : numeric) {
            numbers.put(
                    column,
                    Arrays.stream(actions)
                            .map(ofPhase -> new double[ofPhase.length])
                            .toArray(double[][]::new));
        }
        while (sheet.next()) {
            readRow(sheet, check);
        }
    }

    public boolean byStep() {
        return byStep;
    }

    /** In a solution, a column of probabilities is one that its writer added, and says nothing of the policy. */
    public static boolean hasChances(Sheet sheet) {
        return sheet.has(Column.PROBABILITY) && (!sheet.has(Column.LOWER) || sheet.has(Column.LOG_PROBABILITY));
    }

    public int action(int index, int state) {
        return actions[index][state];
    }

    public double number(Column column, int index, int state) {
        double[][] values = numbers.get(column);
        return values == null ? 0 : values[index][state];
    }

    private int phase(int index) {
        return byStep ? criterion.phaseAt(model, index) : index;
    }

    private String place(int index, String state) {
        return (byStep ? "step " + index + ", " : model.phases() > 1 ? "phase " + model.phaseLabel(index) + ", " : "")
                + "state " + state;
    }

    /** A row that names neither step nor phase is for every phase that has its state. */
    private void readRow(Sheet sheet, RowCheck check) throws BadFile {
        int only = byStep
                ? step(sheet)
                : sheet.has(Column.PHASE) && model.phases() > 1 ? namedPhase(sheet) : LabelIndex.ABSENT;
        int first = Math.max(0, only);
        String label = sheet.label(Column.STATE);
        boolean found = false;
        for (int index = first; index < (only == LabelIndex.ABSENT ? seen.length : only + 1); index++) {
            int state = states[phase(index)].find(label);
            if (state != LabelIndex.ABSENT) {
                store(sheet, index, state, label);
                check.of(index);
                found = true;
            }
        }
        if (!found) {
            throw states[phase(first)].missing(
                    sheet,
                    only == LabelIndex.ABSENT ? "the model" : "phase " + model.phaseLabel(phase(first)),
                    "state",
                    label);
        }
    }

    private int namedPhase(Sheet sheet) throws BadFile {
        int phase = phases.find(sheet.label(Column.PHASE));
        if (phase == LabelIndex.ABSENT) {
            throw phases.missing(sheet, "the model", "phase", sheet.label(Column.PHASE));
        }
        if (!byStep && phases.firstsOfEqualLabels().length > 0) {
            throw sheet.error("the model has two phases of one label; give each a label of its own");
        }
        return phase;
    }

    private int step(Sheet sheet) throws BadFile {
        double step = sheet.number(Column.STEP);
        if (!(step >= 0 && step < criterion.steps() && step == Math.rint(step))) {
            throw sheet.error("the step must be a whole number from 0 to " + (criterion.steps() - 1));
        }
        if (sheet.has(Column.PHASE) && model.phases() > 1 && namedPhase(sheet) != phase((int) step)) {
            throw sheet.error("step " + (int) step + " falls in phase " + model.phaseLabel(phase((int) step)) + ", not "
                    + sheet.label(Column.PHASE) + "; check the start phase");
        }
        return (int) step;
    }

    private void store(Sheet sheet, int index, int state, String label) throws BadFile {
        // A solution under logit choice has a row for each action, and each repeats its state's numbers.
        if (seen[index].get(state) && chances.length == 0 && !sheet.has(Column.LOG_PROBABILITY)) {
            throw sheet.error(place(index, label) + " is given twice");
        }
        for (Map.Entry<Column, double[][]> column : numbers.entrySet()) {
            if (seen[index].get(state)
                    && Double.compare(column.getValue()[index][state], sheet.number(column.getKey())) != 0) {
                throw sheet.error(place(index, label) + " has two numbers in the column " + column.getKey());
            }
        }
        seen[index].set(state);
        if (sheet.has(Column.ACTION)) {
            int[] offered = model.actions(phase(index), state);
            String wanted = sheet.label(Column.ACTION);
            int choice = LabelIndex.ABSENT;
            for (int place = offered.length - 1; place >= 0; place--) {
                if (model.actionLabel(offered[place]).equals(wanted)) {
                    sharedLabel = choice == LabelIndex.ABSENT
                            ? sharedLabel
                            : place(index, label) + ": the model has two actions called " + BadFile.quote(wanted);
                    choice = place;
                }
            }
            LabelIndex named = new LabelIndex(offered.length, place -> model.actionLabel(offered[place]));
            choice = choice == LabelIndex.ABSENT ? named.find(wanted) : choice;
            if (choice == LabelIndex.ABSENT) {
                throw named.missing(sheet, place(index, label), "action", wanted);
            }
            actions[index][state] = offered[choice];
            if (chances.length > 0) {
                storeChance(sheet, index, state, offered.length, choice);
            }
        }
        for (Map.Entry<Column, double[][]> column : numbers.entrySet()) {
            column.getValue()[index][state] = sheet.number(column.getKey());
        }
    }

    private void storeChance(Sheet sheet, int index, int state, int offered, int choice) throws BadFile {
        if (chances[index][state] == null) {
            chances[index][state] = new double[offered];
        }
        double chance = sheet.number(Column.PROBABILITY);
        String complaint =
                chances[index][state][choice] > 0 ? "the action is given twice" : ReadOptions.complaint(chance);
        if (complaint != null) {
            throw sheet.error(place(index, model.stateLabel(phase(index), state)) + ": " + complaint);
        }
        chances[index][state][choice] = chance;
        draws |= chance != 0 && chance != 1;
        int likeliest = IntStream.range(0, offered)
                .reduce((a, b) -> chances[index][state][b] > chances[index][state][a] ? b : a)
                .orElseThrow();
        actions[index][state] = model.actions(phase(index), state)[likeliest];
    }

    /** Says where the model has one label for two things that the file treats differently, so that only their order matched them. */
    public Optional<String> ambiguity() {
        for (int index = 0; index < actions.length; index++) {
            int phase = phase(index);
            int[] firsts = states[phase].firstsOfEqualLabels();
            for (int state = 0; state < firsts.length; state++) {
                if (firsts[state] != state && !hasSameCells(index, state, firsts[state])) {
                    return Optional.of(place(index, model.stateLabel(phase, state))
                            + ": the model has two states of this label, with different rows here");
                }
            }
        }
        return Optional.ofNullable(sharedLabel);
    }

    public void requireNoAmbiguity(Source source) throws BadFile {
        Optional<String> ambiguity = ambiguity();
        if (ambiguity.isPresent()) {
            throw source.error(ambiguity.get() + "; give each a label of its own, as by its toString");
        }
    }

    private boolean hasSameCells(int index, int one, int other) {
        return actions[index][one] == actions[index][other]
                && (chances.length == 0 || Arrays.equals(chances[index][one], chances[index][other]))
                && numbers.values().stream()
                        .allMatch(cells -> Double.compare(cells[index][one], cells[index][other]) == 0);
    }

    /** Returns whether some action has a chance other than 0 or 1. */
    public boolean isRandom() {
        return draws;
    }

    public double chance(int index, int state, int action) {
        int choice = IntArrayList.wrap(model.actions(phase(index), state)).indexOf(action);
        return chances.length > 0 && chances[index][state] != null
                ? (choice < 0 ? 0 : chances[index][state][choice])
                : action == actions[index][state] ? 1 : 0;
    }

    /** Requires a row for each state. With {@code sparing}, none is needed where the model's own file had none. */
    public void requireEveryState(Source source, boolean sparing) throws BadFile {
        StateSet idle = StateSets.of(model).get(StateRows.DEADLOCK);
        for (int index = 0; index < seen.length; index++) {
            int phase = phase(index);
            for (int state = seen[index].nextClearBit(0);
                    state < actions[index].length;
                    state = seen[index].nextClearBit(state + 1)) {
                boolean hasNoChoice = model.isDeadEnd(phase, state)
                        || (idle != null && idle.contains(phase, state) && model.actions(phase, state).length == 1);
                if (!sparing || !hasNoChoice) {
                    throw source.error("there is no row for " + place(index, model.stateLabel(phase, state)));
                }
                actions[index][state] = model.actions(phase, state)[0];
            }
            for (int state = 0; chances.length > 0 && state < actions[index].length; state++) {
                double sum = chances[index][state] == null
                        ? 1
                        : Arrays.stream(chances[index][state]).sum();
                if (!(Math.abs(sum - 1) <= ReadOptions.SUM_TOLERANCE)) {
                    throw source.error(place(index, model.stateLabel(phase, state))
                            + ": the probabilities of its actions sum to " + sum + ", not 1");
                }
            }
        }
    }
}
