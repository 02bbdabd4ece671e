package dev.rondo.testing;

import dev.rondo.Change;
import dev.rondo.Criterion;
import dev.rondo.Estimate;
import dev.rondo.Limit;
import dev.rondo.LimitedSolution;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.Policy;
import dev.rondo.PreparedSolver;
import dev.rondo.RandomPolicy;
import dev.rondo.SamplePath;
import dev.rondo.Simulation;
import dev.rondo.Solution;
import dev.rondo.Stage;
import dev.rondo.Status;
import dev.rondo.Time;
import dev.rondo.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks a case each question, and compares the answer with its reference. */
final class FeatureChecks extends FeatureCase {
    /** What is asked. */
    enum Question {
        BEST,
        GIVEN_POLICY,
        RANDOM_POLICY,
        LIMIT,
        BIAS,
        ACTION_VALUES,
        VERIFY,
        CHANGE,
        SIMULATION,
        SEVERAL_LIMITS,
        TRADE_OFF
    }

    private static final int RUNS = 3000;
    private static final Policy DRAW = (phase, state) -> 0;

    private final long seed;

    FeatureChecks(long seed, Time time, Set<FeatureModel.Part> parts, Criterion.Kind kind, boolean spread) {
        super(seed, time, parts, kind, spread);
        this.seed = seed;
    }

    /** Checks any question about any features that go together. */
    static void checkAny(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Time time = Time.values()[random.nextInt(3)];
        Criterion.Kind kind = Criterion.Kind.values()[random.nextInt(5)];
        kind = kind == Criterion.Kind.HORIZON && time != Time.STEPS ? Criterion.Kind.AVERAGE : kind;
        Set<FeatureModel.Part> parts = EnumSet.noneOf(FeatureModel.Part.class);
        Arrays.stream(FeatureModel.Part.values())
                .filter(part -> random.nextInt(part == FeatureModel.Part.DEAD_END ? 4 : 2) == 0)
                .forEach(parts::add);
        if (time == Time.DURATIONS && kind == Criterion.Kind.DISCOUNTED) {
            parts.remove(FeatureModel.Part.STAGE_REWARDS);
        }
        boolean spreads = !parts.contains(FeatureModel.Part.DEAD_END)
                && kind != Criterion.Kind.TOTAL
                && kind != Criterion.Kind.REACH;
        FeatureChecks checks = new FeatureChecks(seed, time, parts, kind, false);
        for (Question question : Question.values()) {
            // A simulation is right only by chance, and so is left to fixed seeds.
            if (question != Question.SIMULATION && (question != Question.BIAS || kind == Criterion.Kind.AVERAGE)) {
                checks.check(question);
            }
            if (spreads
                    && (question == Question.BEST
                            || question == Question.GIVEN_POLICY
                            || question == Question.CHANGE)) {
                new FeatureChecks(seed, time, parts, kind, true).check(question);
            }
        }
    }

    void check(Question question) {
        Model built = build(model);
        switch (question) {
            case BEST -> {
                requireEnclosed(solver.solve(built), optimum(), "the optimum");
                if (!spread) {
                    requireEnclosed(solver.solve(replayed(built)), optimum(), "the optimum, multiplied out,");
                }
            }
            case GIVEN_POLICY ->
                requireEnclosed(solver.evaluate(built, given()), values(model.flat(), actions), "a policy's value");
            case RANDOM_POLICY -> checkRandomPolicy(coin().applyTo(built));
            case LIMIT -> {
                if (criterion.steps() > 0 || criterion.kind() == Criterion.Kind.REACH) {
                    limited(1).checkLimits();
                } else {
                    checkLimit(built);
                }
            }
            case SEVERAL_LIMITS -> limited(2 + random.nextInt(2)).checkLimits();
            case TRADE_OFF -> limited(1).checkTradeOff();
            case BIAS -> checkBias(built);
            case ACTION_VALUES -> checkActions(solver.solve(built));
            case VERIFY -> checkVerifier(built, solver.solve(built), optimum());
            case CHANGE -> checkChange(built);
            case SIMULATION -> checkSimulation(coin().applyTo(built));
        }
    }

    private SeveralLimitsChecks limited(int measures) {
        return new SeveralLimitsChecks(seed, model.time(), parts, criterion.kind(), measures);
    }

    /** Returns the rows as a writer reads them. */
    private static Model replayed(Model built) {
        Model.Builder builder =
                Model.builder().time(built.time()).allowDeadEnds().phase(SIZE, built.decisions(0));
        return (built.minimizes() ? builder.minimize() : builder).build();
    }

    private void checkRandomPolicy(Model drawn) {
        TimedModel mixed = model.mixed(coin());
        Rational[] values = values(mixed, null);
        Solution earned = solver.solve(drawn);
        requireEnclosed(earned, values, "a random policy's value");
        requireEnclosed(solver.solve(replayed(drawn)), values, "a random policy's value, multiplied out,");
        requireEnclosed(
                solver.solve(((RandomPolicy) (phase, state, action) -> 1).applyTo(drawn)),
                values,
                "the value of two draws");
        checkVerifier(drawn, earned, values);
        if (goal < 0) {
            requireEnclosed(
                    solver.measure(drawn, DRAW, "amount"),
                    values(mixed.measured(false), null),
                    1,
                    "a random policy's measure");
            TimedModel richer = model.of(mixed.choices().stream()
                    .map(all -> all.stream()
                            .map(one -> new TimedModel.Choice(
                                    one.reward() + 3, 0, one.targets(), one.weights(), one.durations()))
                            .toList())
                    .toList());
            Model paid = drawn.withRewards((phase, state, action) -> 3);
            requireEnclosed(solver.solve(paid), values(richer, null), "the value of a draw that earns");
            checkVerifier(paid, solver.solve(paid), values(richer, null));
        }
    }

    /** An action is worth what a further state is, whose only choice it is. */
    private void checkActions(Solution best) {
        List<List<TimedModel.Choice>> rows = model.flat().choices();
        int state = random.nextInt(2);
        int action = random.nextInt(2);
        Rational worth = values(
                model.of(Stream.concat(
                                rows.stream(), Stream.of(List.of(rows.get(state).get(action))))
                        .toList()),
                null)[SIZE];
        double lower = best.actionLower(0, state, action);
        double upper = best.actionUpper(0, state, action);
        requireEnclosed(worth, sign(), lower, upper, "the worth of action " + action + " in state " + state);
        require(
                worth == null || upper - lower < 1e-3,
                () -> "an action's bounds " + lower + " and " + upper + " are far apart");
        if (criterion.kind() != Criterion.Kind.AVERAGE) {
            Rational own = optimum()[state];
            double loss = worth == null
                    ? (own == null ? 0 : Double.POSITIVE_INFINITY)
                    : own.minus(worth).toDouble();
            boolean kept = Arrays.stream(best.nearOptimalActions(0, state, 0)).anyMatch(near -> near == action);

            require(
                    loss > 1e-9 ? !kept || loss < 1e-2 : kept,
                    () -> "an action that loses " + loss + (kept ? " was kept" : " was dropped"));
        } else if (worth != null
                && best.status() == Status.CONVERGED
                && best.action(0, state) == action
                && best.lower(0, 0) == best.lower(0, 1)
                && best.lower(0, 2) == best.lower(0, 1)) {
            double relative = best.actionRelativeValue(0, state, action);
            require(
                    Math.abs(relative - best.relativeValue(0, state)) < 0.1
                            || IntStream.range(0, SIZE).anyMatch(other -> best.lower(0, other) != best.lower(0, 0)),
                    () -> "the best action's relative value is " + relative);
        }
    }

    /** The true claim passes, and none whose bounds in one state lie just beside the truth. */
    private void checkVerifier(Model built, Solution honest, Rational[] values) {
        Verifier.firstFailure(built, criterion, honest).ifPresent(failure -> require(false, failure::message));
        Verifier.firstFailureOfPolicy(built, criterion, honest).ifPresent(failure -> require(false, failure::message));
        for (int forgedState = 0; forgedState < SIZE; forgedState++) {
            int at = forgedState;
            double truth = values[at] == null ? 0 : sign() * values[at].toDouble();
            for (double forged : new double[] {
                truth + 1e-13 * Math.abs(truth) + 1e-200,
                truth - 1e-13 * Math.abs(truth) - 1e-200,
                values[at] == null ? 1 : sign() * Double.NEGATIVE_INFINITY
            }) {
                Claim claim = new Claim(
                        "forged",
                        honest,
                        (index, state) -> index == 0 && state == at ? forged : honest.lower(index, state),
                        (index, state) -> index == 0 && state == at ? forged : honest.upper(index, state),
                        honest::relativeValue);
                require(
                        Verifier.firstFailure(built, criterion, claim).isPresent(),
                        () -> "the false value " + forged + " was accepted in state " + at);
            }
        }
    }

    /** A prepared solver turns to other decisions, and then to another stage. */
    private void checkChange(Model built) {
        FeatureModel fresh = FeatureModel.of(random, model.time(), parts, criterion.kind() == Criterion.Kind.TOTAL);
        boolean follows = random.nextBoolean();
        int[] first = follows ? new int[SIZE] : null;
        PreparedSolver prepared = follows ? solver.prepare(built, DRAW) : solver.prepare(built);
        Solution before = prepared.solve();
        FeatureModel changed = new FeatureModel(model.time(), model.costs(), fresh.choices(), model.lumps());
        Stage stage = changed.stage();
        prepared.change(
                model.lumps().length == 0
                        ? Change.phase(0, changed.decisions())
                        : Change.phase(0, changed.decisions(), stage));
        requireEnclosed(
                (before.byStep() ? prepared : prepared.startFrom(before)).solve(),
                values(changed.flat(), first),
                "the value after a change");
        if (model.lumps().length > 0) {
            FeatureModel restaged = new FeatureModel(model.time(), model.costs(), fresh.choices(), fresh.lumps());
            requireEnclosed(
                    prepared.change(Change.stage(stage, restaged.stage())).solve(),
                    values(restaged.flat(), first),
                    "the value after a new stage");
        }
    }

    /** The best within a limit lies on the upper hull of what the sure policies earn and use. */
    private void checkLimit(Model built) {
        TimedModel rows = model.flat();
        List<double[]> points = new ArrayList<>();
        for (int bits = 0; bits < 1 << SIZE; bits++) {
            int all = bits;
            int[] policy =
                    IntStream.range(0, SIZE).map(state -> all >> state & 1).toArray();
            if (IntStream.range(0, SIZE)
                    .anyMatch(state ->
                            policy[state] > 0 && rows.choices().get(state).size() < 2)) {
                continue;
            }
            Rational reward = values(rows, policy)[0];
            if (reward != null) {
                points.add(new double[] {values(rows.measured(false), policy)[0].toDouble(), reward.toDouble()});
            }
        }
        DoubleSummaryStatistics uses =
                points.stream().mapToDouble(point -> point[0]).summaryStatistics();
        double most =
                points.isEmpty() ? 1 : uses.getMin() + 0.01 + random.nextDouble() * (uses.getMax() - uses.getMin());
        LimitedSolution found;
        try {
            found = solver.relativeTolerance(1e-5).solveWithin(built, Limit.atMost("amount", most));
        } catch (ModelException refused) {
            if (points.isEmpty() && refused.getMessage().contains("no policy")) {
                return;
            }
            throw refused;
        }
        double best = points.stream()
                .flatMapToDouble(under -> points.stream()
                        .filter(over -> under[0] <= most)
                        .mapToDouble(over -> over[0] <= most
                                ? over[1]
                                : under[1] + (over[1] - under[1]) * (most - under[0]) / (over[0] - under[0])))
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        double slack = 1e-9 * (1 + Math.abs(best));
        require(
                found.lower() - slack <= sign() * best && sign() * best <= found.upper() + slack
                        || (points.isEmpty() && Double.isInfinite(found.lower())),
                () -> "the best within a limit is " + sign() * best + ", not " + found);
        require(found.measureUpper() <= most, () -> "the limit is not kept");
        // Under the average, the best may take one toss of a coin.
        require(
                found.status() == Status.CONVERGED
                        || criterion.kind() == Criterion.Kind.AVERAGE
                        || points.isEmpty()
                        || found.upper() - found.lower() < 1e-6,
                () -> "the search did not finish: " + found);
    }

    /** The bias solves the policy's equations, and its long-run average is 0. */
    private void checkBias(Model built) {
        TimedModel rows = model.flat();
        Rational[] gains = values(rows, actions);
        double[] bias = Arrays.stream(solver.tolerance(1e-7).bias(built, given())[0])
                .map(value -> sign() * value)
                .toArray();
        List<List<TimedModel.Choice>> earningIt = new ArrayList<>();
        for (int state = 0; state < SIZE; state++) {
            int at = state;
            require(
                    (gains[at] == null) == (bias[at] == Double.NEGATIVE_INFINITY),
                    () -> "the bias of state " + at + " is " + bias[at]);
            if (gains[at] == null) {
                earningIt.add(List.of());
                continue;
            }
            TimedModel.Choice choice = rows.choices().get(at).get(actions[at]);
            double time = model.time() == Time.RATES ? 1 : weighted(choice, k -> choice.durations()[k]);
            double residual = sign() * choice.reward()
                    - gains[at].toDouble() * time
                    + weighted(choice, k -> bias[choice.targets()[k]] - bias[at]);
            require(Math.abs(residual) < 1e-4, () -> "the bias leaves " + residual + " in state " + at);
            earningIt.add(List.of(
                    new TimedModel.Choice(bias[at] * time, 0, choice.targets(), choice.weights(), choice.durations())));
        }
        double size = 1
                + Arrays.stream(bias)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
        for (Rational mean : values(model.of(earningIt), null)) {
            require(
                    mean == null || Math.abs(mean.toDouble()) < 1e-5 * size,
                    () -> "the bias has the long-run average " + mean.toDouble());
        }
    }

    private static double weighted(TimedModel.Choice choice, IntToDoubleFunction amounts) {
        return IntStream.range(0, choice.targets().length)
                .mapToDouble(k -> choice.weights()[k] * amounts.applyAsDouble(k))
                .sum();
    }

    /** Estimates run on equal steps, and paths on the model's own transitions. */
    private void checkSimulation(Model drawn) {
        Rational value = values(model.mixed(coin()), null)[0];
        Simulation simulation = Simulation.of(drawn, DRAW, 0, 0).steps(200);
        Estimate estimate = simulation.estimate(criterion, RUNS / 10, 1);
        double truth = sign() * (value == null ? Double.NEGATIVE_INFINITY : value.toDouble());
        double width = estimate.upper() - estimate.lower();
        require(
                estimate.mean() == truth || (estimate.lower() - width <= truth && truth <= estimate.upper() + width),
                () -> "the runs give " + estimate + " for " + truth);
        List<SamplePath> paths = criterion.kind() == Criterion.Kind.DISCOUNTED && value != null
                ? simulation.paths(criterion, RUNS, 100, 1)
                : List.of();
        if (!paths.isEmpty() && paths.stream().allMatch(path -> path.time(path.steps()) > 15)) {
            // No state is worth more than 10,000, which bounds what the paths leave out.
            double[] totals = paths.stream().mapToDouble(SamplePath::total).toArray();
            double mean = Arrays.stream(totals).average().orElseThrow();
            double error = Math.sqrt(Arrays.stream(totals)
                            .map(total -> (total - mean) * (total - mean))
                            .sum())
                    / RUNS;
            double rest = paths.stream()
                            .mapToDouble(path -> Math.pow(criterion.discount(), path.time(path.steps())))
                            .average()
                            .orElseThrow()
                    * 1e4;
            require(
                    Math.abs(mean - truth) <= 5 * error + rest + 1e-9,
                    () -> "the paths give " + mean + " for " + truth);
        }
    }
}
