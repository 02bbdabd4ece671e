package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Checkpoint;
import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Verifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Checks solves that are spread over shares or resumed from a checkpoint, and the worth of each action. */
final class ResumeChecks {
    private static final List<Method> SPREAD_METHODS =
            List.of(Method.AUTO, Method.CYCLE, Method.VALUE_ITERATION, Method.POLICY_ITERATION);
    private static final int MOST_CYCLES = 12;

    private final Trial trial;
    private final Criterion criterion;
    private final Truth truth;
    private final SplittableRandom random;

    ResumeChecks(Trial trial) {
        this.trial = trial;
        criterion = trial.criterion();
        truth = new Truth(trial.model(), criterion);
        random = trial.random();
    }

    private void requireProven(Solution solution) {
        truth.requireOptimal(solution);
        Verifier.firstFailure(trial.model().build(), criterion, solution)
                .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
    }

    /** Neither the number of shares, nor what the driver keeps, nor any loss may change a bit. */
    void checkShares() {
        Method method = SPREAD_METHODS.get(random.nextInt(SPREAD_METHODS.size()));
        if (criterion.kind() == Criterion.Kind.TOTAL || !method.appliesTo(criterion)) {
            return;
        }
        Solver solver = trial.solver().method(method).maxCycles(1 + random.nextInt(MOST_CYCLES));
        Solution alone = solver.solve(new LocalCluster(trial.model()::builder, 1, Long.MAX_VALUE, 0).build());
        Solution spread = solver.solve(new LocalCluster(
                        trial.model()::builder,
                        2 + random.nextInt(4),
                        random.nextInt(2) * 300,
                        Truth.isTiny(trial.model()) ? 4 : 30)
                .build());
        require(
                Checks.digest(alone).equals(Checks.digest(spread)) && alone.sweeps() == spread.sweeps(),
                () -> "the shares changed the answer: " + alone + " and " + spread);
        requireProven(spread);
    }

    void checkCheckpoint() throws IOException {
        if (truth.mayBeRefused(trial.scale())) {
            return;
        }
        Path folder = Files.createTempDirectory("rondo");
        Checkpoint checkpoint = Checkpoint.of(folder.resolve("saved"), Duration.ofDays(1));
        try {
            trial.solver()
                    .maxCycles(1 + random.nextInt(3))
                    .prepare(trial.model().build())
                    .solve(checkpoint);
            Solution resumed = trial.solver()
                    .maxCycles(1 + random.nextInt(MOST_CYCLES))
                    .prepare(trial.model().buildInBulk())
                    .solve(checkpoint);
            requireProven(resumed);
            checkActions(resumed);
        } finally {
            Files.deleteIfExists(folder.resolve("saved"));
            Files.delete(folder);
        }
    }

    /** An action is worth its reward and then the exact optimum. */
    private void checkActions(Solution solution) {
        TestModel model = trial.model();
        if (!Truth.isTiny(model) || criterion.kind() != Criterion.Kind.DISCOUNTED) {
            return;
        }
        Rational[] best = truth.optimum()[0];
        double size = Arrays.stream(best)
                .mapToDouble(value -> Math.abs(value.toDouble()))
                .max()
                .orElseThrow();
        truth.forEachState((phase, state) -> IntStream.range(0, model.actions(phase, state))
                .forEach(action -> {
                    Row row = model.product(phase, state, action);
                    double worth = row.reward()
                            + criterion.discount()
                                    * IntStream.range(0, row.targets().length)
                                            .mapToDouble(k -> row.probabilities()[k]
                                                    * best[
                                                            model.firstState((phase + 1) % model.phases())
                                                                    + row.targets()[k]]
                                                            .toDouble())
                                            .sum();
                    double rounding = 1e-13 * (size + Math.abs(row.reward()) + trial.scale()) + 1e-300;
                    require(
                            solution.actionLower(phase, state, action) <= worth + rounding
                                    && worth - rounding <= solution.actionUpper(phase, state, action),
                            () -> "phase " + phase + ", state " + state + ", action " + action + " is worth " + worth
                                    + ", outside its bounds");
                }));
    }
}
