package dev.rondo.formats.internal.numbered;

import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Outcomes;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.States;
import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.StateRows;
import dev.rondo.formats.internal.rows.Groups;
import dev.rondo.formats.internal.rows.IntervalEntries;
import dev.rondo.formats.internal.rows.PairIndex;
import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.rows.WeightedRewards;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import dev.rondo.internal.sum.RewardSum;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A model as PRISM and Storm have it: numbered states, choices that may have names, and labelled sets of states. */
public final class NumberedModel {

    public static final int UNNAMED = -1;

    public final RowChains chains;

    /** The state and choice number of each row. */
    public final PairIndex rows = new PairIndex();

    public final Names names = new Names();
    public final Map<String, IntArrayList> sets = new LinkedHashMap<>();
    public int states;
    public List<String> stateLabels = List.of();

    /** Each phase's label and its first state; the states are numbered phase after phase. */
    public List<String> phases = List.of("");

    public int[] firstStates = {0};

    /** The caller's options, with rates if the file says that its time is continuous. */
    public ReadOptions options;

    private final Source source;
    private final IntArrayList nameOfRow = new IntArrayList();

    public NumberedModel(Source source) {
        this.source = source;
        options = source.options;
        chains = new RowChains(source, false);
    }

    /** Refuses a kind of model that is no Markov chain or decision process. */
    public static void requireSupported(Source source, String type) throws BadFile {
        String kind =
                switch (type.toLowerCase(Locale.ROOT)) {
                    case "pomdp", "ipomdp" -> "partially observable models";
                    case "intervals" -> "intervals in this format";
                    case "ctmdp", "ma", "markov automaton" -> "continuous-time models with choices in this format";
                    case "lts" -> "transition systems without probabilities";
                    case "smg", "stpg", "s2pg", "csg" -> "games";
                    case "parametric" -> "parametric models";
                    default -> "";
                };
        if (!kind.isEmpty()) {
            throw source.error(kind + " are not supported");
        }
    }

    /** Returns the row of a choice, which is begun if it is new. */
    public int row(int state, int choice, int name) {
        int row = rows.of(state, choice);
        if (row == chains.rows()) {
            chains.newRow();
            nameOfRow.add(name);
        }
        return row;
    }

    /** Adds a transition; the line is 0 in a file that has none. */
    public void add(long line, int row, int target, double probability) throws BadFile {
        String complaint = options.complaint(probability, target == rows.first(row));
        if (complaint != null) {
            throw line > 0
                    ? source.error(line, place(row) + ": " + complaint)
                    : source.error(place(row) + ": " + complaint);
        }
        chains.atLine(line > 0 ? line : Long.MIN_VALUE + chains.entries());
        chains.add(row, target, probability, 1);
    }

    /** Adds a transition whose probability is text such as {@code [0.4,0.7]}. */
    public void addInterval(Words words, int row, int target, String text) throws BadFile {
        List<String> ends = IntervalEntries.ends(text);
        if (ends.isEmpty() || options.rates) {
            throw words.error(
                    options.rates
                            ? "a rate cannot be an interval"
                            : "the interval " + BadFile.quote(text) + " is not of the form [low,high]");
        }
        double high = words.number(ends.get(1), "probability");
        String complaint = chains.intervals.add(words.number(ends.get(0), "probability"), high);
        if (complaint != null) {
            throw words.error(place(row) + ": " + complaint);
        }
        add(words.line(), row, target, high);
    }

    /** Gives each interval its point, before any reward is weighed. */
    public void settleIntervals() throws BadFile {
        for (int row = 0; !chains.intervals.isEmpty() && row < chains.rows(); row++) {
            String complaint = chains.intervals.settle(row);
            if (complaint != null) {
                throw source.error(chains.line(chains.first(row)), place(row) + ": " + complaint);
            }
        }
    }

    public String place(int row) {
        return "state " + rows.first(row) + ", choice " + rows.second(row);
    }

    public void label(String set, int state) {
        sets.computeIfAbsent(set, unseen -> new IntArrayList()).add(state);
    }

    /** Refuses a count of states that the rows cannot bear out, before anything is allocated for it. */
    public void requireBorneOut() throws BadFile {
        if (states == 0 || !Limits.allowsIdle((long) states - chains.rows(), chains.entries())) {
            BitSet active = new BitSet();
            IntStream.range(0, rows.size())
                    .map(rows::first)
                    .filter(state -> state <= rows.size())
                    .forEach(active::set);
            throw source.error("state " + active.nextClearBit(0) + " has no action, and the file has only "
                    + chains.entries() + " transitions for its " + states + " states");
        }
    }

    /** Returns each state's rows, in the order of their choice numbers. */
    public Groups choices() {
        return Groups.of(rows.size(), states, rows::first).sortedBy(rows::second);
    }

    public Model build(RewardStructure rewards, boolean costs) throws BadFile {
        loopDeadlocks();
        Groups choices = choices();
        Model.Builder builder = options.builder(costs);
        if (!chains.intervals.isEmpty()) {
            builder.keepOutcomes();
        }
        int[] actions = nameActions(choices, builder);
        for (int phase = 0; phase < phases.size(); phase++) {
            int first = firstStates[phase];
            int size = (phase + 1 < phases.size() ? firstStates[phase + 1] : states) - first;
            List<String> labels = stateLabels;
            builder.phase(
                    phases.get(phase),
                    States.labelled(
                            size,
                            index -> labels.isEmpty() ? Integer.toString(first + index) : labels.get(first + index)),
                    (index, listed) -> {
                        for (int place = 0; place < choices.size(first + index); place++) {
                            int row = choices.item(first + index, place);
                            Outcomes outcomes = listed.action(actions[row]);
                            double mass = chains.replay(row, outcomes);
                            RewardSum sum = WeightedRewards.sumOf(outcomes);
                            rewards.addTo(sum, this, row, mass);
                            if (options.allowsInfinite) {
                                // The builder knows an unavailable action by an infinity that it is told of.
                                outcomes.reward(sum.notFinite());
                            }
                        }
                    });
        }
        Function<ModelException, IntStream> rowOf = fault -> IntStream.range(0, actions.length)
                .filter(row -> rows.first(row) == fault.state().orElseThrow()
                        && actions[row] == fault.action().orElseThrow()
                        && chains.first(row) != RowChains.END);
        Model model = options.build(
                source,
                builder,
                fault -> rowOf.apply(fault)
                        .mapToLong(row -> chains.line(chains.first(row)))
                        .findFirst()
                        .orElse(0),
                fault -> rowOf.apply(fault).anyMatch(this::repeatsATarget)
                        ? "it goes to one successor twice, so look for a repeated line"
                        : options.adviceForSum());
        return StateSets.add(model, numberedSets(sets, firstStates));
    }

    private boolean repeatsATarget(int row) {
        return chains.mass(row) > 1 && hasRepeatedTarget(row);
    }

    public boolean hasRepeatedTarget(int row) {
        int[] entries = chains.byTarget(row);
        return Arrays.stream(entries).map(chains::target).distinct().count() < entries.length;
    }

    /** Returns sets of states that are numbered phase after phase. */
    public static Map<String, StateSet> numberedSets(Map<String, IntArrayList> members, int[] firstStates) {
        Map<String, StateSet> sets = new LinkedHashMap<>();
        members.forEach((name, listed) -> {
            BitSet bits = new BitSet();
            listed.forEach((int state) -> bits.set(state));
            sets.put(name, (phase, state) -> bits.get(firstStates[phase] + state));
        });
        return sets;
    }

    private void loopDeadlocks() throws BadFile {
        BitSet idle = new BitSet();
        idle.set(0, states);
        for (int row = 0; row < rows.size(); row++) {
            idle.clear(rows.first(row));
        }
        for (int state = idle.nextSetBit(0); state >= 0 && phases.size() == 1; state = idle.nextSetBit(state + 1)) {
            add(0, row(state, 0, UNNAMED), state, 1);
            label(StateRows.DEADLOCK, state);
        }
        if (!idle.isEmpty()) {
            source.note("these states have no transition, and loop on themselves as in PRISM and Storm: "
                    + BadFile.list(idle.stream().mapToObj(Integer::toString), idle.cardinality()));
        }
    }

    /** An action is called by its name, with its choice number where a state uses the name twice, or by that alone. */
    private int[] nameActions(Groups choices, Model.Builder builder) {
        int[] actions = IntStream.range(0, rows.size()).map(rows::second).toArray();
        if (nameOfRow.intStream().allMatch(name -> name == UNNAMED)) {
            return actions;
        }
        PairIndex labels = new PairIndex();
        int[] uses = new int[names.size() + 1];
        for (int state = 0; state < states; state++) {
            for (int place = 0; place < choices.size(state); place++) {
                uses[nameOfRow.getInt(choices.item(state, place)) + 1]++;
            }
            for (int place = 0; place < choices.size(state); place++) {
                int row = choices.item(state, place);
                int name = nameOfRow.getInt(row) + 1;
                actions[row] = labels.of(name, name == 0 || uses[name] > 1 ? actions[row] + 1 : 0);
            }
            for (int place = 0; place < choices.size(state); place++) {
                uses[nameOfRow.getInt(choices.item(state, place)) + 1] = 0;
            }
        }
        builder.actionLabels(IntStream.range(0, labels.size())
                .mapToObj(label -> {
                    String name = labels.first(label) == 0 ? "" : names.label(labels.first(label) - 1);
                    return labels.second(label) == 0
                            ? name
                            : name + (name.isEmpty() ? "" : "#") + (labels.second(label) - 1);
                })
                .toList()::get);
        return actions;
    }
}
