package dev.rondo.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The seconds that each run of one piece of work took. There is at least one. */
final class Samples {
    private final double[] sorted;

    Samples(List<Double> seconds) {
        sorted = seconds.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    }

    double median() {
        return sorted[sorted.length / 2];
    }

    Map<String, Object> facts() {
        int count = sorted.length;
        double mean = Arrays.stream(sorted).sum() / count;
        double squares = Arrays.stream(sorted)
                .map(taken -> (taken - mean) * (taken - mean))
                .sum();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("samples", count);
        facts.put("min", sorted[0]);
        facts.put("lower_quartile", sorted[count / 4]);
        facts.put("median", median());
        facts.put("upper_quartile", sorted[3 * count / 4]);
        facts.put("max", sorted[count - 1]);
        facts.put("mean", mean);
        facts.put("standard_deviation", count > 1 ? Math.sqrt(squares / (count - 1)) : Double.NaN);
        return facts;
    }
}
