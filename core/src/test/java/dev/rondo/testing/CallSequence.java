package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Change;
import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Stage;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One prepared solver under random calls, beside a plain record of the problem that those calls have set. */
final class CallSequence {
    private static final double[] DISCOUNTS = {0, 0.5, 0.9, 0.99};
    private static final double[] START_SIZES = {1, 1e3, 1e12, 1e18, 1e300};
    private static final int SOLVES = 3;

    private final Trial trial;
    private final SplittableRandom random;
    private final List<String> calls = new ArrayList<>();
    private final boolean unlimited;
    private final Solver solver;
    private TestModel model;
    private Criterion criterion;

    /** The given policy by phase or step, or null. */
    private int[][] given;

    private PreparedSolver prepared;

    /** A model with the stages that the solver was last given. */
    private Model built;

    private Solution earlier;
    private boolean answered;
    private long interruptAt;

    CallSequence(Trial trial) {
        this.trial = trial;
        random = trial.random();
        model = trial.model();
        criterion = trial.criterion();
        boolean early = random.nextInt(4) == 0;
        unlimited = !early && trial.method() == Method.AUTO && trial.delta() == 0;
        Solver limited = unlimited
                ? trial.solver()
                : trial.solver().maxCycles(early ? 1 + random.nextInt(4) : Checks.SLOW_METHOD_CYCLES);
        solver = early && random.nextInt(4) == 0 ? limited.timeLimit(Duration.ZERO) : limited;
    }

    void run() {
        try {
            prepare();
            for (int solve = 0; solve < SOLVES; solve++) {
                for (int changes = random.nextInt(4); changes > 0; changes--) {
                    change();
                }
                solve();
            }
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("after " + calls + ": " + failure, failure);
        } finally {
            Thread.interrupted();
        }
    }

    private void prepare() {
        built = switch (random.nextInt(3)) {
            case 0 -> model.build();
            case 1 -> model.buildInBulk();
            default -> model.builder().parallel().build();
        };
        Solver listening = (random.nextInt(3) == 0 ? solver.once() : solver).onProgress((cycles, gap, seconds) -> {
            if (cycles == interruptAt) {
                Thread.currentThread().interrupt();
            }
        });
        if (random.nextBoolean()) {
            calls.add("prepare");
            prepared = listening.prepare(built);
            return;
        }
        given = new int
                [criterion.steps() > 0 && random.nextBoolean() ? criterion.steps() + model.phases() : model.phases()][];
        Arrays.setAll(
                given,
                index -> IntStream.range(0, model.states(index))
                        .map(state -> random.nextInt(model.actions(index % model.phases(), state)))
                        .toArray());
        calls.add("prepare with a policy");
        int[][] lent = Arrays.stream(given).map(int[]::clone).toArray(int[][]::new);
        prepared = listening.prepare(built, policy(lent));
        // The caller may reuse its arrays.
        Arrays.stream(lent).forEach(actions -> Arrays.fill(actions, 0));
    }

    private Policy policy(int[][] actions) {
        return new Policy() {
            @Override
            public int action(int index, int state) {
                return actions[index % actions.length][state];
            }

            @Override
            public boolean byStep() {
                return actions.length > model.phases();
            }
        };
    }

    private void change() {
        int call = random.nextInt(8);
        if (call < 2) {
            changeRewards();
        } else if (call >= 6) {
            changeProbabilities();
        } else if (call == 2 && criterion.kind() == Criterion.Kind.DISCOUNTED) {
            criterion = Criterion.discounted(DISCOUNTS[random.nextInt(DISCOUNTS.length)]);
            calls.add(criterion.toString());
            prepared.discount(criterion.discount());
        } else if (call == 3 && earlier != null && !earlier.byStep()) {
            calls.add("start from a solution");
            prepared.startFrom(earlier);
        } else if (call == 4 && answered) {
            calls.add("start from its own bounds");
            prepared.startFrom(random.nextBoolean() ? prepared::lower : prepared::upper);
        } else {
            double size = START_SIZES[random.nextInt(START_SIZES.length)] * trial.scale();
            double spread = random.nextInt(2);
            double shift = random.nextGaussian();
            calls.add("start from about " + size);
            prepared.startFrom((phase, state) -> size * (shift + spread * random.nextGaussian()));
        }
    }

    /** Rewards keep their signs, so that a total which was finite mostly stays so. */
    private void changeRewards() {
        TestModel changed = model.mapChoices((rows, place) -> Arrays.stream(rows)
                .map(row -> row.withReward(row.reward() * random.nextInt(5) / 2))
                .toArray(Row[]::new));
        calls.add("new rewards");
        prepared.rewards((phase, state, action) -> changed.rows()[phase][0][state][action].reward());
        model = changed;
    }

    /** Each row of one layer passes its probabilities on to the next target, or its chance of moving at all to its last. */
    private void changeProbabilities() {
        int phase = random.nextInt(model.phases());
        int layer = random.nextInt(model.rows()[phase].length);
        boolean gathers = Truth.isTiny(model) && criterion.kind() != Criterion.Kind.TOTAL && random.nextInt(3) == 0;
        TestModel changed = model.mapRows((row, place) -> place[0] != phase || place[1] != layer
                ? row
                : new Row(
                        row.reward(),
                        gathers
                                ? Arrays.stream(row.targets())
                                        .map(target -> target / 2)
                                        .toArray()
                                : row.targets(),
                        IntStream.range(0, row.targets().length)
                                .mapToDouble(k -> row.probabilities()[(k + 1) % row.targets().length])
                                .toArray(),
                        row.discounts()));
        if (!Truth.isTiny(model) && criterion.kind() == Criterion.Kind.TOTAL) {
            return;
        }
        Change change = layer == 0
                ? Change.phase(phase, changed.decisions(phase), changed.stages(phase))
                : Change.stage(Stage.allOf(built).get(phase).get(layer - 1), changed.stages(phase)[layer - 1])
                        .inPhase(phase);
        calls.add("new probabilities in layer " + layer);
        prepared.change(change);
        built = change.applyTo(built);
        model = changed;
    }

    private void solve() {
        boolean inPlace = random.nextBoolean();
        interruptAt = random.nextInt(5) == 0 ? random.nextInt(3) : -1;
        calls.add((inPlace ? "solve in place" : "solve") + (interruptAt < 0 ? "" : ", interrupted at " + interruptAt));
        TestModel problem = given == null || criterion.steps() > 0
                ? model
                : model.mapChoices((rows, place) -> new Row[] {rows[given[place[0]][place[1]]]});
        Truth truth = new Truth(problem, criterion);
        answered = false;
        Status status;
        try {
            if (interruptAt == 0) {
                Thread.currentThread().interrupt();
            }
            earlier = inPlace ? earlier : prepared.solve();
            status = inPlace ? prepared.solveInPlace() : earlier.status();
        } catch (ModelException refused) {
            require(truth.mayBeRefused(trial.scale()), () -> "a finite answer was refused: " + refused.getMessage());
            return;
        } finally {
            Thread.interrupted();
        }
        answered = true;
        checkAnswer(problem, truth, status);
        if (!inPlace) {
            checkSolution(truth, problem);
        }
        if (unlimited && interruptAt < 0 && status != Status.CONVERGED) {
            Solution fresh = solveAfresh();
            require(
                    fresh.status() != Status.CONVERGED,
                    () -> "it ended as " + status + ", where a new solver converges");
        }
    }

    private Solution solveAfresh() {
        Solver fresh = Solver.of(criterion).kernel(trial.kernel()).tolerance(trial.tolerance());
        return given == null ? fresh.solve(model.build()) : fresh.evaluate(model.build(), policy(given));
    }

    private void checkAnswer(TestModel problem, Truth truth, Status status) {
        require(
                status != Status.CONVERGED || prepared.gap() <= trial.tolerance(),
                () -> "the gap is above the tolerance");
        truth.forEachState((index, state) -> {
            require(
                    !(prepared.upper(index, state) - prepared.lower(index, state) > prepared.gap()),
                    () -> "the gap is understated");
            require(
                    given == null
                            || prepared.action(index, state) == policy(given).action(index, state),
                    () -> "the action is not the given one");
        });
        Claim claim = new Claim(
                "the answer in place", actionsIn(problem), prepared::lower, prepared::upper, (phase, state) -> 0);
        if (truth.isUnbounded()) {
            require(Double.isInfinite(prepared.gap()), () -> "an infinite or undefined total has finite bounds");
        } else if (given == null) {
            truth.requireOptimal(claim);
        } else {
            truth.requireEarned(claim);
        }
    }

    /** A model that was cut down to the given policy has one action in each state. */
    private Policy actionsIn(TestModel problem) {
        return problem == model ? prepared::action : (phase, state) -> 0;
    }

    private void checkSolution(Truth truth, TestModel problem) {
        Solution solution = earlier;
        truth.forEachState((index, state) -> require(
                solution.action(index, state) == prepared.action(index, state)
                        && solution.lower(index, state) == prepared.lower(index, state)
                        && solution.upper(index, state) == prepared.upper(index, state),
                () -> "the solution differs from the answer in place"));
        if (!solution.byStep()) {
            Claim claim = new Claim(
                    "the solution", actionsIn(problem), solution::lower, solution::upper, solution::relativeValue);
            Verifier.firstFailure(problem.build(), criterion, claim)
                    .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
        }
        Truth whole = problem == model ? truth : Truth.isTiny(model) ? new Truth(model, criterion) : null;
        if (Truth.isTiny(model) && !whole.mayBeRefused(trial.scale())) {
            whole.requireRegret(
                    solution, solution.regret(Solver.of(criterion).maxCycles(20).solve(model.build())));
        }
    }
}
