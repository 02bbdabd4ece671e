package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Model;
import dev.rondo.formats.internal.rows.ModelRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ordinary tables from a grammar of labels, spare columns and orders of rows. Each is the model that was meant, or is refused. */
class OrdinaryTablesTest {
    private static final int TABLES = 600;
    private static final List<String> STATES = List.of("0", "1", "1,0");

    /** Each is a header and the cells under it, by action. */
    private static final List<List<String>> SPARE = List.of(
            List.of("note", "ok", ""),
            List.of("observations", "10", "20"),
            List.of("Period (months)", "1", "2"),
            List.of("discount (price)", "0", "0.1"),
            List.of("unit cost", "2", "3"),
            List.of("net profit", "7", "8"),
            List.of("date", "2026-01-05", "2026-01-05"),
            List.of("id", "1", "2"));

    private enum Rows {
        BY_PHASE,
        BY_STATE,
        SORTED_AS_TEXT,
        BACKWARDS,
        SHUFFLED
    }

    @TempDir
    Path folder;

    /** Each phase earns its own place in the cycle, so any other order shows. */
    private static List<List<String>> rows(List<String> phases, List<String> spare) {
        List<List<String>> rows = new ArrayList<>();
        for (int phase = 0; phase < phases.size(); phase++) {
            for (int row = 0; row < 2 * STATES.size(); row++) {
                rows.add(List.of(
                        phases.get(phase),
                        STATES.get(row / 2),
                        row % 2 == 0 ? "hold" : "order",
                        STATES.get((row / 2 + row % 2) % STATES.size()),
                        "1",
                        Integer.toString(10 * phase + row),
                        spare.get(1 + row % 2)));
            }
        }
        return rows;
    }

    private static void arrange(List<List<String>> rows, Rows order, Random random) {
        switch (order) {
            case BY_STATE -> rows.sort(Comparator.comparing(row -> row.get(1)));
            case SORTED_AS_TEXT -> rows.sort(Comparator.comparing(row -> row.get(0)));
            case BACKWARDS -> Collections.reverse(rows);
            case SHUFFLED -> Collections.shuffle(rows, random);
            default -> {}
        }
    }

    private static List<String> transitions(Model model) {
        List<String> lines = new ArrayList<>();
        ModelRow.forEach(
                model,
                row -> lines.add(List.of(
                                model.phaseLabel(row.phase),
                                model.stateLabel(row.phase, row.state),
                                model.actionLabel(row.action),
                                model.stateLabel((row.phase + 1) % model.phases(), row.targets.getInt(0)),
                                (int) row.discounts.getDouble(0),
                                (int) row.reward)
                        .toString()));
        return lines.stream().sorted().toList();
    }

    @Test
    void areTheModelThatWasMeantOrAreRefused() throws IOException {
        Random random = new Random(61);
        Map<Rows, int[]> refused = new EnumMap<>(Rows.class);
        for (int table = 0; table < Integer.getInteger("tables", TABLES); table++) {
            PhaseLabels.Sample sample = PhaseLabels.of(random);
            List<String> meant = sample.labels();
            Rows order = Rows.values()[random.nextInt(sample.telling() ? Rows.values().length : 2)];
            List<String> spare = SPARE.get(random.nextInt(3) == 0 ? random.nextInt(SPARE.size()) : 0);
            List<List<String>> rows = rows(meant, spare);
            List<String> expected = rows.stream()
                    .map(row -> row.subList(0, 6).toString())
                    .sorted()
                    .toList();
            arrange(rows, order, random);
            rows.add(
                    0,
                    List.of(
                            "phase",
                            "state",
                            "action",
                            "next_state",
                            "probability",
                            random.nextBoolean() ? "reward" : "profit",
                            spare.get(0)));
            Path file = Files.write(
                    folder.resolve("table.csv"),
                    rows.stream()
                            .map(row -> '"' + String.join("\",\"", row) + '"')
                            .toList());
            int[] counts = refused.computeIfAbsent(order, unseen -> new int[2]);
            counts[1]++;
            try {
                Model model = ModelReader.of(file).read();
                List<String> read = new ArrayList<>(IntStream.range(0, model.phases())
                        .mapToObj(model::phaseLabel)
                        .toList());
                // A cycle of names or of days without a year says nothing of its start, and English names start at
                // Monday or January.
                if (order.compareTo(Rows.BY_STATE) > 0
                        || meant.stream().allMatch(label -> label.matches("[A-Z][a-z]{2}"))) {
                    Collections.rotate(read, -read.indexOf(meant.get(0)));
                }
                assertEquals(meant, read, order.toString());
                assertEquals(expected, transitions(model));
            } catch (FormatException refusal) {
                assertTrue(refusal.getMessage().matches("(?s).*(phases|column)\\(\\).*"), refusal.getMessage());
                counts[0]++;
            }
        }
        refused.forEach((order, counts) ->
                System.out.println("Tables " + order + ": " + counts[0] + " of " + counts[1] + " refused"));
        assertTrue(refused.get(Rows.BY_PHASE)[0] < refused.get(Rows.BY_PHASE)[1] / 4);
        assertTrue(refused.get(Rows.SORTED_AS_TEXT)[0] < refused.get(Rows.SORTED_AS_TEXT)[1] / 3);
    }
}
