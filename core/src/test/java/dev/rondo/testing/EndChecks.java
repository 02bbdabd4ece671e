package dev.rondo.testing;

import static dev.rondo.testing.Truth.require;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Method;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.StateFunction;
import dev.rondo.StateSet;
import dev.rondo.Status;
import dev.rondo.Verifier;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Goals and infinite values, together with given policies, new rewards, warm starts, early stops and forged claims. */
final class EndChecks {
    private final Trial trial;
    private final SplittableRandom random;
    private final EndReference.Question question;
    private final StateSet goal;
    private final StateSet avoided;
    private final Criterion criterion;
    private TestModel model;
    private EndReference reference;
    private EndReference.Value[] optimum;

    EndChecks(Trial trial) {
        this.trial = trial;
        random = trial.random();
        question = EndReference.Question.values()[new int[] {0, 1, 2, 3, 3, 3, 4, 4, 4}[random.nextInt(9)]];
        int goals = random.nextInt() & random.nextInt();
        int traps = random.nextBoolean() ? 0 : random.nextInt() & random.nextInt() & random.nextInt();
        goal = (phase, state) -> (goals >> (7 * phase + state) & 1) == 1;
        avoided = (phase, state) -> (traps >> (7 * phase + state) & 1) == 1;
        criterion = criterion(question, goal, avoided);
        use(withEnds(trial.model()));
    }

    static Criterion criterion(EndReference.Question question, StateSet goal, StateSet avoided) {
        return switch (question) {
            case REACH -> Criterion.reach(goal).avoiding(avoided);
            case LEAST_REACH -> Criterion.leastReach(goal).avoiding(avoided);
            case BOUNDED_REACH -> Criterion.reach(goal).avoiding(avoided).within(EndReference.STEPS);
            case UNTIL -> Criterion.totalUntil(goal).avoiding(avoided);
            case INFINITE -> Criterion.total().allowInfinite();
        };
    }

    /** A goal allows only transitions that go on, end, or arrive and end. */
    static TestModel withEnds(TestModel model) {
        return model.mapRows((row, place) -> new Row(
                row.reward(),
                row.targets(),
                row.probabilities(),
                Arrays.stream(row.discounts())
                        .map(discount -> discount > 0.55 ? 1 : discount > 0.15 ? -0.0 : 0)
                        .toArray()));
    }

    private void use(TestModel next) {
        model = next;
        reference = new EndReference(model, question, goal, avoided);
        optimum = reference.optimum();
    }

    private boolean isChance() {
        return criterion.kind() == Criterion.Kind.REACH;
    }

    void run() {
        try {
            check();
        } catch (ModelException refused) {
            require(
                    reference.hasCycleWithoutLoss(1e-12 * trial.scale())
                            || (!isChance() && new Truth(model, Criterion.total()).mayCancelWithinAStep()),
                    () -> question + " was refused: " + refused.getMessage());
        }
    }

    private void check() {
        Model built = model.build();
        Method method = trial.method().appliesTo(criterion) ? trial.method() : Method.AUTO;
        double tolerance = isChance() ? 1e-7 : trial.tolerance();
        Solver solver = Solver.of(criterion)
                .method(method)
                .threads(trial.threads())
                .tolerance(tolerance)
                .maxCycles(method == Method.AUTO ? Long.MAX_VALUE : Checks.SLOW_METHOD_CYCLES);
        Solution early = solver.maxCycles(1 + random.nextInt(6)).solve(built);
        checkBest(built, early);
        require(!isChance() || early.gap() <= 1, () -> "a chance has bounds beyond 0 and 1");
        PreparedSolver prepared = solver.prepare(built);
        Solution done = prepared.solve();
        checkBest(built, done);
        boolean penalised = model.allRows().anyMatch(row -> Math.abs(row.reward()) > 1e9 * trial.scale());
        require(
                done.status() == Status.CONVERGED || method != Method.AUTO || (penalised && !isChance()),
                () -> question + " did not finish: " + done);
        if (criterion.steps() == 0) {
            forge(built, done);
            Policy given = (phase, state) -> (phase + state) % model.actions(phase, state);
            Solution evaluated = solver.evaluate(built, given);
            requireWithin(evaluated, reference.earned(given), "given policy's value");
            require(evaluated.regret(done) >= 0, () -> "the regret is no number");
        }
        if (!isChance()) {
            use(model.mapChoices((rows, place) -> Arrays.stream(rows)
                    .map(row -> row.withReward(row.reward() * random.nextInt(-1, 4)))
                    .toArray(Row[]::new)));
            prepared.rewards((phase, state, action) -> model.rows()[phase][0][state][action].reward());
        }
        checkBest(model.build(), prepared.startFrom(prepared::lower).solve());
    }

    private void checkBest(Model built, Solution solution) {
        requireTrue(solution);
        if (criterion.steps() == 0) {
            Verifier.firstFailure(built, criterion, solution)
                    .ifPresent(failure -> require(false, () -> question + ", " + solution + ": " + failure.message()));
        }
        for (int state = 0; state < model.states(0); state++) {
            int at = state;
            double[] bounds = IntStream.range(0, model.actions(0, state))
                    .mapToDouble(action -> reference.minimizes()
                            ? -solution.actionLower(0, at, action)
                            : solution.actionUpper(0, at, action))
                    .toArray();
            double best = Arrays.stream(bounds).max().orElseThrow();
            require(
                    optimum[state] == null
                            || (reference.minimizes()
                                    ? optimum[state].isWithin(-best, Double.POSITIVE_INFINITY)
                                    : optimum[state].isWithin(Double.NEGATIVE_INFINITY, best)),
                    () -> question + ": no action's bound reaches the optimum of state " + at);
        }
    }

    private void requireTrue(Certificate claim) {
        requireWithin(claim, optimum, "optimum");
        requireWithin(claim, reference.earned(claim), "policy's value");
    }

    private void requireWithin(Certificate claim, EndReference.Value[] values, String what) {
        for (int phase = 0; phase < (criterion.steps() > 0 ? 1 : model.phases()); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                EndReference.Value value = values[model.firstState(phase) + state];
                double lower = claim.lower(phase, state);
                double upper = claim.upper(phase, state);
                String place = ", phase " + phase + ", state " + state;
                boolean saysNothing =
                        reference.minimizes() ? upper == Double.POSITIVE_INFINITY : lower == Double.NEGATIVE_INFINITY;
                require(
                        value == null || !value.isDefined() ? saysNothing : value.isWithin(lower, upper),
                        () -> question + ", " + claim + place + ": the " + what + " " + value + " is outside " + lower
                                + " to " + upper);
            }
        }
    }

    /** Offers claims in which some states' bounds are made infinite, or finite, or the policy is another. */
    private void forge(Model built, Solution honest) {
        offerAPolicyAsTheBest(built);
        for (int round = 0; round < 6; round++) {
            int changed = round % 2 == 0 ? -1 : random.nextInt();
            double value = new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, 1}[random.nextInt(4)];
            int sides = random.nextInt(4);
            int shift = random.nextInt(3);
            StateSet forged = (phase, state) -> (changed >> (7 * phase + state) & 1) == 1;
            Claim claim = new Claim(
                    "a forgery",
                    (phase, state) -> (honest.action(phase, state) + shift / 2) % model.actions(phase, state),
                    (phase, state) ->
                            sides % 2 == 1 && forged.contains(phase, state) ? value : honest.lower(phase, state),
                    (phase, state) -> sides > 1 && forged.contains(phase, state) ? value : honest.upper(phase, state),
                    (phase, state) -> 0);
            if (Verifier.firstFailure(built, criterion, claim).isEmpty()) {
                requireTrue(claim);
            }
        }
    }

    /** Offers the first actions' bounds, a little wider, as those of the optimum, with nothing said of some states. */
    private void offerAPolicyAsTheBest(Model built) {
        Solution first;
        try {
            first = Solver.of(criterion).evaluate(built, (phase, state) -> 0);
        } catch (ModelException undefined) {
            return;
        }
        int unknown = random.nextInt();
        StateFunction margin =
                (phase, state) -> (unknown >> (7 * phase + state) & 1) == 1 ? Double.POSITIVE_INFINITY : 1e-3;
        Claim claim = new Claim(
                "a policy's own bounds",
                first,
                (phase, state) -> first.lower(phase, state) - (reference.minimizes() ? margin.of(phase, state) : 0),
                (phase, state) -> first.upper(phase, state) + (reference.minimizes() ? 0 : margin.of(phase, state)),
                (phase, state) -> 0);
        if (Verifier.firstFailure(built, criterion, claim).isEmpty()) {
            requireTrue(claim);
        }
    }
}
