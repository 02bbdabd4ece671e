package dev.rondo.examples;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** An example's parameters, parsed and checked as they are asked for. */
final class Parameters {
    private static final int LARGEST = 1_000_000_000;

    private final String example;
    private final Map<String, String> given;
    private final Set<String> known = new LinkedHashSet<>();

    Parameters(String example, Map<String, String> given) {
        this.example = example;
        this.given = given;
    }

    int integer(String key, int fallback, int least) {
        double value = number(key, fallback);
        if (value != Math.rint(value) || value < least || value > LARGEST) {
            throw error(key + " must be a whole number from " + least + " to " + LARGEST + ", not " + given.get(key));
        }
        return (int) value;
    }

    double number(String key, double fallback) {
        double[] values = numbers(key, new double[] {fallback});
        if (values.length != 1) {
            throw error(key + " takes one number, not '" + given.get(key) + "'");
        }
        return values[0];
    }

    double[] numbers(String key, double[] fallback) {
        known.add(key);
        String text = given.get(key);
        try {
            return text == null
                    ? fallback
                    : Arrays.stream(text.split(",", -1))
                            .mapToDouble(part -> new BigDecimal(part.strip()).doubleValue())
                            .toArray();
        } catch (NumberFormatException notNumbers) {
            throw error(key + " must be numeric, not '" + text + "'");
        }
    }

    SplittableRandom random() {
        return new SplittableRandom(integer("seed", 0, 0));
    }

    IllegalArgumentException error(String reason) {
        return new IllegalArgumentException("example:" + example + ": " + reason);
    }

    void requireAllUsed() {
        for (String key : given.keySet()) {
            if (!known.contains(key)) {
                throw error("there is no parameter '" + key + "'; the parameters are " + String.join(", ", known));
            }
        }
    }
}
