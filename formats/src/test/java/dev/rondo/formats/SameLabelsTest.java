package dev.rondo.formats;

import static dev.rondo.formats.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solver;
import dev.rondo.States;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** States and actions that print alike. */
class SameLabelsTest {
    private static final Criterion CRITERION = Criterion.discounted(0.9);

    @TempDir
    Path folder;

    /** Both states are called "shelf", and state s earns 1 by the action {@code best[s]}. */
    private static Model shelves(IntFunction<String> actions, int... best) {
        return Model.builder()
                .phase("", States.labelled(best.length, state -> "shelf"), (state, choices) -> {
                    choices.action(0).reward(1 - best[state]).to(state, 1);
                    choices.action(1).reward(best[state]).to(state, 1);
                })
                .actionLabels(actions)
                .build();
    }

    private Path saved(Model model, String name) throws IOException {
        SolutionWriter.of(Solver.of(CRITERION).solve(model)).write(folder.resolve(name));
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"best.csv", "best.npz", "best.xlsx"})
    void areMatchedByTheirOrderOnlyWhereTheBoundsProveIt(String name) throws IOException {
        Path file = saved(shelves(Integer::toString, 0, 1), name);
        assertEquals(
                1,
                SolutionReader.policy(file, shelves(Integer::toString, 0, 1), CRITERION)
                        .action(0, 1));
        Model swapped = shelves(Integer::toString, 1, 0);
        assertRefused(() -> SolutionReader.policy(file, swapped, CRITERION), "state shelf", "two states");
        assertRefused(() -> SolutionReader.certificate(file, swapped, CRITERION), "two states");
    }

    @Test
    void needNoProofWhereTheirRowsAgree() throws IOException {
        Path file = Files.writeString(folder.resolve("p.csv"), "state,action\nshelf,1\nshelf,1\n");
        assertEquals(
                1,
                SolutionReader.policy(file, shelves(Integer::toString, 0, 1), CRITERION)
                        .action(0, 0));
    }

    @Test
    void twoActionsOfOneNameAreRefused() throws IOException {
        Model model = shelves(action -> "go", 1);
        assertRefused(() -> SolutionReader.policy(saved(model, "p.csv"), model, CRITERION), "two actions called 'go'");
    }
}
