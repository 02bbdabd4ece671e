package dev.rondo.formats.internal.cells;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.StateFunction;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Column;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the probability of each state at the start of a process. */
public final class StartProbabilities {
    /** Enough to show any sum that is refused, without the noise of rounding. */
    private static final MathContext SHOWN = new MathContext(9);

    private StartProbabilities() {}

    /** Returns the probabilities of one phase, which sum to 1. A state without a row gets 0. */
    public static StateFunction read(Source source, Sheet sheet, Model model, int phase) throws IOException {
        BitSet phases = new BitSet();
        StateRows rows = new StateRows(new AsValues(sheet), model, Criterion.total(), List.of(Column.VALUE), own -> {
            double probability = sheet.number(Column.PROBABILITY);
            String complaint = ReadOptions.complaint(probability);
            if (complaint != null) {
                throw sheet.error(complaint);
            }
            phases.set(own, phases.get(own) || probability > 0);
        });
        rows.requireNoAmbiguity(source);
        if (!phases.isEmpty() && !phases.get(phase)) {
            throw source.error("the start is in phase " + model.phaseLabel(phase)
                    + ", but the probabilities are for phase " + model.phaseLabel(phases.nextSetBit(0))
                    + "; say so with " + source.options.named("startPhase"));
        }
        boolean hasOthers = sheet.has(Column.PHASE) && phases.cardinality() > 1;
        double sum = IntStream.range(0, model.states(phase))
                .mapToDouble(state -> rows.number(Column.VALUE, phase, state))
                .sum();
        if (!(Math.abs(sum - 1) <= ReadOptions.SUM_TOLERANCE)) {
            throw source.error("the probabilities" + (model.phases() > 1 ? " of phase " + model.phaseLabel(phase) : "")
                    + " sum to " + shown(sum) + ", not 1" + (hasOthers ? "; a start lies in one phase" : ""));
        }
        if (hasOthers) {
            source.note(
                    "the start is in phase " + model.phaseLabel(phase) + ", so the other phases' rows were not used");
        }
        return (own, state) -> own == phase ? rows.number(Column.VALUE, phase, state) : 0;
    }

    private static String shown(double sum) {
        return Double.isFinite(sum)
                ? Double.toString(BigDecimal.valueOf(sum).round(SHOWN).doubleValue())
                : "infinity";
    }

    /** Offers the probabilities as values, since a state may have several rows where they are a random policy's. */
    private record AsValues(Sheet sheet) implements Sheet {
        @Override
        public boolean has(Column column) {
            return column == Column.VALUE || (column != Column.PROBABILITY && sheet.has(column));
        }

        @Override
        public double number(Column column) throws BadFile {
            return sheet.number(column == Column.VALUE ? Column.PROBABILITY : column);
        }

        @Override
        public boolean hasNamedValue() {
            return false;
        }

        @Override
        public boolean next() throws IOException {
            return sheet.next();
        }

        @Override
        public String label(Column column) throws BadFile {
            return sheet.label(column);
        }

        @Override
        public void findPhase() throws IOException {
            sheet.findPhase();
        }

        @Override
        public List<String> otherColumns() throws IOException {
            return sheet.otherColumns();
        }

        @Override
        public String other(int column) {
            return sheet.other(column);
        }

        @Override
        public BadFile error(String reason) {
            return sheet.error(reason);
        }

        @Override
        public void close() throws IOException {
            sheet.close();
        }
    }
}
