package dev.rondo.bench;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;

/** A prepared solver against {@link CPeer} at its fastest setting, under each criterion that the peer finishes. */
final class RaceAgainstC {
    private static final double LONGEST_SECONDS = 4;
    private static final int FEWEST_STEPS = 100;

    /** Each side's bounds are 1e-6 apart, and the peer's rounding grows with the values. */
    private static final double AGREEMENT = 2e-6;

    private static final double ROUNDING = 1e-11;

    private RaceAgainstC() {}

    static Table measure() {
        Table table = new Table("model", "criterion", "C ms", "Rondo ms", "times faster");
        try (CPeer peer = new CPeer(Files.createTempDirectory("rondo-c"))) {
            for (String name : Workloads.NAMES) {
                Model model = Workloads.build(name);
                peer.load(model);
                for (Criterion criterion : criteria(model)) {
                    Optional<CPeer.Run> theirs = run(peer, criterion);
                    if (theirs.isPresent()) {
                        PreparedSolver prepared = Solver.of(criterion).prepare(model);
                        requireAgreement(name, prepared, theirs.get());
                        double ours = Sections.millis(prepared::solve);
                        table.add(
                                name,
                                criterion.kind().toString(),
                                1e3 * theirs.get().seconds(),
                                ours,
                                1e3 * theirs.get().seconds() / ours);
                    }
                }
            }
        } catch (IOException failed) {
            throw new UncheckedIOException("the race needs a C compiler with OpenMP", failed);
        }
        return table;
    }

    /** The horizon is a whole number of cycles. */
    static List<Criterion> criteria(Model model) {
        int cycles = (FEWEST_STEPS + model.phases() - 1) / model.phases();
        return List.of(
                Criterion.discounted(model.discount().orElseThrow()),
                Criterion.average(),
                Criterion.horizon(cycles * model.phases()));
    }

    static Optional<CPeer.Run> run(CPeer peer, Criterion criterion) throws IOException {
        int[] settings = criterion.steps() > 0 ? new int[] {criterion.steps()} : new int[] {20, 4, 0, 200};
        return peer.fastest(criterion.kind().toString(), criterion.discount(), LONGEST_SECONDS, settings);
    }

    static void requireAgreement(String name, PreparedSolver prepared, CPeer.Run theirs) {
        var solution = prepared.solve();
        double ours = (solution.model().minimizes() ? -1 : 1) * solution.value(0, 0);
        if (!(Math.abs(ours - theirs.answer()) <= AGREEMENT + ROUNDING * Math.abs(ours))) {
            throw new IllegalStateException(
                    name + ", " + solution.criterion() + ": Rondo has " + ours + " and C " + theirs.answer());
        }
    }
}
