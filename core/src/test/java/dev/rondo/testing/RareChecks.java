package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Criterion;
import dev.rondo.Estimate;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.Simulation;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.StateSet;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Makes some transitions of a tiny model rare, where whatever rests on "it stopped moving" goes wrong. */
final class RareChecks {
    private static final double[] RARITIES = {1e-2, 1e-13, 1e-20, 1e-70};
    private static final Policy FIRST = (phase, state) -> 0;

    private final Trial trial;
    private final SplittableRandom random;
    private final TestModel model;

    RareChecks(Trial trial) {
        this.trial = trial;
        random = trial.random();
        double rarity = RARITIES[random.nextInt(RARITIES.length)];
        model = trial.model().mapRows((row, place) -> {
            int common = random.nextInt(Math.max(1, row.targets().length));
            double[] weights = IntStream.range(0, row.targets().length)
                    .mapToDouble(k -> (k == common || random.nextInt(3) == 0 ? 1 : rarity) * (1 + random.nextInt(3)))
                    .toArray();
            double sum = Arrays.stream(weights).sum();
            return new Row(
                    row.reward(),
                    row.targets(),
                    Arrays.stream(weights).map(weight -> weight / sum).toArray(),
                    Arrays.stream(weights).map(weight -> 1).toArray());
        });
    }

    void run() {
        Model built = model.build();
        ExactChain chain = new ExactReference(model).chain(FIRST);
        Simulation simulation = Simulation.of(built, FIRST, 0, 0).steps(50);
        checkDistribution(simulation, chain);
        Estimate estimate = simulation.estimate(Criterion.average(), 30, random.nextLong());
        double slack = (estimate.upper() - estimate.lower()) / 2 + 1e-5 * trial.scale() + 1e-250;
        require(
                chain.gain()[0].isWithin(estimate.lower() - slack, estimate.upper() + slack),
                () -> estimate + " misses the gain " + chain.gain()[0]);
        checkGoal(built);
        checkAverage(built);
    }

    /** Doubles stall on many of these, so this is where extended arithmetic and its verifier are tried. */
    private void checkAverage(Model built) {
        Criterion criterion = Criterion.average();
        Solution solution = Solver.of(criterion)
                .relativeTolerance(1e-6)
                .maxCycles(Checks.SLOW_METHOD_CYCLES)
                .solve(built);
        ExactReference reference = new ExactReference(model);
        for (Rational[] gains :
                List.of(reference.optimum(criterion), reference.chain(solution).gain())) {
            for (int state = 0; state < model.states(0); state++) {
                int at = state;
                require(
                        gains[at].isWithin(solution.lower(0, at), solution.upper(0, at)),
                        () -> solution + ": the gain " + gains[at] + " is outside the bounds of state " + at);
            }
        }
        Verifier.firstFailure(built, criterion, solution)
                .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
    }

    private void checkDistribution(Simulation simulation, ExactChain chain) {
        double[] shares = Arrays.stream(simulation.longRunDistribution())
                .flatMapToDouble(Arrays::stream)
                .toArray();
        for (int state = 0; state < shares.length; state++) {
            int at = state;
            double exact = model.phases()
                    * chain
                            .longRun(IntStream.range(0, shares.length)
                                    .mapToObj(other -> other == at ? Rational.ONE : Rational.ZERO)
                                    .toArray(Rational[]::new))[0]
                            .toDouble();
            require(
                    Math.abs(shares[at] - exact) <= 1e-9 * exact + 1e-250,
                    () -> "state " + at + " has the share " + exact + ", not " + shares[at]);
        }
    }

    private void checkGoal(Model built) {
        int goals = random.nextInt() & random.nextInt();
        StateSet goal = (phase, state) -> (goals >> (7 * phase + state) & 1) == 1;
        EndReference.Question question = EndReference.Question.values()[random.nextInt(4)];
        Criterion criterion = EndChecks.criterion(question, goal, (phase, state) -> false);
        Solution solution;
        try {
            solution = Solver.of(criterion)
                    .relativeTolerancePerState(1e-6)
                    .maxCycles(Checks.SLOW_METHOD_CYCLES)
                    .solve(built);
        } catch (ModelException refused) {
            require(question == EndReference.Question.UNTIL, refused::getMessage);
            return;
        }
        FormChecks.requireStatusFromBounds(solution, 1e-6, true);
        require(
                !solution.byStep() || solution.status() == Status.CONVERGED,
                () -> "a chance lost its digits: " + solution);
        EndReference reference = new EndReference(model, question, goal, (phase, state) -> false);
        for (EndReference.Value[] values : List.of(reference.optimum(), reference.earned(solution))) {
            for (int state = 0; state < model.states(0); state++) {
                int at = state;
                require(
                        values[at].isWithin(solution.lower(0, at), solution.upper(0, at)),
                        () -> solution + ": " + values[at] + " is outside the bounds of state " + at);
            }
        }
        if (!solution.byStep()) {
            Verifier.firstFailure(built, criterion, solution)
                    .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
        }
    }
}
