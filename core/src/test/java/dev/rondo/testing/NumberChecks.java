package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Batch;
import dev.rondo.BatchSolution;
import dev.rondo.Certificate;
import dev.rondo.CompactPolicy;
import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Plan;
import dev.rondo.Policy;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Status;
import dev.rondo.Structure;
import dev.rondo.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Gives a trial's model other numbers, in a batch and through a prepared solver, and sweeps its horizon from the callbacks. */
final class NumberChecks {
    private static final int MOST_MODELS = 11;
    private static final int MOST_LARGE_MODELS = 2;

    private final Trial trial;
    private final SplittableRandom random;
    private final TestModel first;
    private final Structure structure;
    private final Solver solver;
    private final long maxCycles;

    NumberChecks(Trial trial) {
        this.trial = trial;
        random = trial.random();
        // Per-transition discounts and named methods go the ordinary way, so most trials do without.
        first = trial.criterion().kind() == Criterion.Kind.TOTAL || random.nextInt(5) == 0
                ? trial.model()
                : trial.model()
                        .mapRows((row, place) ->
                                new Row(row.reward(), row.targets(), row.probabilities(), ones(row.targets().length)));
        structure = Structure.of(first.builder());
        boolean named = random.nextInt(5) == 0;
        maxCycles = random.nextInt(3) == 0 ? 1 + random.nextInt(5) : named ? Checks.SLOW_METHOD_CYCLES : Long.MAX_VALUE;
        Solver usual = named
                ? trial.solver()
                : Solver.of(trial.criterion()).kernel(trial.kernel()).threads(trial.threads());
        solver = switch (random.nextInt(6)) {
            case 0 -> usual.relativeTolerance(1e-8).maxCycles(maxCycles);
            case 1 -> usual.relativeTolerancePerState(1e-6).maxCycles(maxCycles);
            case 2 -> usual.tolerance(1e-5 * trial.tolerance()).maxCycles(maxCycles);
            default -> usual.tolerance(trial.tolerance()).maxCycles(maxCycles);
        };
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    void run() {
        int count = 1 + random.nextInt(Truth.isTiny(first) ? MOST_MODELS : MOST_LARGE_MODELS);
        List<TestModel> models = Stream.generate(this::variant).limit(count).toList();
        checkBatch(models);
        checkPrepared(models);
        if (trial.criterion().kind() == Criterion.Kind.HORIZON) {
            TestModel model = models.get(0);
            Model.Builder builder =
                    random.nextBoolean() ? model.builder() : model.builder().parallel();
            Plan plan = Plan.of(Solver.of(trial.criterion()), builder);
            requireTrue(model, trial.criterion(), plan);
            requireSameActions(plan, plan.policy(), model, trial.criterion());
        }
    }

    /** Returns the model with other rewards and chances. Some of those are 0, and a row may come to leak or to be nearly whole. */
    private TestModel variant() {
        boolean total = trial.criterion().kind() == Criterion.Kind.TOTAL;
        boolean zeros = !total && random.nextBoolean();
        boolean leaks = trial.criterion().kind() != Criterion.Kind.AVERAGE && random.nextInt(3) == 0;
        return first.mapRows((row, place) -> {
            double[] chances = Arrays.stream(row.probabilities())
                    .map(chance ->
                            zeros && random.nextInt(3) == 0 ? 0 : (total ? chance : 1) * (0.5 + random.nextDouble()))
                    .toArray();
            double sum = Arrays.stream(chances).sum();
            double mass =
                    (row.leaks() ? Arrays.stream(row.probabilities()).sum() : random.nextInt(9) == 0 ? 1 + 1e-7 : 1)
                            * (leaks && random.nextBoolean() ? 0.9 : 1);
            return new Row(
                    row.reward() * (0.5 + random.nextDouble()),
                    row.targets(),
                    sum == 0
                            ? row.probabilities()
                            : Arrays.stream(chances)
                                    .map(chance -> chance / sum * mass)
                                    .toArray(),
                    row.discounts());
        });
    }

    private static double[] probabilities(TestModel model) {
        return model.allRows()
                .flatMapToDouble(row -> Arrays.stream(row.probabilities()))
                .toArray();
    }

    private static double[] rewards(TestModel model) {
        return model.allRows().mapToDouble(Row::reward).toArray();
    }

    private double[] spoiled(double[] numbers) {
        double[] bad = numbers.clone();
        bad[random.nextInt(bad.length)] = Double.NaN;
        return bad;
    }

    private void checkBatch(List<TestModel> models) {
        double[][] chances = models.stream().map(NumberChecks::probabilities).toArray(double[][]::new);
        double[][] rewards = models.stream().map(NumberChecks::rewards).toArray(double[][]::new);
        int bad = random.nextInt(3 * models.size());
        if (bad < models.size()) {
            rewards[bad] = spoiled(rewards[bad]);
        }
        List<Criterion> criteria = models.stream().map(model -> criterion()).toList();
        BatchSolution all =
                discounted(Batch.of(structure, chances, rewards), criteria).solve(solver);
        for (int index = 0; index < models.size(); index++) {
            ModelException error = all.errors().get(index);
            if (index == bad) {
                require(
                        error != null && error.getMessage().startsWith("model " + bad + ": "),
                        () -> "NaN gave " + error);
            } else if (error != null) {
                Criterion criterion = criteria.get(index);
                require(
                        new Truth(models.get(index), criterion).mayBeRefused(trial.scale()),
                        () -> "the batch refused " + error);
            } else {
                Plan plan = all.plan(index);
                Plan alone = discounted(
                                Batch.of(structure, new double[][] {chances[index]}, new double[][] {rewards[index]}),
                                List.of(criteria.get(index)))
                        .solve(solver.threads(1))
                        .plan(0);
                require(
                        digest(plan).equals(digest(alone)),
                        () -> "alone it is " + alone + ", and in the batch " + plan);
                requireTrue(models.get(index), criteria.get(index), plan);
                requireSameActions(plan, plan.policy(), models.get(index), criteria.get(index));
                require(plan.cycles() <= maxCycles, () -> "it went beyond the limit: " + plan);
                if (criteria.get(index).equals(trial.criterion())) {
                    requireAsGood(plan.status(), models.get(index));
                }
            }
        }
    }

    private boolean takesDiscounts() {
        return trial.criterion().kind() == Criterion.Kind.DISCOUNTED
                || trial.criterion().kind() == Criterion.Kind.HORIZON;
    }

    private Criterion criterion() {
        double discount = new double[] {0, 0.5, 0.97}[random.nextInt(3)];
        return !takesDiscounts() || random.nextBoolean()
                ? trial.criterion()
                : trial.criterion().steps() > 0
                        ? Criterion.horizon(trial.criterion().steps(), discount)
                        : Criterion.discounted(discount);
    }

    private Batch discounted(Batch batch, List<Criterion> criteria) {
        return takesDiscounts() ? batch.discounts(model -> criteria.get(model).discount()) : batch;
    }

    /** A model that converges by itself with room to spare must do so here too. */
    private void requireAsGood(Status status, TestModel model) {
        if (status != Status.CONVERGED && maxCycles == Long.MAX_VALUE) {
            Solution own = solver.solve(model.build());
            Solution finest = solver.tolerance(0).solve(model.build());
            require(
                    own.status() != Status.CONVERGED || own.gap() <= 4 * finest.gap(),
                    () -> status + ", where the model itself gives " + own);
        }
    }

    private void checkPrepared(List<TestModel> models) {
        if (new Truth(first, trial.criterion()).mayBeRefused(trial.scale())) {
            return;
        }
        PreparedSolver prepared = structure.prepare(solver);
        Criterion criterion = trial.criterion();
        Solution earlier = prepared.solve();
        List<Double> before = Checks.digest(earlier);
        for (TestModel given : models) {
            TestModel model = given;
            double[] chances = probabilities(model);
            prepared.numbers(chances, rewards(model));
            Arrays.fill(chances, -1);
            switch (random.nextInt(6)) {
                case 0 -> requireRefused(prepared, variant());
                case 1 -> prepared.startFrom((phase, state) -> trial.scale() * random.nextGaussian());
                case 2 -> {
                    model = model.mapRows((row, place) -> place[1] == 0 ? row.withReward(row.reward() / 2) : row);
                    Row[][][][] rows = model.rows();
                    prepared.rewards((phase, state, action) -> rows[phase][0][state][action].reward());
                }
                case 3 -> {
                    if (criterion.kind() == Criterion.Kind.DISCOUNTED) {
                        criterion = criterion();
                        prepared.discount(criterion.discount());
                    }
                }
                default -> {}
            }
            if (!new Truth(model, criterion).mayBeRefused(trial.scale())) {
                checkSolve(prepared, model, criterion);
            }
        }
        require(before.equals(Checks.digest(earlier)), () -> "an earlier solution changed");
        require(
                Verifier.firstFailure(earlier.model(), trial.criterion(), earlier)
                        .isEmpty(),
                () -> "an earlier model changed");
    }

    private void checkSolve(PreparedSolver prepared, TestModel model, Criterion criterion) {
        if (random.nextInt(4) == 0) {
            requireTrue(model, criterion, prepared.solve());
            return;
        }
        Status status = prepared.solveInPlace();
        requireTrue(
                model,
                criterion,
                new Claim(
                        "new numbers, " + status,
                        prepared.policy(),
                        prepared::lower,
                        prepared::upper,
                        prepared::relativeValue));
        if (criterion.equals(trial.criterion())) {
            requireAsGood(status, model);
        }
    }

    private void requireRefused(PreparedSolver prepared, TestModel other) {
        try {
            prepared.numbers(probabilities(other), spoiled(rewards(other)));
        } catch (ModelException refused) {
            return;
        }
        throw new AssertionError("a reward of NaN was taken");
    }

    private void requireTrue(TestModel model, Criterion criterion, Certificate claim) {
        Truth truth = new Truth(model, criterion);
        if (!truth.isUnbounded()) {
            truth.requireOptimal(claim);
            Verifier.firstFailure(model.build(), criterion, claim)
                    .ifPresent(failure -> require(false, () -> claim + ": " + failure.message()));
        }
    }

    private static void requireSameActions(Policy policy, CompactPolicy compact, TestModel model, Criterion criterion) {
        new Truth(model, criterion)
                .forEachState((index, state) -> require(
                        policy.action(index, state) == compact.action(index, state),
                        () -> "the compact policy differs"));
    }

    private static List<Object> digest(Plan plan) {
        List<Object> all = new ArrayList<>(List.of(plan.status(), plan.cycles(), plan.policy()));
        for (int phase = 0; phase < plan.phases(); phase++) {
            for (int state = 0; state < plan.states(phase); state++) {
                all.addAll(List.of(plan.lower(phase, state), plan.upper(phase, state)));
            }
        }
        return all;
    }
}
