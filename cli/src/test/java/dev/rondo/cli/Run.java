package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command, in this process. */
record Run(int status, String out, String err) {
    static Run of(Object... arguments) {
        return of(new Shutdown(), new StringWriter(), arguments);
    }

    /** Runs the command; an argument that is text is split at its spaces. */
    static Run of(Shutdown shutdown, StringWriter err, Object... arguments) {
        StringWriter out = new StringWriter();
        String[] words = Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof String text
                        ? Arrays.stream(text.split(" "))
                        : Stream.of(argument.toString()))
                .toArray(String[]::new);
        int status = Main.run(words, new Terminal(out, err, false), shutdown);
        return new Run(status, out.toString(), err.toString());
    }

    /** Returns the JSON object's plain values by key, those of inner objects included. */
    Map<String, String> json() throws IOException {
        Map<String, String> values = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(out)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    values.put(parser.currentName(), parser.getText());
                }
            }
        }
        return values;
    }

    double number(String key) throws IOException {
        return Double.parseDouble(json().get(key));
    }

    Run expect(int expected, String... phrases) {
        assertEquals(expected, status, out + err);
        for (String phrase : phrases) {
            assertTrue((out + err).contains(phrase), out + err);
        }
        return this;
    }
}
