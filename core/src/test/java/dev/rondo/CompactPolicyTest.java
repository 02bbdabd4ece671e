package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.testdata.KnownAnswer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactPolicyTest {
    private static CompactPolicy modulo(int states, int actions) {
        Decisions only =
                (state, choices) -> choices.action(-3 * (state % actions)).to(0, 1);
        return Solver.of(Criterion.discounted(0.5))
                .solve(Model.builder().phase(states, only).phase(2, only).build())
                .policy();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 16, 17, 256, 257, 65_536, 65_537})
    void everyWidthKeepsItsActionsThroughItsBytes(int actions) throws IOException {
        CompactPolicy policy = modulo(actions + 70, actions);
        CompactPolicy read = CompactPolicy.fromBytes(policy.toBytes());
        assertEquals(policy, read);
        assertEquals(policy.hashCode(), read.hashCode());
        for (int state = 0; state < read.states(0); state++) {
            assertEquals(-3 * (state % actions), read.action(0, state));
        }
        assertThrows(IndexOutOfBoundsException.class, () -> read.action(1, 2));
        assertThrows(IndexOutOfBoundsException.class, () -> read.action(2, 0));
    }

    @Test
    void threeActionsTakeTwoBitsAState() {
        assertEquals(28 + 2 * 4 + 3 * 4 + 512 / 4, modulo(510, 3).toBytes().length);
        assertNotEquals(modulo(510, 3), modulo(510, 2));
    }

    @Test
    void everyCutAndEveryChangedBitIsRefused() {
        byte[] bytes = modulo(9, 3).toBytes();
        for (int bit = 0; bit < Byte.SIZE * bytes.length; bit++) {
            byte[] changed = bytes.clone();
            changed[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            byte[] cut = Arrays.copyOf(bytes, bit / Byte.SIZE);
            assertThrows(IOException.class, () -> CompactPolicy.fromBytes(changed));
            assertThrows(IOException.class, () -> CompactPolicy.fromBytes(cut));
        }
    }

    @Test
    void itIsSerialisedAndKnowsItsSteps() throws Exception {
        Model model = SmallModels.swap();
        CompactPolicy policy = Solver.of(Criterion.horizon(3)).solve(model).policy();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(policy);
        }
        CompactPolicy read =
                (CompactPolicy) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertTrue(read.byStep());
        assertEquals(1, Solver.of(Criterion.horizon(3)).evaluate(model, read).value(0, 0), 1e-9);
        assertRefused(() -> Solver.of(Criterion.horizon(4)).evaluate(model, read), "3 steps");
    }

    /** The sample was written from the description of the format, and not by Rondo. */
    @Test
    void versionOneStillOpens(@TempDir Path folder) throws IOException {
        byte[] bytes = Files.readAllBytes(KnownAnswer.copy("version-1.policy", folder));
        CompactPolicy policy = CompactPolicy.fromBytes(bytes);
        assertEquals(
                List.of(5, -1, 5, 9, -1),
                List.of(
                        policy.action(0, 0),
                        policy.action(0, 1),
                        policy.action(0, 2),
                        policy.action(1, 0),
                        policy.action(1, 1)));
        assertFalse(policy.byStep());
        assertArrayEquals(bytes, policy.toBytes());
    }

    @Test
    void aStateThatItLacksIsNamed() {
        CompactPolicy policy = Solver.of(Criterion.average())
                .solve(Model.builder()
                        .phase(2, (state, choices) -> choices.action(0).to(0, 1))
                        .build())
                .policy();
        assertEquals("a policy for 2 states in 1 phase", policy.toString());
        assertTrue(assertThrows(IndexOutOfBoundsException.class, () -> policy.action(0, 2))
                .getMessage()
                .contains("no action for state 2 of phase 0"));
    }
}
