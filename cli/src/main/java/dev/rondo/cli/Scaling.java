package dev.rondo.cli;

import dev.rondo.Ceiling;
import dev.rondo.report.internal.Text;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How a warm solve gains from threads: as measured on this machine's cores, and as calculated for more. */
final class Scaling {
    private static final List<Integer> LARGER_MACHINES = List.of(4, 16, 64);

    private final Map<Integer, Samples> samples;
    private final Ceiling ceiling;
    private final Map<Integer, Double> ceilings = new TreeMap<>();

    /** Takes the times of a solve by its number of threads, one among them. */
    Scaling(Map<Integer, Samples> samples, Ceiling ceiling) {
        this.samples = samples;
        this.ceiling = ceiling;
        Stream.concat(samples.keySet().stream(), LARGER_MACHINES.stream())
                .forEach(cores -> ceilings.computeIfAbsent(cores, ceiling::speedUp));
    }

    /** Returns 1, 2, 4 and so on, and then the most. */
    static List<Integer> threadCounts(int most) {
        return IntStream.concat(IntStream.iterate(1, count -> count < most, count -> 2 * count), IntStream.of(most))
                .boxed()
                .toList();
    }

    private double speedUp(Samples taken) {
        return Objects.requireNonNull(samples.get(1)).median() / taken.median();
    }

    Map<String, Object> facts() {
        Map<Integer, Object> measured = new LinkedHashMap<>();
        samples.forEach((threads, taken) -> measured.put(
                threads,
                new TreeMap<>(Map.of("seconds", taken.median(), "speed_up", speedUp(taken), "timing", taken.facts()))));
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("scaling", measured);
        facts.put("ceiling", ceilings);
        facts.put("ceiling_basis", "calculated from one thread's times; ignores memory bandwidth");
        facts.put("serial_share", ceiling.serialShare());
        facts.put("hand_over_seconds", ceiling.handOverSeconds());
        return facts;
    }

    List<String> lines() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("threads", "solve", "measured speed-up", "calculated ceiling"));
        ceilings.forEach((cores, most) -> {
            Samples taken = samples.get(cores);
            rows.add(List.of(
                    cores.toString(),
                    taken == null ? "" : Text.seconds(taken.median()),
                    taken == null ? "" : threeDigits(speedUp(taken)),
                    threeDigits(most)));
        });
        List<String> lines = new ArrayList<>(List.of(""));
        lines.addAll(Summary.aligned(rows));
        lines.add("The ceiling is a calculation from one thread's times, and ignores memory bandwidth.");
        lines.add(threeDigits(100 * ceiling.serialShare()) + "% of the solve is serial, and a hand-over takes "
                + Math.round(1e9 * ceiling.handOverSeconds()) + " ns. Small phases, or long pieces, limit the rest.");
        return lines;
    }

    private static String threeDigits(double number) {
        return Text.rounded(number, 3, RoundingMode.HALF_EVEN);
    }
}
