package dev.rondo.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaceAgainstCTest {
    private static CPeer peer(Path folder) throws IOException {
        try {
            return new CPeer(Files.createDirectory(folder.resolve("c")));
        } catch (IOException none) {
            return Boolean.getBoolean("c.required") ? fail(none) : abort("there is no C compiler with OpenMP");
        }
    }

    @Test
    void thePeerAnswersTheSameQuestions(@TempDir Path folder) throws IOException {
        try (CPeer peer = peer(folder)) {
            for (Model model :
                    List.of(Workloads.example("cash"), Workloads.example("garnet", "phases=1", "states=300"))) {
                peer.load(model);
                for (Criterion criterion : RaceAgainstC.criteria(model)) {
                    CPeer.Run run = RaceAgainstC.run(peer, criterion).orElseThrow();
                    PreparedSolver prepared = Solver.of(criterion).prepare(model);
                    assertEquals(prepared.solve().value(0, 0), (model.minimizes() ? -1 : 1) * run.answer(), 2e-6);
                    assertThrows(
                            IllegalStateException.class,
                            () -> RaceAgainstC.requireAgreement(
                                    "model", prepared, new CPeer.Run(1, run.answer() + 1e-4)));
                }
            }
            assertTrue(peer.fastest("average", 1, 0, 4).isEmpty());
        }
    }
}
