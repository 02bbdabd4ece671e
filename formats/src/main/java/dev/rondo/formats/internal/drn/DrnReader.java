package dev.rondo.formats.internal.drn;

import dev.rondo.Model;
import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.numbered.RewardStructure;
import dev.rondo.formats.internal.numbered.Words;
import dev.rondo.formats.internal.source.BadFile;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the states of a DRN file, each with its rewards and labels, its actions and their transitions. */
final class DrnReader {
    private static final Pattern LABEL = Pattern.compile("\"([^\"]+)\"|([^\\s\"]+)");

    /** A model with intervals has each reward as one too. */
    private static final Pattern POINT = Pattern.compile("\\[([^\\[\\],]+), ?\\1]");

    private static final Pattern EXIT_RATE = Pattern.compile("\\s*!(\\S+)");

    /** Files print the exit rate, and each rate, to six digits or more. */
    private static final double RATE_TOLERANCE = 1e-4;

    private static final int MOST_UNNAMED = 16;

    private final Words words;
    private final DrnHeader header;
    private final NumberedModel model;

    /** For each reward structure, by state and by row, as far as any is not 0. */
    private final List<DoubleArrayList> ofStates = new ArrayList<>();

    private final List<DoubleArrayList> ofRows = new ArrayList<>();
    private int state = -1;
    private int choices;
    private double exitRate = Double.NaN;

    /** The action that has been named, and becomes a row with its first transition. */
    private int name = NumberedModel.UNNAMED;

    private int row = -1;
    private boolean emptyAction;

    DrnReader(Words words) throws IOException {
        this.words = words;
        header = new DrnHeader(words);
        model = new NumberedModel(words.source);
        model.options = header.hasRates ? model.options.withRates() : model.options;
    }

    Model read() throws IOException {
        long headerLine = words.line();
        while (words.next()) {
            if (words.first(1) == ':') {
                readTransition();
            } else if (words.word(0).equals("action")) {
                readAction();
            } else if (words.word(0).equals("state")) {
                readState();
            } else {
                throw words.error("a line starts with state, action or a successor and a colon, not "
                        + BadFile.quote(words.word(0)));
            }
        }
        if (emptyAction) {
            throw words.error("the last action has no transition; the file may be truncated");
        }
        words.requireCount(headerLine, header.states, state + 1, "states");
        requireExitRate();
        words.requireCount(
                headerLine,
                header.isChain || header.choices == 0 ? -1 : header.choices,
                model.chains.rows(),
                "choices");
        model.settleIntervals();
        model.states = header.states;
        model.requireBorneOut();
        List<String> names = new ArrayList<>(header.rewardNames(Math.max(ofStates.size(), ofRows.size())));
        while (names.size() < Math.max(ofStates.size(), ofRows.size())) {
            names.add("");
        }
        int chosen = RewardStructure.choose(words.source, names);
        return model.build(
                new RewardStructure("", List.of(chosen(ofStates, chosen)), chosen(ofRows, chosen), List.of()), false);
    }

    private static double[] chosen(List<DoubleArrayList> structures, int place) {
        return place >= 0 && place < structures.size() ? structures.get(place).toDoubleArray() : new double[0];
    }

    /** Probabilities beside an exit rate would be another model. */
    private void requireExitRate() throws BadFile {
        if (row >= 0 && Math.abs(model.chains.mass(row) - exitRate) > RATE_TOLERANCE * Math.abs(exitRate)) {
            throw words.error("the rates of state " + state + " sum to " + model.chains.mass(row)
                    + ", not to its exit rate " + exitRate);
        }
    }

    private void readState() throws BadFile {
        requireTransition();
        requireExitRate();
        if (words.state(1, "state", header.states) != ++state) {
            throw words.error("the states must come in order, and " + state + " is next");
        }
        choices = 0;
        row = -1;
        name = NumberedModel.UNNAMED;
        String labels = words.count() == 2 ? "" : takeRewards(words.rest(2), ofStates, state);
        Matcher exit = EXIT_RATE.matcher(labels);
        exitRate = header.hasRates && exit.lookingAt() ? value(exit.group(1), "exit rate") : Double.NaN;
        labels = Double.isNaN(exitRate) ? labels : labels.substring(exit.end());
        for (Matcher label = LABEL.matcher(labels); label.find(); ) {
            model.label(label.group(label.group(1) == null ? 2 : 1), state);
        }
    }

    private void readAction() throws BadFile {
        requireTransition();
        if (state < 0 || words.count() < 2 || (header.isChain && choices > 0)) {
            throw words.error("an action needs a state before it and a name, and a chain's state has only one");
        }
        String given = words.word(1);
        name = given.equals("__NOLABEL__") || given.equals(Integer.toString(choices))
                ? NumberedModel.UNNAMED
                : words.name(model.names, 1);
        row = -1;
        emptyAction = true;
        String rest = words.count() == 2 ? "" : takeRewards(words.rest(2), ofRows, model.chains.rows());
        if (!rest.isBlank()) {
            throw words.error(BadFile.quote(rest.strip()) + " is one word too many");
        }
    }

    private void requireTransition() throws BadFile {
        if (emptyAction) {
            throw words.error("the action above has no transition");
        }
    }

    /** Stores the rewards in a pair of brackets, and returns the text around them. */
    private String takeRewards(String given, List<DoubleArrayList> structures, int index) throws BadFile {
        String text = given.contains("[[") ? POINT.matcher(given).replaceAll("$1") : given;
        if (text.contains("[[")) {
            throw words.error("a reward is an interval, which only a probability may be");
        }
        int open = text.indexOf('[');
        int close = text.indexOf(']');
        if (open < 0 || text.substring(0, open).contains("\"")) {
            return text;
        }
        if (close < open) {
            throw words.error("the rewards have no closing bracket");
        }
        String[] rewards = text.substring(open + 1, close).split(",", -1);
        if (rewards.length > Math.max(MOST_UNNAMED, header.rewardNames.size())) {
            throw words.error("there are more rewards than reward structures");
        }
        for (int place = 0; place < rewards.length; place++) {
            double reward = value(rewards[place].strip(), "reward");
            if (!Double.isFinite(reward)) {
                throw words.error("the reward " + reward + " is not a finite number");
            }
            if (place == structures.size()) {
                structures.add(new DoubleArrayList());
            }
            if (reward != 0) {
                structures.get(place).size(index);
                structures.get(place).add(reward);
            }
        }
        return text.substring(0, open) + text.substring(close + 1);
    }

    private double value(String text, String what) throws BadFile {
        Double known = header.placeholders.get(text);
        if (known == null && text.startsWith("$")) {
            throw words.error("the placeholder " + BadFile.quote(text) + " is not declared");
        }
        return known != null ? known : words.number(text, what);
    }

    private void readTransition() throws BadFile {
        if (state < 0) {
            throw words.error("a transition needs a state before it");
        }
        row = row < 0 ? model.row(state, choices++, name) : row;
        emptyAction = false;
        if (words.first(2) == '[') {
            model.addInterval(words, row, words.state(0, "successor", header.states), words.rest(2));
            return;
        }
        double probability = words.count() == 3 && words.first(2) != '$'
                ? words.number(2, "probability")
                : value(words.rest(2), "probability");
        model.add(words.line(), row, words.state(0, "successor", header.states), probability);
    }
}
