package dev.rondo.testing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Undiscounted totals of a process that need not end. States are numbered phase after phase, and rewards maximised. */
final class DenseTotals {
    /** Differences below this share of the numbers involved may be rounding. */
    private static final double NOISE = 1e-13;

    private static final Choice STOP = new Choice(new int[0], new double[0], 0, new Step(true, 0, 0));

    /** What multiplying the stages out would blur: whether a step can end, and its expected gains and losses apart. */
    private record Step(boolean canEnd, double gains, double losses) {}

    private record Choice(int[] targets, double[] probabilities, double reward, Step step) {
        boolean staysIn(BitSet states) {
            return Arrays.stream(targets).allMatch(states::get);
        }

        boolean canEnter(BitSet states) {
            return Arrays.stream(targets).anyMatch(states::get);
        }

        double worth(double[] values) {
            double worth = reward;
            for (int k = 0; k < targets.length; k++) {
                worth += probabilities[k] * values[targets[k]];
            }
            return worth;
        }
    }

    private final TestModel model;
    private final int sign;
    private final int size;
    private final Choice[][] choices;

    /** Takes the model's choices multiplied out, by phase, state and action. */
    DenseTotals(TestModel model, Row[][][] products) {
        this.model = model;
        sign = model.minimizes() ? -1 : 1;
        size = model.firstState(model.phases());
        choices = new Choice[size][];
        for (int phase = 0, flat = 0; phase < model.phases(); phase++) {
            int shift = model.firstState((phase + 1) % model.phases());
            Step[][] steps = steps(model.rows()[phase], 0);
            for (int state = 0; state < steps.length; state++, flat++) {
                choices[flat] = new Choice[steps[state].length];
                for (int action = 0; action < steps[state].length; action++) {
                    choices[flat][action] = choice(products[phase][state][action], shift, steps[state][action]);
                }
            }
        }
    }

    private Choice choice(Row row, int shift, Step step) {
        int[] kept = IntStream.range(0, row.targets().length)
                .filter(k -> row.probabilities()[k] > 0)
                .toArray();
        return new Choice(
                Arrays.stream(kept).map(k -> shift + row.targets()[k]).toArray(),
                Arrays.stream(kept).mapToDouble(k -> row.probabilities()[k]).toArray(),
                sign * row.reward(),
                step);
    }

    private Step[][] steps(Row[][][] layers, int layer) {
        Step[][] later = layer + 1 < layers.length ? steps(layers, layer + 1) : new Step[0][];
        return Arrays.stream(layers[layer])
                .map(rows -> Arrays.stream(rows).map(row -> step(row, later)).toArray(Step[]::new))
                .toArray(Step[][]::new);
    }

    private Step step(Row row, Step[][] later) {
        boolean canEnd = row.leaks();
        double gains = Math.max(0, sign * row.reward());
        double losses = Math.max(0, -sign * row.reward());
        for (int k = 0; k < row.targets().length; k++) {
            double weight = row.probabilities()[k] * row.discounts()[k];
            canEnd |= row.probabilities()[k] > 0 && row.discounts()[k] < 1;
            if (weight > 0 && later.length > 0) {
                Step next = later[row.targets()[k]][0];
                canEnd |= next.canEnd();
                gains += weight * next.gains();
                losses += weight * next.losses();
            }
        }
        return new Step(canEnd, gains, losses);
    }

    /** Returns whether some policy need never end. */
    boolean canGoOnForEver() {
        return !keptBy(choice -> !choice.step().canEnd()).isEmpty();
    }

    /** Returns the totals of each state's action, in the model's own sign. */
    double[] value(int[] actions) {
        return inOwnSign(value(IntStream.range(0, size)
                .mapToObj(state -> choices[state][actions[state]])
                .toArray(Choice[]::new)));
    }

    private double[] inOwnSign(double[] values) {
        return Arrays.stream(values).map(value -> sign * value + 0.0).toArray();
    }

    private double[] value(Choice[] policy) {
        BitSet[] reach = reach(Arrays.stream(policy).map(List::of).toList());
        BitSet closed = closed(policy, reach);
        double[] endless = new double[size];
        closed.stream().filter(first -> reach[first].nextSetBit(0) == first).forEach(first -> {
            double total = totalOfClass(policy, reach[first].stream().toArray());
            states(state -> reach[state].get(first)).stream().forEach(state -> endless[state] += total);
        });
        DMatrixRMaj system = CommonOps_DDRM.identity(size);
        DMatrixRMaj earned = new DMatrixRMaj(size, 1);
        for (int state = 0; state < size; state++) {
            if (Double.isNaN(endless[state])) {
                throw undefined(state, "it may gain for ever and may lose for ever");
            }
            if (!closed.get(state) && endless[state] == 0) {
                Choice choice = policy[state];
                earned.set(state, choice.reward());
                for (int k = 0; k < choice.targets().length; k++) {
                    system.add(state, choice.targets()[k], -choice.probabilities()[k]);
                }
            }
        }
        double[] values = DenseReference.solve(system, earned);
        Arrays.setAll(values, state -> closed.get(state) || endless[state] != 0 ? endless[state] : values[state]);
        return values;
    }

    /** Returns the states of the classes that a policy never leaves. */
    private BitSet closed(Choice[] policy, BitSet[] reach) {
        return states(state ->
                reach[state].stream().allMatch(other -> !policy[other].step().canEnd() && reach[other].get(state)));
    }

    /** Returns 0 for a closed class that earns nothing, and otherwise an infinity with the sign of its average. */
    private double totalOfClass(Choice[] policy, int[] members) {
        boolean gains =
                Arrays.stream(members).anyMatch(state -> policy[state].step().gains() > 0);
        boolean loses =
                Arrays.stream(members).anyMatch(state -> policy[state].step().losses() > 0);
        if (!gains || !loses) {
            return gains ? Double.POSITIVE_INFINITY : loses ? Double.NEGATIVE_INFINITY : 0;
        }
        // The balance equations, with the first replaced by the sum of the shares.
        DMatrixRMaj balance = CommonOps_DDRM.identity(members.length);
        DMatrixRMaj sums = new DMatrixRMaj(members.length, 1);
        sums.set(0, 1);
        for (int from = 0; from < members.length; from++) {
            Choice choice = policy[members[from]];
            for (int k = 0; k < choice.targets().length; k++) {
                balance.add(Arrays.binarySearch(members, choice.targets()[k]), from, -choice.probabilities()[k]);
            }
            balance.set(0, from, 1);
        }
        double[] shares = DenseReference.solve(balance, sums);
        double average = 0;
        double turnover = 0;
        for (int i = 0; i < members.length; i++) {
            Choice choice = policy[members[i]];
            average += shares[i] * choice.reward();
            turnover += shares[i] * (choice.step().gains() + choice.step().losses());
        }
        if (Math.abs(average) <= NOISE * turnover) {
            throw cancelling(members[0]);
        }
        return Math.copySign(Double.POSITIVE_INFINITY, average);
    }

    /**
     * Returns the best totals, in the model's own sign. Plain policy iteration would never take a free loop, which only
     * ties, and could not leave minus infinity. So a free loop becomes a stop, and the first policy is sure to end.
     */
    double[] optimum() {
        BitSet gaining = gainingClasses();
        BitSet free = keptBy(choice -> choice.step().gains() + choice.step().losses() == 0);
        Choice[] policy = new Choice[size];
        BitSet safe = surelyEnding(states(state -> gaining.get(state) || free.get(state)), policy);
        List<List<Choice>> safeChoices = select((state, choice) -> choice.staysIn(safe));
        BitSet[] safeReach = reach(safeChoices);
        BitSet[] reach = reach(select((state, choice) -> true));
        BitSet finite = states(state -> safe.get(state) && !reach[state].intersects(gaining));
        for (int state = 0; state < size; state++) {
            if (reach[state].intersects(gaining) && !safeReach[state].intersects(gaining)) {
                throw undefined(state, "it can gain for ever only at the risk of losing for ever");
            }
            policy[state] = finite.get(state) ? policy[state] : STOP;
        }
        double[] values = improve(policy, select((state, choice) -> finite.get(state) && choice.staysIn(safe)), free);
        Arrays.setAll(
                values,
                state -> finite.get(state)
                        ? values[state]
                        : safe.get(state) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        return inOwnSign(values);
    }

    /** If every state may stop, policy iteration closes a class only where that gains for ever. Each is then set aside. */
    private BitSet gainingClasses() {
        BitSet gaining = new BitSet();
        while (true) {
            Choice[] policy = Stream.generate(() -> STOP).limit(size).toArray(Choice[]::new);
            double[] values = improve(policy, select((state, choice) -> !gaining.get(state)), states(state -> true));
            if (Arrays.stream(values).allMatch(Double::isFinite)) {
                BitSet[] reach = reach(select((state, choice) -> true));
                requireNoCancelling(states(state -> !reach[state].intersects(gaining)), values);
                return gaining;
            }
            closed(policy, reach(Arrays.stream(policy).map(List::of).toList())).stream()
                    .filter(state -> Double.isInfinite(values[state]))
                    .forEach(gaining::set);
        }
    }

    /** A class whose average is 0 has only choices that tie with the best values of a process that may stop. */
    private void requireNoCancelling(BitSet among, double[] values) {
        double noise = noise(values);
        List<List<Choice>> kept = select((state, choice) ->
                among.get(state) && !choice.step().canEnd() && choice.worth(values) >= values[state] - noise);
        for (List<List<Choice>> before = List.of(); !kept.equals(before); ) {
            BitSet[] reach = reach(kept);
            List<List<Choice>> last = kept;
            before = kept;
            kept = select((state, choice) -> last.get(state).contains(choice)
                    && Arrays.stream(choice.targets()).allMatch(target -> reach[target].get(state)));
        }
        for (int state = 0; state < size; state++) {
            if (kept.get(state).stream().anyMatch(choice -> choice.step().gains() > 0)) {
                throw cancelling(state);
            }
        }
    }

    /** Returns the states that can be sure to end or to come to a stop, and fills in a policy that does so. */
    private BitSet surelyEnding(BitSet stops, Choice[] policy) {
        Arrays.fill(policy, STOP);
        BitSet candidates = states(state -> true);
        while (true) {
            BitSet found = (BitSet) stops.clone();
            for (int count = -1; count < found.cardinality(); ) {
                count = found.cardinality();
                for (int state : candidates.stream().toArray()) {
                    for (Choice choice : choices[state]) {
                        if (!found.get(state)
                                && choice.staysIn(candidates)
                                && (choice.step().canEnd() || choice.canEnter(found))) {
                            policy[state] = choice;
                            found.set(state);
                        }
                    }
                }
            }
            if (found.equals(candidates)) {
                return found;
            }
            candidates = found;
        }
    }

    /** Improves a policy in place until it is the best or some total is infinite, and returns its totals. */
    private double[] improve(Choice[] policy, List<List<Choice>> allowed, BitSet mayStop) {
        Set<List<Choice>> tried = new HashSet<>();
        while (tried.add(List.of(policy))) {
            double[] values = value(policy);
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                return values;
            }
            double noise = noise(values);
            boolean improved = false;
            for (int state = 0; state < size; state++) {
                Stream<Choice> stop = mayStop.get(state) ? Stream.of(STOP) : Stream.empty();
                for (Choice choice :
                        Stream.concat(stop, allowed.get(state).stream()).toList()) {
                    if (choice.worth(values) > policy[state].worth(values) + noise) {
                        policy[state] = choice;
                        improved = true;
                    }
                }
            }
            if (!improved) {
                return values;
            }
        }
        throw new ArithmeticException("doubles cannot tell which policy has the best total; use ExactReference");
    }

    private static double noise(double[] values) {
        return NOISE * Arrays.stream(values).map(Math::abs).max().orElseThrow() + Double.MIN_NORMAL;
    }

    /** Returns the largest set of states in which some kind of choice can keep the process for as long as it runs. */
    private BitSet keptBy(Predicate<Choice> kind) {
        BitSet kept = states(state -> true);
        for (int count = size + 1; count > kept.cardinality(); ) {
            count = kept.cardinality();
            kept.and(states(state ->
                    Arrays.stream(choices[state]).anyMatch(choice -> kind.test(choice) && choice.staysIn(kept))));
        }
        return kept;
    }

    /** Returns the states that each one can reach by some choices, itself included. */
    private BitSet[] reach(List<List<Choice>> allowed) {
        BitSet[] reach = new BitSet[size];
        for (int state = 0; state < size; state++) {
            reach[state] = new BitSet();
            reach[state].set(state);
            for (Choice choice : allowed.get(state)) {
                Arrays.stream(choice.targets()).forEach(reach[state]::set);
            }
        }
        for (int via = 0; via < size; via++) {
            for (BitSet from : reach) {
                if (from.get(via)) {
                    from.or(reach[via]);
                }
            }
        }
        return reach;
    }

    private List<List<Choice>> select(BiPredicate<Integer, Choice> wanted) {
        return IntStream.range(0, size)
                .mapToObj(state -> Arrays.stream(choices[state])
                        .filter(choice -> wanted.test(state, choice))
                        .toList())
                .toList();
    }

    private BitSet states(IntPredicate wanted) {
        return IntStream.range(0, size).filter(wanted).collect(BitSet::new, BitSet::set, BitSet::or);
    }

    private ArithmeticException cancelling(int state) {
        return undefined(state, "its gains and losses can cancel for ever, as far as doubles can tell");
    }

    private ArithmeticException undefined(int flat, String reason) {
        int phase = 0;
        while (model.firstState(phase + 1) <= flat) {
            phase++;
        }
        return DenseReference.undefined(phase, flat - model.firstState(phase), reason);
    }
}
