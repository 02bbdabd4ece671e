package dev.rondo.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Time;
import dev.rondo.testdata.QuickForm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Walks the manual's table of features against criteria. A cell says yes, or has the words in which it is refused. */
class FeatureTableTest {
    private static final List<Criterion.Kind> COLUMNS = List.of(
            Criterion.Kind.DISCOUNTED,
            Criterion.Kind.AVERAGE,
            Criterion.Kind.TOTAL,
            Criterion.Kind.REACH,
            Criterion.Kind.HORIZON);

    private static final Map<String, FeatureChecks.Question> QUESTIONS = Map.ofEntries(
            Map.entry("the best policy", FeatureChecks.Question.BEST),
            Map.entry("a given policy", FeatureChecks.Question.GIVEN_POLICY),
            Map.entry("a random policy", FeatureChecks.Question.RANDOM_POLICY),
            Map.entry("a limit", FeatureChecks.Question.LIMIT),
            Map.entry("several limits", FeatureChecks.Question.SEVERAL_LIMITS),
            Map.entry("a trade-off", FeatureChecks.Question.TRADE_OFF),
            Map.entry("the bias", FeatureChecks.Question.BIAS),
            Map.entry("action values", FeatureChecks.Question.ACTION_VALUES),
            Map.entry("verify", FeatureChecks.Question.VERIFY),
            Map.entry("a change", FeatureChecks.Question.CHANGE),
            Map.entry("simulation", FeatureChecks.Question.SIMULATION));

    private record Setting(Time time, Set<FeatureModel.Part> parts, boolean spread) {}

    private static final Set<FeatureModel.Part> STAGED =
            Set.of(FeatureModel.Part.STAGE, FeatureModel.Part.STAGE_REWARDS);

    /** The models that each entry of the first column stands for. */
    private static final Map<String, List<Setting>> MODELS = Map.of(
            "steps", settings(Time.STEPS, Set.of(FeatureModel.Part.PERIOD), STAGED),
            "rates", settings(Time.RATES, STAGED),
            "durations", settings(Time.DURATIONS, Set.of(FeatureModel.Part.STAGE)),
            "durations, and rewards in a stage", List.of(new Setting(Time.DURATIONS, STAGED, false)),
            "cluster", List.of(new Setting(Time.STEPS, Set.of(), true), new Setting(Time.STEPS, STAGED, true)),
            "cluster, and rates or durations",
                    List.of(
                            new Setting(Time.RATES, Set.of(), true),
                            new Setting(Time.RATES, STAGED, true),
                            new Setting(Time.DURATIONS, Set.of(), true),
                            new Setting(Time.DURATIONS, Set.of(FeatureModel.Part.STAGE), true)),
            "cluster, and dead ends", List.of(new Setting(Time.STEPS, Set.of(FeatureModel.Part.DEAD_END), true)));

    @SafeVarargs
    private static List<Setting> settings(Time time, Set<FeatureModel.Part>... more) {
        return Stream.concat(
                        Stream.of(Set.<FeatureModel.Part>of(), Set.of(FeatureModel.Part.DEAD_END)), Arrays.stream(more))
                .map(parts -> new Setting(time, parts, false))
                .toList();
    }

    static Stream<Arguments> cells() throws IOException {
        List<String[]> rows = Files.readAllLines(Path.of("..", "docs", "features.md")).stream()
                .filter(line -> line.startsWith("| "))
                .map(line -> line.substring(2, line.length() - 2).split(" \\| "))
                .toList();
        assertEquals("Model, Question, Discounted, Average, Total, Reach, Horizon", String.join(", ", rows.get(0)));
        return rows.stream()
                .skip(2)
                .flatMap(row -> Arrays.stream(row[1].split(", "))
                        .flatMap(question -> IntStream.range(0, COLUMNS.size())
                                .mapToObj(column ->
                                        Arguments.of(row[0], question, COLUMNS.get(column), row[2 + column]))));
    }

    @ParameterizedTest
    @MethodSource("cells")
    void aCellAgreesWithTheReferenceOrIsRefusedInItsWords(
            String model, String asked, Criterion.Kind kind, String cell) {
        FeatureChecks.Question question = QUESTIONS.get(asked);
        // Only the average has a bias.
        assertEquals(question == FeatureChecks.Question.BIAS && kind != Criterion.Kind.AVERAGE, cell.equals("-"));
        for (Setting setting : MODELS.get(model)) {
            for (int seed = 0; seed < QuickForm.tries(5) && !cell.equals("-"); seed++) {
                FeatureChecks checks = new FeatureChecks(
                        seed + 100L * question.ordinal(), setting.time, setting.parts, kind, setting.spread);
                if (cell.equals("yes")) {
                    checks.check(question);
                } else {
                    String message = assertThrows(RuntimeException.class, () -> checks.check(question))
                            .getMessage();
                    assertTrue(message.contains(cell.replace("\"", "")), message);
                }
            }
        }
    }
}
