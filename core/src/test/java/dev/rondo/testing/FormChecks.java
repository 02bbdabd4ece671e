package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.StateSet;
import dev.rondo.Status;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Asks one question of a tiny model in two forms, whose bounds must overlap and whose infinities must be the same. */
final class FormChecks {
    /** Multiplying out rounds the rows, which moves the values by about this share at most. */
    private static final double ROUNDING = 1e-9;

    private final Trial trial;
    private final SplittableRandom random;
    private final TestModel model;
    private final int question;
    private final StateSet goal;
    private final Criterion criterion;

    FormChecks(Trial trial) {
        this.trial = trial;
        random = trial.random();
        question = random.nextInt(7);
        int goals = random.nextInt() & random.nextInt();
        goal = (phase, state) -> (goals >> (7 * phase + state) & 1) == 1;
        criterion = criterion(goal);
        TestModel ending = question < 2 ? trial.model() : EndChecks.withEnds(trial.model());
        // What is earned in the goal must not count, and a sign of its own is what would show it.
        model = ending.mapChoices((rows, place) -> Arrays.stream(rows)
                .map(row -> question > 4 && goal.contains(place[0], place[1]) ? row.withReward(-row.reward()) : row)
                .toArray(Row[]::new));
    }

    private Criterion criterion(StateSet states) {
        return switch (question) {
            case 0, 1 -> trial.criterion();
            case 2 -> Criterion.reach(states);
            case 3 -> Criterion.total().allowInfinite();
            default -> Criterion.totalUntil(states);
        };
    }

    private Solver solver(Criterion asked) {
        return Solver.of(asked)
                .tolerance(asked.kind() == Criterion.Kind.REACH ? 1e-7 : trial.tolerance())
                .maxCycles(Checks.SLOW_METHOD_CYCLES);
    }

    /** A total may be refused, and the other checks say when. */
    private Optional<Solution> unlessRefused(Supplier<Solution> solve) {
        try {
            return Optional.of(solve.get());
        } catch (ModelException refused) {
            require(
                    criterion.kind() == Criterion.Kind.TOTAL,
                    () -> criterion + " was refused: " + refused.getMessage());
            return Optional.empty();
        }
    }

    void run() {
        Model built = model.build();
        checkCopy("multiplied out", FormChecks::multipliedOut);
        checkRandomPolicy(built);
        unlessRefused(() -> solver(criterion).solve(built)).ifPresent(given -> {
            checkRenumbered(given);
            checkNegated(given);
            checkMethods(built, given);
        });
    }

    /** Compares the model with a copy that has the same states, in the same order. */
    void checkCopy(String form, UnaryOperator<Model> copy) {
        Model built = model.build();
        Model other = copy.apply(built);
        unlessRefused(() -> solver(criterion).solve(built))
                .ifPresent(given -> compare(form, given, () -> solver(criterion).solve(other)));
    }

    private static Model multipliedOut(Model staged) {
        Model.Builder builder = Model.builder().allowLeaks();
        IntStream.range(0, staged.phases())
                .forEach(phase -> builder.phase(staged.states(phase), staged.decisions(phase)));
        return (staged.minimizes() ? builder.minimize() : builder).build();
    }

    private void checkRandomPolicy(Model built) {
        int shift = random.nextInt(6);
        Policy sure = (phase, state) -> (shift + phase + state) % model.actions(phase, state);
        RandomPolicy equal = (phase, state, action) -> action == sure.action(phase, state) ? 1 : 0;
        unlessRefused(() -> solver(criterion).evaluate(built, sure))
                .ifPresent(given -> compare(
                        "under a random policy", given, () -> solver(criterion).solve(equal.applyTo(built))));
    }

    private void checkRenumbered(Solution given) {
        Row[][][][] rows = model.mapRows((row, place) -> new Row(
                        row.reward(),
                        Arrays.stream(row.targets())
                                .map(target -> model.targets(place[0], place[1]) - 1 - target)
                                .toArray(),
                        row.probabilities(),
                        row.discounts()))
                .rows();
        Arrays.stream(rows).flatMap(Arrays::stream).forEach(layer -> Collections.reverse(Arrays.asList(layer)));
        IntBinaryOperator mirror = (index, state) -> model.states(index) - 1 - state;
        Criterion mirrored = criterion((phase, state) -> goal.contains(phase, mirror.applyAsInt(phase, state)));
        unlessRefused(() -> solver(mirrored).solve(new TestModel(rows, model.minimizes()).build()))
                .ifPresent(other -> requireAgreement("renumbered", given, other, mirror, 1));
    }

    /** Where the numbers have both signs, or none, a miss is plus infinity as a cost and as a reward. */
    private void checkNegated(Solution given) {
        if (question > 3
                && EndReference.signs(model, goal, (phase, state) -> false).size() != 1) {
            return;
        }
        TestModel negated = new TestModel(
                model.mapRows((row, place) -> row.withReward(-row.reward())).rows(), !model.minimizes());
        unlessRefused(() -> solver(criterion).solve(negated.build()))
                .ifPresent(other -> requireAgreement(
                        "negated",
                        given,
                        other,
                        (index, state) -> state,
                        criterion.kind() == Criterion.Kind.REACH ? 1 : -1));
    }

    private void checkMethods(Model built, Solution given) {
        for (Method method : Method.all().stream()
                .filter(named -> named.appliesTo(criterion))
                .toList()) {
            double share = Math.pow(0.1, 1 + random.nextInt(9));
            boolean each = random.nextBoolean();
            Solver solver = solver(criterion).method(method).maxCycles(1 + random.nextInt(60));
            unlessRefused(() -> (each ? solver.relativeTolerancePerState(share) : solver.relativeTolerance(share))
                            .solve(built))
                    .ifPresent(other -> {
                        requireAgreement("by " + method, given, other, (index, state) -> state, 1);
                        requireStatusFromBounds(other, share, each);
                    });
        }
    }

    /** Requires a solution to have converged if its bounds meet a relative tolerance, and not otherwise. */
    static void requireStatusFromBounds(Solution solution, double share, boolean each) {
        List<double[]> bounds = IntStream.range(0, solution.phases())
                .boxed()
                .flatMap(index -> IntStream.range(0, solution.states(index))
                        .mapToObj(state -> new double[] {solution.lower(index, state), solution.upper(index, state)}))
                .filter(pair -> Double.isFinite(pair[0]) || pair[0] != pair[1])
                .toList();
        ToDoubleFunction<double[]> size = pair -> Math.max(0, Math.max(pair[0], -pair[1]));
        double largest = bounds.stream().mapToDouble(size).max().orElse(0);
        boolean met = bounds.stream()
                .allMatch(pair ->
                        pair[1] - pair[0] <= Math.max(share * (each ? size.applyAsDouble(pair) : largest), 0x1p-900));
        require(
                met == (solution.status() == Status.CONVERGED),
                () -> solution + " belies its bounds at a share of " + share);
    }

    private void compare(String form, Solution given, Supplier<Solution> solve) {
        unlessRefused(solve).ifPresent(other -> requireAgreement(form, given, other, (index, state) -> state, 1));
    }

    private void requireAgreement(String form, Solution given, Solution other, IntBinaryOperator stateThere, int sign) {
        double size = criterion.kind() == Criterion.Kind.REACH ? 1 : trial.scale();
        for (int index = 0; index < given.phases(); index++) {
            for (int state = 0; state < given.states(index); state++) {
                size = Double.isFinite(given.value(index, state))
                        ? Math.max(size, Math.abs(given.value(index, state)))
                        : size;
            }
        }
        double rounding = ROUNDING * size;
        for (int index = 0; index < given.phases(); index++) {
            for (int state = 0; state < given.states(index); state++) {
                int there = stateThere.applyAsInt(index, state);
                double lower = sign > 0 ? other.lower(index, there) : -other.upper(index, there);
                double upper = sign > 0 ? other.upper(index, there) : -other.lower(index, there);
                String message = criterion + ", " + form + ", phase " + index + ", state " + state + ": " + lower
                        + " to " + upper + " misses " + given.lower(index, state) + " to " + given.upper(index, state);
                require(
                        lower <= given.upper(index, state) + rounding && given.lower(index, state) - rounding <= upper,
                        () -> message);
            }
        }
    }
}
