package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTest {
    private static final int MIB = 1 << 20;

    /** Rows that share nothing: about 130 bytes a choice. */
    static Model.Builder scattered(int phases, int states) {
        SplittableRandom random = new SplittableRandom(1);
        Model.Builder builder = Model.builder().normalize();
        for (int phase = 0; phase < phases; phase++) {
            builder.phase(states, (state, choices) -> {
                for (int action = 0; action < 8; action++) {
                    Outcomes outcomes = choices.action(action).reward(random.nextDouble());
                    for (int k = 0; k < 12; k++) {
                        outcomes.to(random.nextInt(states), random.nextDouble());
                    }
                }
            });
        }
        return builder;
    }

    private static String find(String pattern, String text) {
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        assertTrue(matcher.find(), text);
        return matcher.group(1);
    }

    /** The least budget is refused for the states alone, and the next within the first phase. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 12})
    void aRefusalNamesABudgetThatSuffices(int budget) {
        String message = assertThrows(
                        ModelException.class,
                        () -> scattered(4, 5000)
                                .memoryBudget((long) budget * MIB)
                                .build())
                .getMessage();
        assertTrue(message.contains("the budget is " + budget + " MiB"), message);
        double advised = Double.parseDouble(find("raise it to ([0-9.]+) MiB", message)) * MIB;
        Model model = scattered(4, 5000).memoryBudget((long) advised).build();
        assertTrue(advised < 2.5 * model.bytes(), message);
    }

    private static long advisedBudget(Executable refused) {
        String message = assertThrows(ModelException.class, refused).getMessage();
        return (long) (Double.parseDouble(find("raise it to ([0-9.]+) MiB", message)) * MIB);
    }

    @Test
    void soDoesThatOfAStructureOrOfATotalWithAGoal() {
        long advised = advisedBudget(() -> Structure.of(scattered(2, 3000).memoryBudget(MIB)));
        Model model = Structure.of(scattered(2, 3000).memoryBudget(advised)).model();
        assertTrue(advised < 10 * model.bytes(), advised + " for " + model.bytes());
        Model queue = Model.builder()
                .minimize()
                .phase(
                        30_000,
                        (state, choices) -> choices.action(0)
                                .reward(1)
                                .to(Math.max(0, state - 1), 0.9)
                                .to(Math.min(29_999, state + 1), 0.1))
                .build();
        Solver solver =
                Solver.of(Criterion.totalUntil((phase, state) -> state == 0)).tolerance(1e-3);
        long enough = advisedBudget(() -> solver.memoryBudget(MIB).solve(queue));
        assertEquals(1 / 0.8, solver.memoryBudget(enough).solve(queue).value(0, 1), 1e-3);
    }

    @Test
    void aSolverKeepsWithinItsBudgetOrRefuses() {
        Model model = scattered(1, 5000).build();
        Solver solver = Solver.of(Criterion.horizon(200));
        assertRefused(() -> solver.memoryBudget(100_000).solve(model), "the budget is 97.6 KiB");
        // All steps would take 12 MB, so only some are kept.
        assertEquals(
                solver.solve(model).value(0, 0),
                solver.memoryBudget(4 * MIB).solve(model).value(0, 0),
                1e-9);
        assertRefused(() -> solver.memoryBudget(0), "at least 1 byte");
        Structure machine = Structure.of(StructureTest.machine());
        assertRefused(
                () -> Batch.of(machine, 100_000, (index, chances, rewards) -> {})
                        .solve(solver.memoryBudget(MIB)),
                "plans of 100000 models");
        assertRefused(
                () -> TypedModel.<Integer, String>explore(
                        Model.builder().memoryBudget(MIB),
                        List.of(""),
                        List.of(0),
                        (phase, state, choices) -> choices.action("on").to(state + 1, 1)),
                "raise the budget");
    }

    /** A host that holds some of its heap, drops as much again, and then builds and solves. */
    static final class Host {
        private Host() {}

        public static void main(String[] arguments) {
            byte[][] held = new byte[Integer.parseInt(arguments[0]) * 16][MIB / 16];
            byte[][] dropped = new byte[Integer.parseInt(arguments[1]) * 16][MIB / 16];
            Arrays.fill(dropped, null);
            try {
                System.out.println(Solver.of(Criterion.discounted(0.5))
                        .solve(scattered(3, 12_000).build())
                        .status());
            } catch (ModelException refused) {
                System.out.println(refused.getMessage());
            }
            Reference.reachabilityFence(held);
        }
    }

    private static String host(String heap, int held, int dropped) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        heap,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Host.class.getName(),
                        "" + held,
                        "" + dropped)
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }

    @Test
    void whatTheHostHoldsCountsAndItsGarbageDoesNot() throws IOException {
        String message = host("-Xmx100m", 70, 0);
        assertTrue(message.startsWith("the model would not fit"), message);
        assertEquals("converged", host(find("(-Xmx[0-9]+m)", message), 70, 0));
        assertEquals("converged", host("-Xmx100m", 0, 70));
    }
}
