package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Heading;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Watches two kinds of skipped column that can contradict the order of the phases: the year, and the next phase. */
final class SpareOrderColumns {
    private final TableSheet sheet;
    private final int yearAt;
    private final int nextAt;

    /** Their cells in each phase's first row. */
    private final List<String> years = new ArrayList<>();

    private final List<String> followers = new ArrayList<>();

    SpareOrderColumns(TableSheet sheet) {
        this.sheet = sheet;
        yearAt = find(name -> name.matches("(fiscal|school|calendar)?\\W?(year|yr|fy|jahr)"));
        nextAt = find(name -> name.startsWith("next")
                && (name.endsWith("phase") || new Heading(name.substring("next".length())).mayNameAPhase()));
    }

    private int find(Predicate<String> isCalled) {
        return Arrays.stream(sheet.skipped())
                .filter(place -> isCalled.test(sheet.names().get(place).toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElse(TableSheet.ABSENT);
    }

    void see(int phase) {
        if (phase == years.size()) {
            years.add(yearAt == TableSheet.ABSENT ? "" : sheet.lines.text(yearAt));
            followers.add(nextAt == TableSheet.ABSENT ? "" : sheet.lines.text(nextAt));
        }
    }

    /** A year counts only beside a column, such as the month, that was taken for the phase by a guess. */
    void requireAgreement(Names phases, List<Integer> order, boolean guessed, ReadOptions options) throws BadFile {
        for (int place = 0; place < order.size(); place++) {
            int phase = order.get(place);
            int next = order.get((place + 1) % order.size());
            int named = phases.find(followers.get(phase));
            boolean yearFalls = guessed
                    && place + 1 < order.size()
                    && LabelOrder.value(years.get(next)) < LabelOrder.value(years.get(phase));
            if (yearFalls || (nextAt != TableSheet.ABSENT && named >= 0 && named != next)) {
                throw sheet.headerError("the phase " + BadFile.quote(phases.label(next)) + " would follow "
                        + BadFile.quote(phases.label(phase)) + ", against the column "
                        + sheet.quoted(yearFalls ? yearAt : nextAt) + "; give the order with " + options.named("phases")
                        + " or " + options.named("phaseOrder")
                        + (yearFalls
                                ? ""
                                : "; if that column is right, as for a lead-in, name it next_phase with "
                                        + options.named("column")));
            }
        }
    }
}
