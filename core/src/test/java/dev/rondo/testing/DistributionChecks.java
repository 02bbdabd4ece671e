package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Distribution;
import dev.rondo.Forecast;
import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.StateSet;
import dev.rondo.Time;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What must hold of every forecast. A failure is an {@link AssertionError}. */
public final class DistributionChecks {
    private static final int MOST_STEPS = 5;
    private static final double[] TIMES = {0, 1e-9, 0.01, 0.7, 3};

    private final SplittableRandom random;

    private DistributionChecks(Trial trial) {
        random = new SplittableRandom(trial.random().nextLong() + Double.doubleToLongBits(trial.scale()));
    }

    /**
     * Follows a random policy from a random start. A tiny model is checked in rational arithmetic, and a large one
     * against the bounds of a horizon. A model of the trial's seed with rates, durations or dead ends is checked
     * against dense algebra.
     */
    public static void check(Trial trial) {
        DistributionChecks checks = new DistributionChecks(trial);
        if (Truth.isTiny(trial.model())) {
            checks.checkExactly(trial.model());
        } else {
            checks.checkAgainstAHorizon(trial.model());
        }
        checks.checkDensely();
    }

    private static void requireNear(double expected, double found, double allowed, String what) {
        if (!(Math.abs(expected - found) <= allowed + 1e-290)) {
            throw new AssertionError("the forecast's " + what + " is " + found + ", not " + expected);
        }
    }

    private static void requireNear(Rational expected, double found, String what) {
        requireNear(expected.toDouble(), found, 1e-12 * expected.toDouble(), what);
    }

    private double[] shares(int count) {
        double[] weights = random.ints(count, 0, 3).asDoubleStream().toArray();
        weights[random.nextInt(count)]++;
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    private StateSet someStates() {
        long members = random.nextLong() & random.nextLong();
        return (phase, state) -> (members >>> (7 * phase + state) & 1) == 1;
    }

    private Policy somePolicy(TestModel model, Model built, Criterion horizon) {
        boolean byStep = random.nextBoolean();
        int salt = random.nextInt();
        return new Policy() {
            @Override
            public int action(int index, int state) {
                int phase = byStep ? horizon.phaseAt(built, index) : index;
                return new SplittableRandom(salt + 1_000_003L * index + state).nextInt(model.actions(phase, state));
            }

            @Override
            public boolean byStep() {
                return byStep;
            }
        };
    }

    private static Rational[] zeros(int count) {
        return IntStream.range(0, count).mapToObj(state -> Rational.ZERO).toArray(Rational[]::new);
    }

    /** Follows every way through the layers from a node, into {@code next}, and returns what they earn. */
    private static Rational follow(Row[][][] layers, int layer, Row row, Rational chance, Rational[] next) {
        Rational earned = chance.times(Rational.of(row.reward()));
        Rational whole = row.leaks()
                ? Rational.ONE
                : Arrays.stream(row.probabilities()).mapToObj(Rational::of).reduce(Rational.ZERO, Rational::plus);
        for (int k = 0; k < row.targets().length; k++) {
            int target = row.targets()[k];
            Rational moved = row.discounts()[k] == 0
                    ? Rational.ZERO
                    : chance.times(Rational.of(row.probabilities()[k])).over(whole);
            if (layer + 1 == layers.length) {
                next[target] = next[target].plus(moved);
            } else {
                earned = earned.plus(follow(layers, layer + 1, layers[layer + 1][target][0], moved, next));
            }
        }
        return earned;
    }

    private void checkExactly(TestModel model) {
        Model built = model.build();
        int first = random.nextInt(model.phases());
        int steps = 1 + random.nextInt(MOST_STEPS);
        StateSet goal = random.nextBoolean() ? someStates() : (phase, state) -> false;
        StateSet avoided = random.nextInt(3) == 0 ? someStates() : (phase, state) -> false;
        Criterion horizon =
                Criterion.reach(goal).avoiding(avoided).within(steps).startPhase(first);
        Policy policy = somePolicy(model, built, horizon);
        double[] start = shares(model.states(first));
        double largest =
                model.allRows().mapToDouble(row -> Math.abs(row.reward())).max().orElseThrow();
        Distribution found = Forecast.of(built, policy, first, (phase, state) -> start[state])
                .under(horizon)
                .atStep(0);
        Rational[] mass = Arrays.stream(start).mapToObj(Rational::of).toArray(Rational[]::new);
        Rational[][] visits = IntStream.range(0, model.phases())
                .mapToObj(phase -> zeros(model.states(phase)))
                .toArray(Rational[][]::new);
        Rational reached = Rational.ZERO;
        Rational missed = Rational.ZERO;
        for (int step = 0; step <= steps; step++) {
            int phase = horizon.phaseAt(built, step);
            requireNear(phase, found.phase(), 0, "phase");
            Rational[] next = zeros(model.states(horizon.phaseAt(built, step + 1)));
            Rational arrived = Rational.ZERO;
            Rational earned = Rational.ZERO;
            Rational ended = Rational.ONE;
            for (int state = 0; state < mass.length; state++) {
                visits[phase][state] = visits[phase][state].plus(mass[state]);
                ended = ended.minus(mass[state]);
                requireNear(mass[state], found.probability(state), "probability at step " + step);
                requireNear(visits[phase][state], found.visits(phase, state), "visits");
                if (goal.contains(phase, state)) {
                    arrived = arrived.plus(mass[state]);
                } else if (avoided.contains(phase, state)) {
                    missed = missed.plus(mass[state]);
                } else if (step < steps) {
                    Row row = model.rows()[phase][0][state][policy.action(policy.byStep() ? step : phase, state)];
                    earned = earned.plus(follow(model.rows()[phase], 0, row, mass[state], next));
                }
            }
            reached = reached.plus(arrived);
            requireNear(arrived, found.firstReached(), "chance of arriving");
            requireNear(reached, found.reached(), "chance of having arrived");
            requireNear(missed, found.avoided(), "chance of a state to avoid");
            requireNear(ended.toDouble(), found.ended(), 1e-12, "chance of having ended");
            if (step < steps) {
                requireNear(earned.toDouble(), found.reward(), 1e-12 * largest, "mean reward");
                found.advance();
            }
            mass = next;
        }
    }

    /** A sweep backwards, in the solver's layouts, must give the same expectation as the steps forwards. */
    private void checkAgainstAHorizon(TestModel given) {
        TestModel model = given.mapRows((row, place) -> new Row(
                row.reward(),
                row.targets(),
                row.probabilities(),
                Arrays.stream(row.discounts()).map(Math::ceil).toArray()));
        Model built = random.nextBoolean() ? model.buildInBulk() : model.build();
        int first = random.nextInt(model.phases());
        int state = random.nextInt(model.states(first));
        double largest =
                model.allRows().mapToDouble(row -> Math.abs(row.reward())).max().orElseThrow();
        double[] terminal = random.doubles(101, -1, 1).map(x -> x * largest).toArray();
        Criterion horizon = Criterion.horizon(1 + random.nextInt(MOST_STEPS))
                .startPhase(first)
                .terminal((phase, last) -> terminal[last % terminal.length]);
        Policy policy = somePolicy(model, built, horizon);
        Distribution found =
                Forecast.of(built, policy, first, state).under(horizon).atStep(horizon.steps());
        double[] mass = found.probabilities();
        double worth = IntStream.range(0, mass.length)
                .mapToDouble(last -> mass[last] * terminal[last % terminal.length])
                .sum();
        Solution proven = Solver.of(horizon).threads(1).evaluate(built, policy);
        requireNear(proven.value(0, state), found.totalReward() + worth, proven.gap() + 1e-11 * largest, "value");
        requireNear(1, Arrays.stream(mass).sum() + found.ended(), 1e-12, "sum of probabilities");
    }

    /** A random policy's chain: its probabilities or its generator, and by state its reward, measure and duration. */
    private record Chain(DMatrixRMaj moves, double[][] amounts) {
        static Chain of(TimedModel model, double[][] chances, int goal) {
            DMatrixRMaj moves = new DMatrixRMaj(model.states(), model.states());
            double[][] amounts = new double[3][model.states()];
            for (int state = 0; state < model.states(); state++) {
                List<TimedModel.Choice> choices =
                        state == goal ? List.of() : model.choices().get(state);
                for (int action = 0; action < choices.size(); action++) {
                    TimedModel.Choice choice = choices.get(action);
                    amounts[0][state] += chances[state][action] * choice.reward();
                    amounts[1][state] += chances[state][action] * choice.amount();
                    for (int k = 0; k < choice.targets().length; k++) {
                        double weight = chances[state][action] * choice.weights()[k];
                        moves.add(state, model.target(state, choice, k), weight);
                        moves.add(state, state, model.time() == Time.RATES ? -weight : 0);
                        amounts[2][state] += weight * choice.durations()[k];
                    }
                }
            }
            return new Chain(moves, amounts);
        }

        /** Returns exp(Qt) and its integral, which are blocks of one exponential (Van Loan 1978), by scaling and squaring. */
        DMatrixRMaj[] over(double time) {
            int size = moves.numRows;
            int squarings = Math.max(0, Math.getExponent((2 * CommonOps_DDRM.elementMaxAbs(moves) + 1) * time) + 3);
            DMatrixRMaj joined = new DMatrixRMaj(2 * size, 2 * size);
            CommonOps_DDRM.insert(moves, joined, 0, 0);
            CommonOps_DDRM.insert(CommonOps_DDRM.identity(size), joined, 0, size);
            DMatrixRMaj term = CommonOps_DDRM.identity(2 * size);
            DMatrixRMaj sum = term.copy();
            for (int k = 1; k <= 16; k++) {
                term = CommonOps_DDRM.mult(Math.scalb(time, -squarings) / k, term, joined, null);
                CommonOps_DDRM.addEquals(sum, term);
            }
            for (int i = 0; i < squarings; i++) {
                sum = CommonOps_DDRM.mult(sum, sum, null);
            }
            return new DMatrixRMaj[] {
                CommonOps_DDRM.extract(sum, 0, size, 0, size), CommonOps_DDRM.extract(sum, 0, size, size, 2 * size)
            };
        }
    }

    private static double[] times(double[] row, DMatrixRMaj matrix) {
        return CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, row.length, row), matrix, null).data;
    }

    private static double dot(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] * other[i])
                .sum();
    }

    private void checkDensely() {
        Time time = Time.values()[random.nextInt(Time.values().length)];
        TimedModel model = TimedModel.of(random, time, false);
        int size = model.size();
        int goal = random.nextInt(2 * model.states());
        int steps = 1 + random.nextInt(MOST_STEPS);
        double span = TIMES[random.nextInt(TIMES.length)];
        double[][] chances = model.choices().stream()
                .map(choices -> shares(Math.max(1, choices.size())))
                .toArray(double[][]::new);
        RandomPolicy policy = (phase, state, action) -> chances[phase * size + state][action];
        double[] mass = Arrays.copyOf(shares(size), model.states());
        double[] start = mass;
        Model built = policy.applyTo(model.build());
        Forecast forecast = Forecast.of(built, (phase, state) -> 0, 0, (phase, state) -> start[state])
                .under(Criterion.reach((phase, state) -> phase * size + state == goal));
        Distribution found = (time == Time.RATES ? forecast.over(span, steps) : forecast).atStep(steps);

        Chain chain = Chain.of(model, chances, goal);
        DMatrixRMaj[] step = time == Time.RATES
                ? chain.over(span / steps)
                : new DMatrixRMaj[] {chain.moves, CommonOps_DDRM.identity(model.states())};
        double[] before = new double[model.states()];
        for (int i = 0; i < steps; i++) {
            double[] spent = times(mass, step[1]);
            Arrays.setAll(before, state -> before[state] + spent[state]);
            mass = times(mass, step[0]);
        }
        double deadEnd = 0;
        for (int state = 0; state < model.states(); state++) {
            double entered = time == Time.RATES ? mass[state] : before[state] + mass[state];
            double probability = state / size == found.phase() ? found.probability(state % size) : 0;
            requireNear(mass[state], probability, 1e-9, "probability under " + time);
            requireNear(
                    time == Time.RATES ? before[state] : entered,
                    found.visits(state / size, state % size),
                    1e-9,
                    "visits");
            requireNear(state == goal ? entered : 0, state == goal ? found.reached() : 0, 1e-9, "chance of the goal");
            deadEnd += state != goal && model.choices().get(state).isEmpty() ? entered : 0;
        }
        String measure = Measures.of(built).get(0);
        requireNear(deadEnd, found.deadEnd(), 1e-9, "chance of a dead end");
        requireNear(1 - Arrays.stream(mass).sum(), found.ended(), 1e-9, "chance of having ended");
        requireNear(dot(mass, chain.amounts[0]), found.reward(), 1e-8, "mean reward");
        requireNear(dot(mass, chain.amounts[1]), found.measure(measure), 1e-8, "mean measure");
        requireNear(dot(before, chain.amounts[0]), found.totalReward(), 1e-8, "total reward");
        requireNear(dot(before, chain.amounts[1]), found.totalMeasure(measure), 1e-8, "total measure");
        requireNear(
                time == Time.RATES ? span : time == Time.STEPS ? steps : dot(before, chain.amounts[2]),
                found.time(),
                1e-9,
                "time");
    }
}
