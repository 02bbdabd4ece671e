package dev.rondo.bench;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One section's results, for people and as JSON. */
record Table(List<String> columns, List<List<Object>> rows) {
    Table(String... columns) {
        this(List.of(columns), new ArrayList<>());
    }

    void add(Object... cells) {
        rows.add(List.of(cells));
    }

    String markdown() {
        Stream<List<String>> body =
                rows.stream().map(row -> row.stream().map(Table::show).toList());
        return Stream.concat(Stream.of(columns, Collections.nCopies(columns.size(), "---")), body)
                .map(cells -> "| " + String.join(" | ", cells) + " |\n")
                .collect(Collectors.joining());
    }

    private static String show(Object cell) {
        return cell instanceof Double number
                ? BigDecimal.valueOf(number).round(new MathContext(3)).toPlainString()
                : cell.toString();
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartArray();
        for (List<Object> row : rows) {
            json.writeStartObject();
            for (int column = 0; column < columns.size(); column++) {
                json.writeObjectField(columns.get(column), row.get(column));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
