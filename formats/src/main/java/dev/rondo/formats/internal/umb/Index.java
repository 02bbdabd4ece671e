package dev.rondo.formats.internal.umb;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An object of index.json. What is missing or of the wrong type is an error that names its key. */
record Index(Source source, Map<?, ?> fields) {
    static Index parse(Source source, byte[] text) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            if (parser.nextToken() == JsonToken.START_OBJECT && value(parser) instanceof Map<?, ?> fields) {
                return new Index(source, fields);
            }
            throw source.error("index.json is no JSON object");
        } catch (JsonProcessingException | CharConversionException malformed) {
            throw source.error("index.json is not valid JSON");
        }
    }

    private static Object value(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_OBJECT) {
            Map<String, Object> fields = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String key = parser.currentName();
                parser.nextToken();
                fields.put(key, value(parser));
            }
            return fields;
        }
        if (token == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(value(parser));
            }
            return items;
        }
        return token.isNumeric() ? parser.getDoubleValue() : parser.getText();
    }

    boolean has(String key) {
        return fields.containsKey(key);
    }

    List<String> keys() {
        return fields.keySet().stream().map(String::valueOf).toList();
    }

    /** Returns an inner object, which is empty if there is none. */
    Index object(String key) {
        return new Index(source, fields.get(key) instanceof Map<?, ?> inner ? inner : Map.of());
    }

    String text(String key, String fallback) {
        return fields.get(key) instanceof String text ? text : fallback;
    }

    List<String> texts(String key) {
        return fields.get(key) instanceof List<?> items
                ? items.stream().map(String::valueOf).toList()
                : List.of();
    }

    double number(String key) throws BadFile {
        if (fields.get(key) instanceof Double number) {
            return number;
        }
        throw source.error("index.json has no number for " + key);
    }

    int count(String key) throws BadFile {
        double count = number(key);
        if (!(count >= 0 && count <= Limits.COUNT && count == Math.rint(count))) {
            throw source.error(
                    "in index.json, " + key + " is not a whole number from 0 to the limit of " + Limits.COUNT);
        }
        return (int) count;
    }

    int count(String key, int fallback) throws BadFile {
        return has(key) ? count(key) : fallback;
    }
}
