package dev.rondo.bench;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solver;
import dev.rondo.examples.Examples;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The suite's models, from the example families. */
final class Workloads {
    static final List<String> NAMES = List.of(
            "cash-80",
            "cash-2k",
            "platelet-3",
            "reservoir",
            "garnet-12",
            "garnet-1",
            "tandem",
            "battery",
            "savings",
            "staffing",
            "maze",
            "growth",
            "queue",
            "forest",
            "engine",
            "pendulum",
            "store",
            "lattice",
            "ward",
            "hubs",
            "fishery");

    private Workloads() {}

    static Model build(String name) {
        return switch (name) {
            case "cash-80" -> example("cash");
            case "cash-2k" -> example("cash", "levels=2000", "reach=25", "step=8");
            case "platelet-3" -> multipliedOut(example("platelet"));
            case "garnet-12" -> example("garnet");
            case "garnet-1" -> example("garnet", "phases=1", "states=200000", "actions=10");
            case "battery" -> Families.battery();
            case "savings" -> Families.savings();
            case "staffing" -> Families.staffing();
            case "maze" -> Families.maze();
            case "growth" -> Textbook.growth();
            case "queue" -> Textbook.queue();
            case "forest" -> Textbook.forest();
            case "engine" -> Textbook.engine();
            case "pendulum" -> Textbook.pendulum();
            case "store" -> Textbook.store();
            case "lattice" -> Irregular.lattice();
            case "ward" -> Irregular.ward();
            case "hubs" -> Irregular.hubs();
            case "fishery" -> Irregular.fishery();
            default -> example(name);
        };
    }

    static Model example(String name, String... settings) {
        return Examples.builder(
                        name,
                        Arrays.stream(settings)
                                .map(setting -> setting.split("=", 2))
                                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))
                .build();
    }

    /** Other solvers cannot take stages, so the suite has the blood bank as they would get it. */
    private static Model multipliedOut(Model staged) {
        Model.Builder builder =
                Model.builder().minimize().discount(staged.discount().orElseThrow());
        IntStream.range(0, staged.phases())
                .forEach(phase -> builder.phase(staged.states(phase), staged.decisions(phase)));
        return builder.build();
    }

    static Solver solver(Model model) {
        return Solver.of(Criterion.discounted(model.discount().orElseThrow()));
    }

    static int cores() {
        return Runtime.getRuntime().availableProcessors();
    }

    /** Returns 1, 2, 4 and so on, and the number of cores. */
    static int[] threadCounts() {
        return IntStream.concat(
                        IntStream.iterate(1, threads -> threads < cores(), threads -> 2 * threads),
                        IntStream.of(cores()))
                .toArray();
    }
}
