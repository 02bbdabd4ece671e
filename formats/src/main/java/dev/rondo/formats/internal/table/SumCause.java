package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says why a choice's probabilities do not sum to 1. Rescaling is advised only where no other cause shows. */
final class SumCause {
    private static final double CLOSE = 1e-4;

    private SumCause() {}

    static String of(TableRows rows, int choice, Source source) {
        double mass = rows.masses.getDouble(choice);
        ReadOptions options = source.options;
        String column = mass > 1 ? splittingColumn(rows, choice, source) : null;
        if (column != null) {
            return TimeColumns.refusal(column, options);
        }
        if (Math.abs(mass - 100) < 100 * CLOSE) {
            return "if they are percentages, put % in their header";
        }
        boolean counts =
                Arrays.stream(rows.chains.byTarget(choice)).anyMatch(entry -> rows.chains.probability(entry) > 1);
        if (mass > 1.5 && Math.abs(mass - Math.rint(mass)) < CLOSE && !counts) {
            return "its rows seem to be there " + Math.round(mass)
                    + " times: look for repeated rows, or for a missing column that tells phases or actions apart";
        }
        return IntStream.range(0, rows.choices.size())
                .filter(other -> other != choice
                        && Math.abs(mass + rows.masses.getDouble(other) - 1) < CLOSE
                        && mass > 0
                        && areNear(rows, choice, other))
                .mapToObj(other -> "the rest seems to be under " + rows.place(other) + ", on line " + rows.line(other))
                .findFirst()
                .orElse(options.adviceForSum());
    }

    private static boolean areNear(TableRows rows, int choice, int other) {
        String[] own = labels(rows, choice);
        String[] others = labels(rows, other);
        int[] differing = IntStream.range(0, own.length)
                .filter(i -> !own[i].equals(others[i]))
                .toArray();
        return differing.length == 1
                && own[differing[0]].matches(".*\\p{L}{2}.*")
                && Spelling.isNear(Spelling.folded(own[differing[0]]), Spelling.folded(others[differing[0]]));
    }

    private static String[] labels(TableRows rows, int choice) {
        return new String[] {
            rows.phases.label(rows.phaseOf(choice)),
            rows.stateNames.label(rows.nameOf(choice)),
            rows.actionNames.label(rows.choices.second(choice))
        };
    }

    /** Reads the choice's lines again, for a skipped column under each of whose values they sum to 1. */
    private static @Nullable String splittingColumn(TableRows rows, int choice, Source source) {
        int[] skipped = rows.sheet.skipped();
        Map<Long, Double> probabilities = new HashMap<>();
        Arrays.stream(rows.chains.byTarget(choice))
                .forEach(entry -> probabilities.put(rows.chains.line(entry), rows.chains.probability(entry)));
        List<Map<String, Double>> sums = Arrays.stream(skipped)
                .<Map<String, Double>>mapToObj(place -> new HashMap<>())
                .toList();
        String[] values = new String[skipped.length];
        try (TableSheet sheet = TableForms.open(source)) {
            sheet.keepQuiet();
            while (skipped.length > 0 && !probabilities.isEmpty() && sheet.next()) {
                Double probability = probabilities.remove(sheet.lines.line());
                for (int i = 0; i < skipped.length; i++) {
                    values[i] = values[i] == null || sheet.lines.length(skipped[i]) > 0
                            ? sheet.lines.text(skipped[i])
                            : values[i];
                    if (probability != null) {
                        sums.get(i).merge(values[i], probability, Double::sum);
                    }
                }
            }
        } catch (IOException changedMeanwhile) {
            return null;
        }
        return IntStream.range(0, skipped.length)
                .filter(i -> sums.get(i).size() > 1
                        && sums.get(i).values().stream().allMatch(sum -> Math.abs(sum - 1) < CLOSE))
                .mapToObj(i -> rows.sheet.quoted(skipped[i]))
                .reduce((first, second) -> first + " or " + second)
                .orElse(null);
    }
}
