package dev.rondo.formats.internal.explicit;

import dev.rondo.Model;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.numbered.Words;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The transitions of a PRISM file, which start with counts, or of a Storm file, which start with the model's type. */
final class ExplicitTransitions {
    private static final int UNDECLARED = -1;
    private static final Pattern FIRST_LINE =
            Pattern.compile("(?i)\\d+(\\h+\\d+){1,3}|i?(po)?mdp|i?dtmc|ctmc|ctmdp|ma");
    private static final Pattern DECLARED_TYPE = Pattern.compile("(?i)transitions\\s*\\((\\w+)\\)");

    final NumberedModel model;
    final boolean hasCounts;
    final boolean hasChoices;
    private final boolean hasType;

    /** In a chain, names belong to single transitions. */
    private final IntArrayList nameOfEntry = new IntArrayList();

    private final Int2IntOpenHashMap linesOfState = new Int2IntOpenHashMap();
    private final Words words;
    private final int declaredStates;

    /** Reads from the start of a file to its end, or to the first line of its next section. */
    ExplicitTransitions(Words words) throws IOException {
        this.words = words;
        model = new NumberedModel(words.source);
        if (!words.next()) {
            throw words.source.error("the file is empty");
        }
        hasCounts = Character.isDigit(words.first(0));
        String type = hasCounts ? (words.count() == 4 ? "pomdp" : declaredType()) : words.word(0);
        NumberedModel.requireSupported(words.source, type);
        hasType = !type.isEmpty();
        model.options = type.equalsIgnoreCase("ctmc") ? model.options.withRates() : model.options;
        hasChoices = hasCounts ? words.count() == 3 : type.matches("(?i)i?mdp");
        declaredStates = hasCounts ? words.index(0, "number of states") : UNDECLARED;
        int declaredChoices = hasCounts && hasChoices ? words.index(1, "number of choices") : UNDECLARED;
        int declaredEntries = hasCounts ? words.index(words.count() - 1, "number of transitions") : UNDECLARED;
        long headerLine = words.line();
        while (words.next()
                && (Section.at(words) == Section.NONE || !hasCounts || model.chains.entries() < declaredEntries)) {
            if (words.first(0) == '-' && words.word(0).equals("-")) {
                model.label("init", state(hasChoices ? 2 : 1, "initial state"));
            } else {
                readLine();
            }
        }
        words.requireCount(headerLine, declaredEntries, model.chains.entries(), "transitions");
        words.requireCount(headerLine, declaredChoices, model.chains.rows(), "choices");
        model.settleIntervals();
        model.states = Math.max(model.states, declaredStates);
        model.requireBorneOut();
    }

    /** Returns whether text starts as an explicit file does. */
    static boolean recognises(String head) {
        return head.lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .findFirst()
                .filter(line -> line.length() < 100 && FIRST_LINE.matcher(line).matches())
                .isPresent();
    }

    private String declaredType() {
        return words.comments().stream()
                .map(DECLARED_TYPE::matcher)
                .filter(Matcher::find)
                .map(type -> type.group(1))
                .findFirst()
                .orElse("");
    }

    /** PRISM writes rates just as it does probabilities, so a file that was read with leaks may have meant those. */
    void warnOfRates(Model built) {
        if (hasType || model.options.rates || !built.leaks()) {
            return;
        }
        IntStream.range(0, model.chains.rows())
                .filter(row -> model.chains.mass(row) < 1 - RewardSum.SUM_TOLERANCE)
                .findFirst()
                .ifPresent(row -> words.source.note((hasChoices ? model.place(row) : "state " + model.rows.first(row))
                        + ": the probabilities sum to less than 1, so the process may end there; the file does not say what kind of model it is, and if these numbers are rates, use "
                        + model.options.named("rates")));
    }

    int nameOf(int entry) {
        return entry < nameOfEntry.size() ? nameOfEntry.getInt(entry) : NumberedModel.UNNAMED;
    }

    private void readLine() throws BadFile {
        // The row form lists a choice's transitions as probability:successor, and its lines are the choices in order.
        boolean numbered = hasChoices && words.first(2) != ':';
        int at = numbered ? 2 : 1;
        boolean rowForm = words.first(at + 1) == ':';
        int end = rowForm ? at : at + 2;
        while (rowForm && words.first(end + 1) == ':') {
            end += 3;
        }
        if (words.count() < end && !(words.count() == 1 && !hasChoices && hasCounts)) {
            throw words.error("a transition needs a state, " + (hasChoices ? "a choice, " : "")
                    + "a successor and a probability; the line is truncated, or this is not an exported .tra file");
        }
        // The row form gives a chain's deadlock a line of its own.
        if (words.count() == 1) {
            return;
        }
        int state = state(0, "state");
        int name = words.count() > end ? words.name(model.names, end) : NumberedModel.UNNAMED;
        if (name >= 0 && !hasChoices && !Double.isNaN(LabelOrder.value(words.word(end)))) {
            throw words.error("the line has a number too many for a Markov chain");
        }
        int choice = numbered ? words.index(1, "choice") : hasChoices ? linesOfState.addTo(state, 1) : 0;
        int row = model.row(state, choice, hasChoices ? name : NumberedModel.UNNAMED);
        for (; at < end; at += rowForm ? 3 : 2) {
            int target = state(rowForm ? at + 2 : at, "successor");
            int chance = rowForm ? at : at + 1;
            if (words.first(chance) == '[') {
                model.addInterval(words, row, target, words.word(chance));
            } else {
                model.add(words.line(), row, target, words.number(chance, "probability"));
            }
            if (!hasChoices) {
                nameOfEntry.add(name);
            }
        }
        if (words.count() > end + 1) {
            throw words.error(BadFile.quote(words.word(end + 1)) + " is one word too many");
        }
    }

    private int state(int place, String what) throws BadFile {
        int state = words.index(place, what);
        if (hasCounts && state >= declaredStates) {
            throw words.error("the " + what + " " + state + " is not among the " + declaredStates
                    + " states that the header declares");
        }
        model.states = Math.max(model.states, state + 1);
        return state;
    }
}
