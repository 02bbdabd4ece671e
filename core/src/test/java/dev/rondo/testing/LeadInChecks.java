package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Certificate;
import dev.rondo.Choices;
import dev.rondo.Criterion;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Plan;
import dev.rondo.Policy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Stage;
import dev.rondo.StateSet;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts a random lead-in before a trial's model. The answers must be those of the same process as a single phase, in which the lead-in is
 * just more states, and the verifier must accept them and no tighter ones.
 */
final class LeadInChecks {
    private final Trial trial;
    private final SplittableRandom random;
    private final TestModel cycle;
    private final int length;
    private final int entry;
    private final boolean deadEnds;
    private final List<Consumer<Model.Builder>> leadIn = new ArrayList<>();
    private final Model whole;
    private final int[] firsts;
    private final Model flat;

    LeadInChecks(Trial trial) {
        this.trial = trial;
        random = trial.random();
        cycle = trial.model();
        length = 1 + random.nextInt(3);
        entry = random.nextInt(cycle.phases());
        deadEnds = random.nextInt(4) == 0;
        int[] sizes = IntStream.rangeClosed(0, length)
                .map(phase -> phase == length ? cycle.states(entry) : 1 + random.nextInt(3))
                .toArray();
        for (int phase = 0; phase < length; phase++) {
            addPhase(sizes[phase], sizes[phase + 1]);
        }
        Model.Builder builder = leadIn().leadIn(length);
        addCycle(builder, entry);
        whole = builder.build();
        firsts = new int[whole.phases() + 1];
        for (int phase = 0; phase < whole.phases(); phase++) {
            firsts[phase + 1] = firsts[phase] + whole.states(phase);
        }
        flat = settings().phase(firsts[whole.phases()], this::describeFlat).build();
    }

    private Model.Builder settings() {
        Model.Builder builder = Model.builder().allowLeaks().allowDeadEnds();
        return cycle.minimizes() ? builder.minimize() : builder;
    }

    private Model.Builder leadIn() {
        Model.Builder builder = settings();
        leadIn.forEach(phase -> phase.accept(builder));
        return builder;
    }

    private void addCycle(Model.Builder builder, int first) {
        for (int i = 0; i < cycle.phases(); i++) {
            int phase = (first + i) % cycle.phases();
            Decisions own = cycle.decisions(phase);
            boolean losesOne = deadEnds && phase == 0;
            builder.phase(
                    cycle.states(phase),
                    (state, choices) -> {
                        if (!losesOne || state > 0) {
                            own.describe(state, choices);
                        }
                    },
                    cycle.stages(phase));
        }
    }

    private void addPhase(int states, int successors) {
        int nodes = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0;
        Row[][] rows = new Row[states][];
        Arrays.setAll(
                rows,
                state -> Stream.generate(() -> row(nodes > 0 ? nodes : successors))
                        .limit(random.nextInt(deadEnds ? 0 : 1, 4))
                        .toArray(Row[]::new));
        Row[] chances = Stream.generate(() -> row(successors)).limit(nodes).toArray(Row[]::new);
        Stage[] stages = nodes == 0
                ? new Stage[0]
                : new Stage[] {Stage.of(nodes, (node, outcomes) -> chances[node].describe(outcomes))};
        leadIn.add(builder -> builder.phase(
                states,
                (state, choices) -> IntStream.range(0, rows[state].length)
                        .forEach(action -> rows[state][action].describe(choices.action(action))),
                stages));
    }

    private Row row(int successors) {
        double share = random.nextInt(3) == 0 ? 1 : random.nextDouble();
        double mass = trial.criterion().kind() != Criterion.Kind.AVERAGE && random.nextInt(6) == 0 ? 0.5 : 1;
        return Row.of(
                trial.scale() * random.nextInt(-2, 3),
                random.nextInt(successors),
                mass * share,
                random.nextInt(successors),
                mass * (1 - share));
    }

    private int phaseOf(int state) {
        int found = Arrays.binarySearch(firsts, state);
        return found >= 0 ? found : -found - 2;
    }

    private void describeFlat(int state, Choices choices) {
        int phase = phaseOf(state);
        int first = firsts[phase + 1 < whole.phases() ? phase + 1 : length];
        int[] actions = whole.actions(phase, state - firsts[phase]);
        Row[] rows = RowRecorder.rows(whole.decisions(phase), state - firsts[phase]);
        for (int i = 0; i < rows.length; i++) {
            Row row = rows[i];
            new Row(
                            row.reward(),
                            Arrays.stream(row.targets())
                                    .map(target -> first + target)
                                    .toArray(),
                            row.probabilities(),
                            row.discounts())
                    .describe(choices.action(actions[i]));
        }
    }

    void run() {
        Criterion own = trial.criterion();
        int salt = random.nextInt();
        StateSet goal = (phase, state) -> (salt >>> (firsts[phase] + state) % 15 * 2 & 3) == 0;
        StateSet flatGoal = (phase, state) -> goal.contains(phaseOf(state), state - firsts[phaseOf(state)]);
        int start = random.nextInt(whole.phases());
        compare(own.steps() > 0 ? own.startPhase(start) : own, own, true);
        if (own.kind() == Criterion.Kind.TOTAL) {
            compare(own.allowInfinite(), own.allowInfinite(), true);
        }
        // The single phase has the discounts folded into its probabilities, which a chance of reaching a goal does not
        // heed.
        if (own.kind() == Criterion.Kind.TOTAL
                && Arrays.stream(cycle.rows())
                        .flatMap(Arrays::stream)
                        .flatMap(Arrays::stream)
                        .flatMap(Arrays::stream)
                        .flatMapToDouble(row -> Arrays.stream(row.discounts()))
                        .allMatch(discount -> discount == 1)) {
            compare(Criterion.totalUntil(goal), Criterion.totalUntil(flatGoal), false);
            compare(Criterion.reach(goal), Criterion.reach(flatGoal), false);
            compare(
                    Criterion.leastReach(goal).within(4).startPhase(start),
                    Criterion.leastReach(flatGoal).within(4),
                    false);
        }
    }

    private Solver solver(Criterion criterion) {
        return Solver.of(criterion).tolerance(criterion.kind() == Criterion.Kind.REACH ? 1e-7 : trial.tolerance());
    }

    private void compare(Criterion criterion, Criterion flatCriterion, boolean replans) {
        Solution expected;
        Solution found;
        try {
            expected = solver(flatCriterion).solve(flat);
        } catch (ModelException hasNoAnswer) {
            return;
        }
        try {
            found = solver(criterion).solve(whole);
        } catch (ModelException refused) {
            require(
                    new Truth(cycle, Criterion.total()).mayCancelWithinAStep(),
                    () -> criterion + " was refused: " + refused.getMessage());
            return;
        }
        requireAgreement(criterion, found, expected, found.phases());
        require(
                found.status() == Status.CONVERGED
                        || expected.status() != Status.CONVERGED
                        || expected.gap() > found.gap() / 1000
                        || isVast(expected),
                () -> found + ", but " + expected);
        Solution early = solver(criterion).maxCycles(1 + random.nextInt(3)).solve(whole);
        for (Solution solution : List.of(found, early)) {
            Verifier.firstFailure(whole, criterion, solution)
                    .ifPresent(failure -> require(false, () -> solution + ": " + failure.message()));
        }
        requireNoForgery(criterion, found);
        if (found.status() == Status.CONVERGED) {
            Policy flatPolicy = new Policy() {
                @Override
                public boolean byStep() {
                    return found.byStep();
                }

                @Override
                public int action(int index, int state) {
                    int phase = phaseOf(state);
                    boolean due = !found.byStep() || criterion.phaseAt(whole, index) == phase;
                    return due
                            ? found.action(found.byStep() ? index : phase, state - firsts[phase])
                            : flat.actions(0, state)[0];
                }
            };
            Solution followed = solver(flatCriterion).evaluate(flat, flatPolicy);
            requireAgreement(criterion, found, followed, found.phases());
            requireAgreement(criterion, solver(criterion).evaluate(whole, found), followed, found.phases());
        }
        if (replans && criterion.steps() == 0) {
            Model.Builder usual = settings();
            addCycle(usual, 0);
            requireAgreement(
                    criterion,
                    Plan.leadingInto(solver(criterion).solve(usual.build()), entry, leadIn()),
                    expected,
                    length);
        }
    }

    /** A penalty that must be paid leaves no room for the tolerance. */
    private boolean isVast(Solution solution) {
        return IntStream.range(0, solution.states(0))
                .anyMatch(state -> Math.ulp(solution.value(0, state)) + Math.ulp(solution.relativeValue(0, state))
                        > trial.tolerance() / 1000);
    }

    private void requireAgreement(Criterion criterion, Certificate found, Solution expected, int indices) {
        for (int index = 0; index < indices; index++) {
            int phase = criterion.steps() > 0 ? criterion.phaseAt(whole, index) : index;
            for (int state = 0; state < whole.states(phase); state++) {
                double lower = expected.lower(criterion.steps() > 0 ? index : 0, firsts[phase] + state);
                double upper = expected.upper(criterion.steps() > 0 ? index : 0, firsts[phase] + state);
                // The single phase has its stages multiplied out in doubles.
                double slack = Double.isFinite(lower) ? 1e-9 * (Math.abs(lower) + trial.scale()) : 0;
                String place = criterion + ", " + found + ", index " + index + ", state " + state + ": "
                        + found.lower(index, state) + " to " + found.upper(index, state);
                require(
                        found.lower(index, state) <= upper + slack && lower - slack <= found.upper(index, state),
                        () -> place + ", not " + lower + " to " + upper);
            }
        }
    }

    /** A first state's bounds that lie wholly above or below the true ones must not pass. */
    private void requireNoForgery(Criterion criterion, Solution found) {
        double shift = (random.nextBoolean() ? 1 : -1)
                * (4 * found.gap() + 1e-6 * (Math.abs(found.value(0, 0)) + trial.scale()));
        if (Double.isFinite(shift) && found.value(0, 0) + shift != found.value(0, 0) && shift != 0) {
            Claim forged = new Claim(
                    "a forgery",
                    found,
                    (index, state) -> found.lower(index, state) + (index + state == 0 ? shift : 0),
                    (index, state) -> found.upper(index, state) + (index + state == 0 ? shift : 0),
                    found::relativeValue);
            require(
                    Verifier.firstFailure(whole, criterion, forged).isPresent(),
                    () -> criterion + ": bounds that were moved by " + shift + " were verified");
        }
    }
}
