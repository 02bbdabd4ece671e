package dev.rondo.formats.internal.numpy;

import dev.rondo.Model;
import dev.rondo.Stage;
import dev.rondo.formats.internal.rows.ModelRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The arrays that hold a model's stages: one matrix with the rows of each distinct stage, and where each is used. */
final class StageArrays {
    /** The choices' matrix has other names than usual, since its columns are nodes and no other solver could use it. */
    static final String CHOICES = "choice_";

    private static final String NODES = "stage_";

    private StageArrays() {}

    static void write(ArchiveWriter archive, Model model) throws IOException {
        List<List<Stage>> ofPhases = Stage.allOf(model);
        List<Stage> stages = ofPhases.stream().flatMap(List::stream).distinct().toList();
        Map<Stage, Integer> numbers = new HashMap<>();
        stages.forEach(stage -> numbers.put(stage, numbers.size()));
        archive.ints("stage_sizes", stages.stream().mapToInt(Stage::size).toArray());
        archive.ints("stages_per_phase", ofPhases.stream().mapToInt(List::size).toArray());
        archive.ints(
                "stages_used",
                ofPhases.stream()
                        .flatMap(List::stream)
                        .mapToInt(stage -> numbers.getOrDefault(stage, 0))
                        .toArray());
        new MatrixWriter(
                        archive,
                        visitor -> stages.forEach(stage -> ModelRow.forEach(
                                0, stage.size(), (node, choices) -> stage.describe(node, choices.action(0)), visitor)))
                .write(NODES, phase -> 0)
                .rewards(NODES + "R", model.minimizes());
    }

    /** Returns each phase's stages. */
    static List<List<Stage>> read(Archive archive, int phases, boolean costs) throws IOException {
        int[] sizes = archive.get("stage_sizes").ints();
        int[] perPhase = archive.get("stages_per_phase")
                .requireList(phases, "one for each phase")
                .ints();
        int[] used = archive.get("stages_used").ints();
        double[] rewards = archive.get(NODES + "R").doubles();
        if (!sumsTo(sizes, rewards.length)
                || !sumsTo(perPhase, used.length)
                || Arrays.stream(used).anyMatch(stage -> stage < 0 || stage >= sizes.length)) {
            throw archive.source.error(
                    "stage_sizes, stages_per_phase and stages_used do not go with each other and with stage_R");
        }
        SparseMatrix matrix = SparseMatrix.compressed(archive, NODES, rewards.length, "one more than stage_R");
        List<Stage> stages = new ArrayList<>();
        for (int stage = 0, next = 0; stage < sizes.length; next += sizes[stage++]) {
            int first = next;
            stages.add(Stage.of(
                    sizes[stage],
                    (node, outcomes) -> matrix.replay(
                            first + node, outcomes.reward(costs ? -rewards[first + node] : rewards[first + node]))));
        }
        List<List<Stage>> ofPhases = new ArrayList<>();
        for (int phase = 0, first = 0; phase < phases; first += perPhase[phase++]) {
            ofPhases.add(Arrays.stream(used, first, first + perPhase[phase])
                    .mapToObj(stages::get)
                    .toList());
        }
        return ofPhases;
    }

    private static boolean sumsTo(int[] counts, int total) {
        return Arrays.stream(counts).allMatch(count -> count >= 0)
                && Arrays.stream(counts).asLongStream().sum() == total;
    }
}
