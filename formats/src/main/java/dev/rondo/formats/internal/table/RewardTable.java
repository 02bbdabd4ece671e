package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.rows.Groups;
import dev.rondo.formats.internal.rows.TransitionRewards;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A table of rewards beside one of transitions, as MDPSolver has them: a row per state, choice or transition. */
final class RewardTable {
    private final TableRows rows;
    private final TableSheet sheet;
    private final Groups choicesByName;
    private final TransitionRewards ofTransitions;
    private final double[] ofChoices;

    private RewardTable(Source source, TableSheet sheet, TableRows rows) {
        this.rows = rows;
        this.sheet = sheet;
        choicesByName = Groups.of(rows.choices.size(), rows.stateNames.size(), rows::nameOf);
        ofTransitions = new TransitionRewards(source, rows.chains, entry -> -1);
        ofChoices = new double[rows.choices.size()];
        Arrays.fill(ofChoices, Double.NaN);
    }

    /** Adds a file's rewards to the rows'. */
    static void addTo(TableRows rows, Path file, ReadOptions options, boolean setsSense) throws BadFile {
        ReadOptions anySheet = options.copy();
        anySheet.sheet = null;
        RewardTable table = Source.read(file, anySheet, source -> {
            try (TableSheet sheet = new TableSheet(
                    source,
                    List.of(Column.STATE),
                    List.of(Column.PHASE, Column.ACTION, Column.NEXT_STATE, Column.REWARD, Column.COST))) {
                boolean costs = sheet.has(Column.COST);
                if (costs == sheet.has(Column.REWARD) || (!setsSense && costs != rows.costs)) {
                    throw sheet.headerError("it needs a column for "
                            + (setsSense ? "either reward or cost" : rows.costs ? "cost" : "reward")
                            + "; the headers found are " + BadFile.list(sheet.names()));
                }
                rows.costs = costs;
                if (rows.phases.size() > 1) {
                    sheet.findPhase();
                }
                RewardTable read = new RewardTable(source, sheet, rows);
                while (sheet.next()) {
                    read.readRow(sheet.number(costs ? Column.COST : Column.REWARD));
                }
                long without =
                        Arrays.stream(read.ofChoices).filter(Double::isNaN).count();
                if (without > 0 && !sheet.has(Column.NEXT_STATE)) {
                    source.note("the " + without + " choices that it has no row for get 0");
                }
                return read;
            }
        });
        double[] weighted = new double[rows.choices.size()];
        table.ofTransitions.addTo(weighted, rows::place, rows.stateNames::label);
        for (int choice = 0; choice < weighted.length; choice++) {
            rows.ownRewards[choice] += (Double.isNaN(table.ofChoices[choice]) ? 0 : table.ofChoices[choice])
                    + options.expected(weighted[choice], rows.masses.getDouble(choice));
        }
    }

    private void readRow(double reward) throws BadFile {
        int name = find(rows.stateNames, Column.STATE);
        int phase = rows.phases.size() > 1 ? find(rows.phases, Column.PHASE) : -1;
        int action = find(rows.actionNames, Column.ACTION);
        int target = find(rows.stateNames, Column.NEXT_STATE);
        if (!Double.isFinite(reward) && !rows.isUnavailable(reward)) {
            throw sheet.error("the number " + reward + " is not finite");
        }
        boolean found = false;
        for (int place = 0; place < choicesByName.size(name); place++) {
            int choice = choicesByName.item(name, place);
            if ((phase < 0 || rows.phaseOf(choice) == phase) && (action < 0 || rows.choices.second(choice) == action)) {
                found = true;
                store(choice, target, reward);
            }
        }
        if (!found && !rows.isUnavailable(reward)) {
            throw sheet.error("the transitions have no such choice");
        }
    }

    private void store(int choice, int target, double reward) throws BadFile {
        if (rows.isUnavailable(reward)) {
            rows.unavailable.set(choice);
            ofChoices[choice] = 0;
        } else if (target < 0) {
            if (!Double.isNaN(ofChoices[choice])) {
                throw sheet.error(rows.place(choice) + " is given twice");
            }
            ofChoices[choice] = reward;
        } else if (reward != 0) {
            ofTransitions.add(sheet.lines.line(), choice, target, -1, reward);
        }
    }

    /** Returns the number of this row's label in a column, or -1 without that column. */
    private int find(Names names, Column column) throws BadFile {
        if (!sheet.has(column)) {
            return -1;
        }
        String label = sheet.label(column);
        int found = Stream.of(label, Spelling.withoutDecimals(label), label + ".0")
                .mapToInt(names::find)
                .filter(number -> number >= 0)
                .findFirst()
                .orElse(-1);
        if (found < 0) {
            throw sheet.error("the transitions have no " + column + " " + BadFile.quote(label)
                    + Spelling.suggest(label, names.labels().stream()));
        }
        return found;
    }
}
