package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.rondo.report.internal.Json;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the benchmark says of its samples and its machine. */
class BenchTest {
    private static Map<String, String> byPath(String json) throws IOException {
        Map<String, String> values = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        }
        return values;
    }

    @Test
    void everyTimeHasTheSamplesAskedForAndTheMachineIsNamed() throws IOException {
        Map<String, String> json = byPath(Run.of("bench example:cash --repeats 7 --scaling --threads 1 --json")
                .expect(0)
                .out());
        Map.of(
                        "/timings/prepare", "/seconds/prepare",
                        "/timings/solve", "/seconds/solve",
                        "/timings/prepare_and_solve", "/seconds/prepare_and_solve",
                        "/scaling/1/timing", "/scaling/1/seconds")
                .forEach((timing, median) -> {
                    assertEquals("7", json.get(timing + "/samples"), timing);
                    assertEquals(
                            Double.parseDouble(json.get(median)),
                            Double.parseDouble(json.get(timing + "/median")),
                            timing);
                });
        assertEquals(System.getProperty("java.runtime.version"), json.get("/jvm/version"));
        assertEquals(System.getProperty("java.vm.name"), json.get("/jvm/name"));
        assertEquals(Runtime.getRuntime().availableProcessors(), Integer.parseInt(json.get("/cores")));
        assertFalse(json.get("/processor").isBlank());
    }

    @Test
    void theSpreadIsThatOfTheSamples() {
        Map<String, Object> facts = new Samples(List.of(9.0, 1.0, 6.0, 2.0, 12.0, 3.0, 7.0, 8.0)).facts();
        // The squared distances from the mean are 9, 25, 0, 16, 36, 9, 1 and 4.
        assertEquals(
                Map.of(
                        "samples",
                        8,
                        "min",
                        1.0,
                        "lower_quartile",
                        3.0,
                        "median",
                        7.0,
                        "upper_quartile",
                        9.0,
                        "max",
                        12.0,
                        "mean",
                        6.0,
                        "standard_deviation",
                        Math.sqrt(100.0 / 7)),
                facts);
    }

    @Test
    void oneSampleHasNoDeviation() throws IOException {
        String json = Json.of(new Samples(List.of(2.0)).facts());
        assertTrue(json.endsWith("\"max\":2.0,\"mean\":2.0,\"standard_deviation\":null}"), json);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-3", "1000001"})
    void repeatsOutOfRangeAreRefused(String repeats) {
        Run.of("bench example:cash --repeats", repeats)
                .expect(2, "--repeats must be from 1 to 1000000, not " + repeats);
    }

    @Test
    void theProcessorIsReadFromCpuinfo() {
        assertEquals(
                Optional.of("Maker Chip 9 @ 2.50GHz"),
                Machine.modelName("model\t\t: 85\nmodel name\t: Maker Chip 9 @ 2.50GHz\n\nmodel name\t: Other\n"));
        assertEquals(Optional.empty(), Machine.modelName("processor\t: 0\nmodel name\t: \nCPU part\t: 0xd0c\n"));
    }
}
