package dev.rondo.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Makes a failing model smaller for as long as it keeps failing. */
public final class Shrinker {
    private Shrinker() {}

    /** Drops actions, merges transitions, clears rewards and drops last states, until none helps or the time is up. */
    public static TestModel shrink(TestModel failing, Predicate<TestModel> fails, Duration time) {
        long start = System.nanoTime();
        TestModel smallest = failing;
        for (boolean shrunk = true; shrunk; ) {
            shrunk = false;
            List<UnaryOperator<TestModel>> cuts = cuts(smallest);
            for (int i = 0; i < cuts.size() && System.nanoTime() - start < time.toNanos(); i++) {
                TestModel smaller = cuts.get(i).apply(smallest);
                if (size(smaller) < size(smallest) && fails.test(smaller)) {
                    smallest = smaller;
                    shrunk = true;
                    i--;
                }
            }
        }
        return smallest;
    }

    private static long size(TestModel model) {
        return model.allRows()
                .mapToLong(row -> 1 + row.targets().length + (row.reward() == 0 ? 0 : 1))
                .sum();
    }

    private static List<UnaryOperator<TestModel>> cuts(TestModel model) {
        List<UnaryOperator<TestModel>> cuts = new ArrayList<>();
        IntStream.range(0, model.phases()).forEach(phase -> {
            cuts.add(other -> keepStates(other, phase, (other.states(phase) + 1) / 2));
            cuts.add(other -> keepStates(other, phase, Math.max(1, other.states(phase) - 1)));
        });
        List<UnaryOperator<Row[]>> changes = List.of(
                rows -> Arrays.copyOfRange(rows, Math.min(1, rows.length - 1), rows.length),
                rows -> Arrays.copyOf(rows, Math.max(1, rows.length - 1)),
                rows -> Arrays.stream(rows).map(Shrinker::mergeLast).toArray(Row[]::new),
                rows -> Arrays.stream(rows).map(row -> row.withReward(0)).toArray(Row[]::new));
        IntStream.range(0, model.phases())
                .forEach(phase -> IntStream.range(0, model.states(phase))
                        .forEach(state -> changes.forEach(change -> cuts.add(other -> {
                            Row[][][][] rows = copy(other);
                            if (state < other.states(phase)) {
                                rows[phase][0][state] = change.apply(rows[phase][0][state]);
                            }
                            return new TestModel(rows, other.minimizes());
                        }))));
        return cuts;
    }

    private static Row[][][][] copy(TestModel model) {
        return Arrays.stream(model.rows())
                .map(phase -> Arrays.stream(phase).map(Row[][]::clone).toArray(Row[][][]::new))
                .toArray(Row[][][][]::new);
    }

    private static TestModel keepStates(TestModel model, int phase, int kept) {
        Row[][][][] rows = copy(model);
        rows[phase][0] = Arrays.copyOf(rows[phase][0], kept);
        Row[][][] before = rows[(phase + rows.length - 1) % rows.length];
        Row[][] feeding = before[before.length - 1];
        Arrays.setAll(
                feeding,
                state -> Arrays.stream(feeding[state])
                        .map(row -> new Row(
                                row.reward(),
                                Arrays.stream(row.targets())
                                        .map(target -> target % kept)
                                        .toArray(),
                                row.probabilities(),
                                row.discounts()))
                        .toArray(Row[]::new));
        return new TestModel(rows, model.minimizes());
    }

    private static Row mergeLast(Row row) {
        int width = row.targets().length - 1;
        if (width < 1) {
            return row;
        }
        double[] probabilities = Arrays.copyOf(row.probabilities(), width);
        probabilities[0] += row.probabilities()[width];
        return new Row(
                row.reward(),
                Arrays.copyOf(row.targets(), width),
                probabilities,
                Arrays.copyOf(row.discounts(), width));
    }
}
