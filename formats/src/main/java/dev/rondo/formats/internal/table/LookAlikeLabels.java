package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Names;
import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.rows.RowChains;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/** Finds labels that look like one thing spelled twice, and merges them, refuses them or lets them be two. */
final class LookAlikeLabels {
    private final TableRows rows;
    private final Source source;
    private final Guesses guesses;

    LookAlikeLabels(TableRows rows, Source source, Guesses guesses) {
        this.rows = rows;
        this.source = source;
        this.guesses = guesses;
    }

    /** Throws {@link Source.Again} once it has found more to merge. */
    void settle(List<String> phaseKeys) throws IOException {
        int known = guesses.phases.size() + guesses.states.size() + guesses.actions.size();
        settlePhases(firstOfKind(phaseKeys));
        mergeNumbers("state", rows.stateNames, guesses.states, rows::nameOf, this::besideState);
        mergeNumbers(
                "action",
                rows.actionNames,
                guesses.actions,
                rows.choices::second,
                choice -> rows.choices.first(choice));
        if (known < guesses.phases.size() + guesses.states.size() + guesses.actions.size()) {
            throw new Source.Again();
        }
        checkStates(firstOfKind(
                rows.stateNames.labels().stream().map(Spelling::folded).toList()));
        checkActions(firstOfKind(
                rows.actionNames.labels().stream().map(Spelling::folded).toList()));
        for (Map<String, String> merged : List.of(guesses.phases, guesses.states, guesses.actions)) {
            merged.keySet().stream()
                    .sorted()
                    .findFirst()
                    .ifPresent(label -> source.note(
                            BadFile.quote(label) + " was read as " + BadFile.quote(String.valueOf(merged.get(label)))
                                    + (merged.size() > 1 ? ", and likewise " + (merged.size() - 1) + " more" : "")));
        }
    }

    private long besideState(int choice) {
        return (long) rows.phaseOf(choice) << Integer.SIZE | rows.choices.second(choice);
    }

    /** Returns for each key the place of the first equal one, or -1 if it has no equal. */
    private static int[] firstOfKind(List<String> keys) {
        Object2IntOpenHashMap<String> firsts = new Object2IntOpenHashMap<>(keys.size());
        int[] kinds = new int[keys.size()];
        for (int place = 0; place < kinds.length; place++) {
            kinds[place] = firsts.getOrDefault(keys.get(place), -1);
            if (kinds[place] < 0) {
                firsts.put(keys.get(place), place);
            } else {
                kinds[kinds[place]] = kinds[place];
            }
        }
        return kinds;
    }

    /** Takes two choices that differ only in a spelling. */
    private interface Clash {
        void found(int kind, int earlier, int later) throws BadFile;
    }

    private void forEachClash(int[] kinds, IntUnaryOperator labelOf, IntToLongFunction otherLabels, Clash clash)
            throws BadFile {
        if (Arrays.stream(kinds).allMatch(kind -> kind < 0)) {
            return;
        }
        Map<List<Long>, Integer> seen = new HashMap<>();
        for (int choice = 0; choice < rows.choices.size(); choice++) {
            int kind = kinds[labelOf.applyAsInt(choice)];
            Integer earlier =
                    kind < 0 ? null : seen.putIfAbsent(List.of((long) kind, otherLabels.applyAsLong(choice)), choice);
            if (earlier != null) {
                clash.found(kind, earlier, choice);
            }
        }
    }

    /** Two choices are two if neither is too much for one, and both together are. */
    private boolean areTwo(int earlier, int later) {
        double first = rows.masses.getDouble(earlier);
        double second = rows.masses.getDouble(later);
        return rows.unavailable.get(earlier)
                || rows.unavailable.get(later)
                || (Math.max(first, second) <= 1 + ReadOptions.SUM_TOLERANCE
                        && first + second > 1 + ReadOptions.SUM_TOLERANCE);
    }

    private void settlePhases(int[] kinds) throws BadFile {
        forEachClash(
                kinds,
                rows::phaseOf,
                choice -> (long) rows.nameOf(choice) << Integer.SIZE | rows.choices.second(choice),
                (kind, earlier, later) -> {
                    String first = rows.phases.label(rows.phaseOf(earlier));
                    String second = rows.phases.label(rows.phaseOf(later));
                    if (areTwo(earlier, later)) {
                        throw source.error(
                                rows.line(later),
                                "the phase " + BadFile.quote(second) + " is also spelt "
                                        + (first.equalsIgnoreCase(second) ? "in another case, " : "")
                                        + BadFile.quote(first)
                                        + ", with the same choices; use one spelling or, if they are two, list all with "
                                        + source.options.named("phases"));
                    }
                });
        for (int phase = 0; phase < kinds.length; phase++) {
            if (kinds[phase] >= 0 && kinds[phase] != phase) {
                guesses.phases.put(rows.phases.label(phase), rows.phases.label(kinds[phase]));
            }
        }
    }

    private void mergeNumbers(
            String what,
            Names names,
            Map<String, String> merged,
            IntUnaryOperator labelOf,
            IntToLongFunction otherLabels)
            throws BadFile {
        if (names.labels().stream()
                .allMatch(label -> Spelling.withoutDecimals(label).length() == label.length())) {
            return;
        }
        int[] kinds = firstOfKind(
                names.labels().stream().map(Spelling::withoutDecimals).toList());
        BitSet apart = new BitSet();
        forEachClash(kinds, labelOf, otherLabels, (kind, earlier, later) -> {
            if (areTwo(earlier, later) && apart.isEmpty()) {
                source.note(rows.place(earlier) + " and " + rows.place(later)
                        + " each have all their rows, and so stay two");
            }
            apart.set(kind, apart.get(kind) || areTwo(earlier, later));
        });
        // Beside 1.1, the state 1.0 may be a pair and not the number 1.
        if (what.equals("state") && names.labels().stream().anyMatch(label -> label.matches("\\d+\\.[1-9]\\d*"))) {
            refuseIfBothHaveRows(kinds, apart);
        }
        for (int name = 0; name < kinds.length; name++) {
            String plain = Spelling.withoutDecimals(names.label(name));
            if (kinds[name] >= 0 && !apart.get(kinds[name]) && !plain.equals(names.label(name))) {
                merged.put(names.label(name), plain);
            }
        }
    }

    /** States of one phase are two if they share an action, or if one choice leads to both. */
    private void checkStates(int[] kinds) throws BadFile {
        if (Arrays.stream(kinds).allMatch(kind -> kind < 0)) {
            return;
        }
        BitSet apart = new BitSet();
        forEachClash(
                kinds,
                rows::nameOf,
                this::besideState,
                (kind, earlier, later) -> apart.set(kind, apart.get(kind) || areTwo(earlier, later)));
        for (int choice = 0; choice < rows.choices.size(); choice++) {
            Int2IntOpenHashMap reached = new Int2IntOpenHashMap(0);
            for (int entry = rows.chains.first(choice); entry != RowChains.END; entry = rows.chains.next(entry)) {
                int target = rows.chains.target(entry);
                if (target >= 0
                        && kinds[target] >= 0
                        && reached.computeIfAbsent(kinds[target], kind -> target) != target) {
                    apart.set(kinds[target]);
                }
            }
        }
        refuseIfBothHaveRows(kinds, apart);
    }

    private void refuseIfBothHaveRows(int[] kinds, BitSet apart) throws BadFile {
        Map<List<Integer>, Integer> seen = new HashMap<>();
        for (int choice = 0; choice < rows.choices.size(); choice++) {
            int name = rows.nameOf(choice);
            Integer other = kinds[name] < 0 || apart.get(kinds[name])
                    ? null
                    : seen.putIfAbsent(List.of(kinds[name], rows.phaseOf(choice)), name);
            if (other != null && other != name) {
                throw refusal(choice, "state", rows.stateNames.label(other), rows.stateNames.label(name));
            }
        }
    }

    private void checkActions(int[] kinds) throws BadFile {
        forEachClash(kinds, rows.choices::second, choice -> rows.choices.first(choice), (kind, earlier, later) -> {
            if (!areTwo(earlier, later)) {
                throw refusal(
                        later,
                        "action",
                        rows.actionNames.label(rows.choices.second(earlier)),
                        rows.actionNames.label(rows.choices.second(later)));
            }
        });
    }

    private BadFile refusal(int choice, String what, String first, String second) {
        return source.error(
                rows.line(choice),
                "the " + what + "s " + BadFile.quote(first) + " and " + BadFile.quote(second)
                        + " look like one; use one spelling or, if they are two, say so with "
                        + source.options.named("exactLabels"));
    }
}
