package dev.rondo.formats;

import dev.rondo.Distribution;
import dev.rondo.Forecast;
import dev.rondo.Model;
import dev.rondo.Time;
import dev.rondo.formats.ColumnFile.Field;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Writes a forecast as a {@code .csv}, {@code .tsv}, {@code .xlsx} or {@code .npz}, whole or not at all. The steps are
 * computed as they are written.
 *
 * <pre>{@code
 * Distribution last = DistributionWriter.writeSteps(forecast, 28, Path.of("days.csv"));
 * DistributionWriter.writeVisits(last, Path.of("visits.csv"));
 * }</pre>
 */
public final class DistributionWriter {
    private DistributionWriter() {}

    /**
     * Writes {@code step}, {@code phase}, {@code state} and {@code probability} for every state at each step, and with
     * rates {@code time}.
     *
     * @param forecast the forecast
     * @param last the last step; the first is 0
     * @param file the file
     * @return the distribution at the last step
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     * @throws IllegalArgumentException if the forecast has no such step
     */
    public static Distribution writeSteps(Forecast forecast, int last, Path file) throws FormatException {
        Model model = forecast.model();
        Replay replay = new Replay(forecast, last);
        List<Field> fields = new ArrayList<>(List.of(
                new Field("step", (step, state) -> Integer.toString(step), null),
                new Field("phase", (step, state) -> model.phaseLabel(forecast.phaseAt(step)), null),
                new Field("state", (step, state) -> model.stateLabel(forecast.phaseAt(step), state), null),
                new Field("probability", null, (step, state) -> replay.at(step).probability(state))));
        if (model.time() == Time.RATES) {
            fields.add(new Field("time", null, (step, state) -> replay.at(step).time()));
        }
        new ColumnFile(fields, last + 1, step -> model.states(forecast.phaseAt(step))).write(file, "Distribution");
        return replay.at(last);
    }

    /**
     * Writes one distribution: {@code phase}, {@code state} and {@code probability}. Unless some of it has ended,
     * {@link SolutionReader#startDistribution} reads it again.
     *
     * @param distribution the distribution
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     */
    public static void write(Distribution distribution, Path file) throws FormatException {
        Model model = distribution.model();
        int phase = distribution.phase();
        List<Field> fields = List.of(
                new Field("phase", (only, state) -> model.phaseLabel(phase), null),
                new Field("state", (only, state) -> model.stateLabel(phase, state), null),
                new Field("probability", null, (only, state) -> distribution.probability(state)));
        new ColumnFile(fields, 1, only -> model.states(phase)).write(file, "Distribution");
    }

    /**
     * Writes {@code phase}, {@code state} and the expected {@code visits} up to a distribution's step, or with rates the
     * expected {@code time_spent}.
     *
     * @param distribution the distribution at the last step that counts
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     */
    public static void writeVisits(Distribution distribution, Path file) throws FormatException {
        SolutionWriter.of(distribution.model())
                .column(distribution.model().time() == Time.RATES ? "time_spent" : "visits", distribution::visits)
                .write(file);
    }

    /**
     * Writes a row for each step: {@code step}, {@code phase}, with rates or durations {@code time}, then {@code ended},
     * with a goal {@code first_reached}, {@code reached} and {@code avoided}, with dead ends {@code dead_end}, and the
     * means of the {@code reward} and of each measure. In a model of costs the reward is the cost. A measure whose name is
     * taken gets {@code measure_} before it.
     *
     * @param forecast the forecast
     * @param last the last step; the first is 0
     * @param file the file
     * @return the distribution at the last step
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     * @throws IllegalArgumentException if the forecast has no such step
     */
    public static Distribution writeMeans(Forecast forecast, int last, Path file) throws FormatException {
        Model model = forecast.model();
        Replay replay = new Replay(forecast, last);
        List<Field> fields = new ArrayList<>(List.of(
                new Field("step", (only, step) -> Integer.toString(step), null),
                new Field("phase", (only, step) -> model.phaseLabel(forecast.phaseAt(step)), null)));
        Map<String, ToDoubleFunction<Distribution>> columns = columns(forecast);
        List<ToDoubleFunction<Distribution>> numbers = List.copyOf(columns.values());
        // An archive is written column by column, and each would compute all the steps again.
        double[][] kept = new double[OutputFile.isArchive(file) ? numbers.size() : 0][last + 1];
        try {
            for (int step = 0; kept.length > 0 && step <= last; step++) {
                for (int column = 0; column < kept.length; column++) {
                    kept[column][step] = numbers.get(column).applyAsDouble(replay.at(step));
                }
            }
        } catch (UncheckedIOException interrupted) {
            throw new FormatException(file, Objects.requireNonNull(interrupted.getCause()));
        }
        int first = fields.size();
        for (String name : columns.keySet()) {
            int column = fields.size() - first;
            fields.add(new Field(
                    name,
                    null,
                    (only, step) -> kept.length > 0
                            ? kept[column][step]
                            : numbers.get(column).applyAsDouble(replay.at(step))));
        }
        new ColumnFile(fields, 1, only -> last + 1).write(file, "Steps");
        return replay.at(last);
    }

    private static Map<String, ToDoubleFunction<Distribution>> columns(Forecast forecast) {
        Model model = forecast.model();
        Map<String, ToDoubleFunction<Distribution>> columns = new LinkedHashMap<>();
        if (model.time() != Time.STEPS) {
            columns.put("time", Distribution::time);
        }
        columns.put("ended", Distribution::ended);
        if (forecast.hasGoal()) {
            columns.put("first_reached", Distribution::firstReached);
            columns.put("reached", Distribution::reached);
            columns.put("avoided", Distribution::avoided);
        }
        if (IntStream.range(0, model.phases())
                .anyMatch(phase ->
                        IntStream.range(0, model.states(phase)).anyMatch(state -> model.isDeadEnd(phase, state)))) {
            columns.put("dead_end", Distribution::deadEnd);
        }
        columns.put("reward", Distribution::reward);
        List<String> taken = new ArrayList<>(List.of("step", "phase"));
        taken.addAll(columns.keySet());
        PathWriter.measureColumns(model, taken)
                .forEach((name, measure) -> columns.put(name, distribution -> distribution.measure(measure)));
        return columns;
    }

    /** Gives the steps in order while holding only one. An archive reads a long column twice, so it can start again. */
    private static final class Replay {
        private final Forecast forecast;
        private final boolean wasInterrupted = Thread.currentThread().isInterrupted();
        private Distribution current;

        Replay(Forecast forecast, int last) {
            // Refuses a step that the forecast lacks, before any is written.
            forecast.phaseAt(last);
            this.forecast = forecast;
            current = forecast.atStep(0);
        }

        Distribution at(int step) {
            current = step < current.step() ? forecast.atStep(0) : current;
            while (current.step() < step) {
                // A short step does not look for an interrupt, and an archive writes nothing during its first reading.
                if (!wasInterrupted && Thread.currentThread().isInterrupted()) {
                    throw new UncheckedIOException(new IOException(OutputFile.INTERRUPTED));
                }
                current.advance();
            }
            return current;
        }
    }
}
