package dev.rondo.testing;

import dev.rondo.Criterion;
import dev.rondo.Limit;
import dev.rondo.LimitedSolution;
import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.ModelException;
import dev.rondo.RandomPolicy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.Status;
import dev.rondo.Time;
import dev.rondo.TradeOff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Up to three limits, and a trade-off, under any criterion and with any features, against a {@link LimitReference}. */
final class SeveralLimitsChecks extends FeatureCase {
    /** The reference rounds, by far less than this share. */
    private static final double SLACK = 1e-7;

    private final Criterion asked;
    private final Model built;
    private final LimitReference reference;
    private final int sign;
    private final int[] sides;
    private final double[] amounts;
    private final boolean stopsEarly;
    private final Solver searcher;

    SeveralLimitsChecks(long seed, Time time, Set<FeatureModel.Part> parts, Criterion.Kind kind, int count) {
        super(seed, time, parts, kind, false);
        boolean least = kind == Criterion.Kind.REACH && random.nextInt(4) == 0;
        double[] terminal = random.ints(SIZE, -3, 4).asDoubleStream().toArray();
        Criterion plain = least ? Criterion.leastReach((phase, state) -> state == goal) : criterion;
        asked = kind == Criterion.Kind.HORIZON
                ? criterion.terminal((phase, state) -> terminal[state])
                : kind == Criterion.Kind.REACH && time == Time.STEPS && random.nextBoolean()
                        ? plain.within(1 + random.nextInt(4))
                        : plain;
        sign = least ? -1 : sign();
        sides = random.ints(count, 0, 4).map(k -> k == 0 ? -1 : 1).toArray();
        double[][] tables = new double[sides.length][];
        Arrays.setAll(
                tables,
                i -> random.ints(2 * SIZE, -1, 5)
                        .mapToDouble(k -> Math.max(0, k))
                        .toArray());
        Model measured = build(model);
        for (int i = 0; i < sides.length; i++) {
            double[] table = tables[i];
            measured = Measures.add(measured, "m" + i, (phase, state, action) -> table[2 * state + action]);
        }
        built = measured;
        reference = new LimitReference(model, asked, goal, sign, terminal, tables);
        double[] centre = reference.of(coin());
        amounts = IntStream.range(0, sides.length)
                .mapToDouble(i -> random.nextInt(12) == 0
                        ? 0
                        : centre == null || centre[1 + i] > 1e9
                                ? random.nextInt(1, 9)
                                : centre[1 + i] * (1 + sides[i] * random.nextDouble(-0.1, 0.2)))
                .toArray();
        stopsEarly = random.nextInt(6) == 0;
        Solver close = Solver.of(asked).tolerance(1e-5);
        searcher = stopsEarly ? close.maxCycles(random.nextInt(1, 6)) : close;
    }

    private Limit limit(int i) {
        return sides[i] > 0 ? Limit.atMost("m" + i, amounts[i]) : Limit.atLeast("m" + i, amounts[i]);
    }

    /** Returns the best reward within some of the limits, each loosened by a share. */
    private double best(List<Integer> among, double share) {
        return reference.best(among.stream()
                .map(i -> new LimitReference.Bound(i, sides[i], amounts[i] + sides[i] * share * (1 + amounts[i])))
                .toList());
    }

    /** Whether the best may take one toss of a coin, or a cycle that no sure policy can afford. */
    private boolean mayStall() {
        return stopsEarly
                || reference.hasCycles()
                || asked.kind() == Criterion.Kind.AVERAGE
                || (asked.kind() == Criterion.Kind.REACH && asked.steps() == 0);
    }

    void checkLimits() {
        List<Integer> all = IntStream.range(0, sides.length).boxed().toList();
        Limit limits = all.stream().map(this::limit).reduce(Limit::and).orElseThrow();
        LimitedSolution found;
        try {
            found = searcher.solveWithin(built, limits);
        } catch (ModelException refused) {
            checkRefusal(refused, all);
            return;
        }
        String said = limits + " gave " + found;
        double lower = sign > 0 ? found.lower() : -found.upper();
        double upper = sign > 0 ? found.upper() : -found.lower();
        require(isAtMost(best(all, -1e-10), upper), () -> said + ", and the best is " + best(all, 0));
        double[] own = reference.of(found);
        require(
                own == null ? lower == Double.NEGATIVE_INFINITY : isAtMost(lower, own[0]) && isAtMost(own[0], upper),
                () -> said + ", whose policy has " + Arrays.toString(own));
        for (int i : all) {
            require(
                    sides[i] > 0 ? found.measureUpper(i) <= amounts[i] : found.measureLower(i) >= amounts[i],
                    () -> said + ", which breaks limit " + i);
            require(
                    own == null
                            || (isAtMost(Math.min(1e30, found.measureLower(i)), own[1 + i])
                                    && isAtMost(own[1 + i], found.measureUpper(i))),
                    () -> said + ", whose policy has " + Arrays.toString(own));
        }
        require(
                found.status() == Status.CONVERGED
                        ? !(upper - lower > 1e-5)
                        : mayStall()
                                || upper - lower < SLACK * Math.abs(upper)
                                || best(all, -SLACK) == Double.NEGATIVE_INFINITY,
                () -> said + ", though the best is " + best(all, 0));
        if (found.hasSure() && own != null && !stopsEarly) {
            checkSure(found.sure(), upper);
        }
        require(found.hasSure() || sides.length > 1, () -> said + ", without a sure policy");
        if (own != null && !stopsEarly) {
            RandomPolicy.Applied drawn = found.applyTo(built, asked);
            Solution earned = Solver.of(drawn.criterion()).solve(drawn.model());
            require(
                    isAtMost(earned.lower(0, 0), sign * own[0]) && isAtMost(sign * own[0], earned.upper(0, 0)),
                    () -> said + ", whose policy is evaluated as " + earned.value(0, 0));
        }
    }

    private void checkSure(Solution sure, double upper) {
        double[] own = reference.of((index, state, action) -> sure.action(index, state) == action ? 1 : 0);
        for (int i = 0; own != null && i < sides.length; i++) {
            require(
                    isAtMost(sides[i] * Math.min(1e30, own[1 + i]), sides[i] * amounts[i]),
                    () -> "the sure policy breaks a limit");
        }
        require(
                own == null
                        || (isAtMost(own[0], upper)
                                && isAtMost(sure.lower(0, 0), sign * own[0])
                                && isAtMost(sign * own[0], sure.upper(0, 0))),
                () -> "the sure policy has " + Arrays.toString(own) + ", not " + sure.value(0, 0));
    }

    private void checkRefusal(ModelException refused, List<Integer> all) {
        String message = refused.getMessage();
        List<Integer> named =
                all.stream().filter(i -> message.contains(limit(i).toString())).toList();
        if (!message.contains("no policy") && !reference.hasCycles()) {
            throw refused;
        } else if (named.isEmpty()) {
            require(best(named, 0) == Double.NEGATIVE_INFINITY || reference.hasCycles(), () -> message);
        } else if (message.contains("could be proven")) {
            require(mayStall() || best(all, -SLACK) == Double.NEGATIVE_INFINITY, () -> message);
        } else {
            require(best(named, -1e-10) == Double.NEGATIVE_INFINITY, () -> message + ", which is false");
            for (int dropped : named) {
                List<Integer> rest = named.stream().filter(i -> i != dropped).toList();
                require(
                        rest.isEmpty()
                                || stopsEarly
                                || reference.hasCycles()
                                || best(rest, SLACK) > Double.NEGATIVE_INFINITY,
                        () -> message + ", but limit " + dropped + " has no part in that");
            }
        }
    }

    void checkTradeOff() {
        TradeOff curve;
        try {
            curve = searcher.tradeOff(built, "m0", 0, 0);
        } catch (ModelException refused) {
            if (!refused.getMessage().contains("no policy") && !reference.hasCycles()) {
                throw refused;
            }
            require(
                    stopsEarly || reference.hasCycles() || best(List.of(), 0) == Double.NEGATIVE_INFINITY,
                    refused::getMessage);
            return;
        }
        List<TradeOff.Corner> corners = curve.corners();
        require(
                curve.status() == Status.CONVERGED || stopsEarly || reference.hasCycles() || curve.gap() < 1e-3,
                () -> "the curve is " + curve + corners);
        for (int i = 0; i < corners.size(); i++) {
            TradeOff.Corner one = corners.get(i);
            TradeOff.Corner next = corners.get(Math.min(i + 1, corners.size() - 1));
            double width = SLACK * (1 + Math.abs(one.measure()));
            require(
                    isAtMost(
                            sign > 0 ? one.lower() : -one.upper(),
                            between(one.measureLower() - width, one.measureUpper() + width)),
                    () -> "no policy reaches " + one);
            double middle = one.measure() / 2 + next.measure() / 2;
            double line = (sign > 0 ? one.lower() + next.lower() : -one.upper() - next.upper()) / 2;
            require(isAtMost(between(middle, middle), line + curve.gap()), () -> "a policy beats the line from " + one);
        }
        if (curve.status() == Status.CONVERGED && !reference.hasCycles()) {
            double first = corners.get(0).measure();
            double last = corners.get(corners.size() - 1).measure();
            require(
                    Math.max(between(-1, first - 1e-5 * (1 + first)), between(last + 1e-5 * (1 + last), 1e9))
                            == Double.NEGATIVE_INFINITY,
                    () -> "the curve goes on beyond " + corners);
        }
    }

    private double between(double least, double most) {
        List<LimitReference.Bound> bounds = new ArrayList<>(List.of(new LimitReference.Bound(0, -1, least)));
        if (most < 1e9) {
            bounds.add(new LimitReference.Bound(0, 1, most));
        }
        return reference.best(bounds);
    }

    private static boolean isAtMost(double one, double other) {
        return one <= other || one - other <= SLACK * (1 + Math.min(Math.abs(one), Math.abs(other)));
    }
}
