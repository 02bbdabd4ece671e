package dev.rondo.internal.exact;

import dev.rondo.internal.support.Deadline;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Policy iteration in numbers of thousands of bits, with a tiny amount earned or lost in every step. Only the exact check at
 * its end is trusted: that no choice is worth more than an upper bound, or that the policy's is worth no less than a lower one.
 */
final class ExtendedPolicyIteration {
    /** The bits of each attempt, and the power of two of its amount, which must not add up to a double over a lifetime. */
    private static final int[] BITS = {1700, 4600};

    private static final int[] AMOUNTS = {-1330, -3000};
    private static final Dyadic LARGEST = Dyadic.of(1e300);
    private static final Dyadic BELOW_DOUBLES = new Dyadic(BigInteger.ONE, -1080);

    private final List<List<SmallModel.Choice>> nodes;
    private final boolean average;
    private final int side;
    private final Dyadic widening;
    private final ExtendedElimination.Meter meter;
    private final SmallModel.Choice[] policy;

    ExtendedPolicyIteration(
            List<List<SmallModel.Choice>> nodes, boolean average, int side, Dyadic widening, Deadline deadline) {
        this.nodes = nodes;
        this.average = average;
        this.side = side;
        this.widening = widening;
        meter = new ExtendedElimination.Meter(deadline);
        policy = nodes.stream().map(choices -> choices.get(0)).toArray(SmallModel.Choice[]::new);
    }

    Optional<SmallModel.Result> run() {
        try {
            for (int attempt = 0; attempt < BITS.length; attempt++) {
                Optional<SmallModel.Result> found = attempt(
                        BITS[attempt],
                        new Dyadic(BigInteger.valueOf(side), AMOUNTS[attempt]),
                        attempt + 1 == BITS.length);
                if (found.isPresent()) {
                    return found;
                }
            }
            return Optional.empty();
        } catch (ExtendedElimination.OutOfWork spent) {
            return Optional.empty();
        }
    }

    private Dyadic reward(SmallModel.Choice choice) {
        return choice.reward().plus(widening.times(choice.size()));
    }

    private Optional<SmallModel.Result> attempt(int bits, Dyadic amount, boolean last) {
        if (!average && !routeTo(-1)) {
            return Optional.empty();
        }
        while (true) {
            ExtendedElimination chain = new ExtendedElimination(
                    policy, choice -> reward(choice).plus(amount.times(choice.mass())), average, bits, meter);
            if (chain.classes() > (average ? 1 : 0)) {
                // Under the average all states are led to the best class (Haviv and Puterman, Annals of Operations
                // Research 28, 1991).
                if (!average || !routeTo(chain.bestClass())) {
                    return Optional.empty();
                }
                continue;
            }
            Dyadic gain = chain.gain();
            Dyadic[] values = chain.values(gain);
            if (!average
                    && !last
                    && chain.longestLife().times(amount.magnitude()).compare(BELOW_DOUBLES) > 0) {
                return Optional.empty();
            }
            // Where the bits do not suffice, the policy's own rows show it, and any improvement would be noise.
            if (!IntStream.range(0, policy.length)
                    .allMatch(node -> advantage(node, policy[node], values, gain)
                                    .plus(amount.times(policy[node].mass()))
                                    .magnitude()
                                    .times(Dyadic.of(4))
                                    .compare(amount.magnitude())
                            < 0)) {
                return Optional.empty();
            }
            if (!improve(values, gain, amount)) {
                return holds(values, gain)
                                && (average
                                        || Arrays.stream(values)
                                                .allMatch(value ->
                                                        value.magnitude().compare(LARGEST) < 0))
                        ? Optional.of(result(values, gain))
                        : Optional.empty();
            }
        }
    }

    /** Returns by how much a choice would raise its node's value, times its mass, exactly. */
    private Dyadic advantage(int node, SmallModel.Choice choice, Dyadic[] values, Dyadic gain) {
        meter.charge(1 + choice.moves().size() / 2.0);
        Dyadic sum = reward(choice).minus(choice.exit().times(values[node])).minus(gain.times(choice.time()));
        for (Map.Entry<Integer, Dyadic> move : choice.moves().entrySet()) {
            sum = sum.plus(move.getValue().times(values[move.getKey()].minus(values[node])));
        }
        return sum;
    }

    private boolean improve(Dyadic[] values, Dyadic gain, Dyadic amount) {
        boolean changed = false;
        for (int node = 0; node < policy.length; node++) {
            Dyadic best = amount.magnitude().times(Dyadic.of(0.5));
            for (SmallModel.Choice choice : nodes.get(node)) {
                Dyadic advantage = advantage(node, choice, values, gain).plus(amount.times(choice.mass()));
                if (advantage.compare(best) > 0) {
                    best = advantage;
                    policy[node] = choice;
                    changed = true;
                }
            }
        }
        return changed;
    }

    private boolean holds(Dyadic[] values, Dyadic gain) {
        return IntStream.range(0, policy.length)
                .allMatch(node -> (side > 0 ? nodes.get(node) : List.of(policy[node]))
                        .stream()
                                .allMatch(choice -> side
                                                * advantage(node, choice, values, gain)
                                                        .signum()
                                        <= 0));
    }

    private SmallModel.Result result(Dyadic[] values, Dyadic gain) {
        return new SmallModel.Result(
                Arrays.stream(values)
                        .mapToDouble(value -> (average ? value.minus(values[0]) : value).outwards(side))
                        .toArray(),
                Arrays.stream(policy).mapToInt(SmallModel.Choice::name).toArray(),
                gain.outwards(side));
    }

    /** Changes the policy where it cannot reach a node, or an exit if that is -1, and returns whether it then can from everywhere. */
    private boolean routeTo(int goal) {
        boolean[] reaches = new boolean[policy.length];
        int count = goal < 0 ? 0 : 1;
        if (goal >= 0) {
            reaches[goal] = true;
        }
        boolean rising = true;
        for (boolean mayChange = false; count < policy.length; rising = !rising) {
            int before = count;
            meter.charge(policy.length / 50.0);
            for (int i = 0; i < policy.length; i++) {
                int node = rising ? i : policy.length - 1 - i;
                for (SmallModel.Choice choice : reaches[node]
                        ? List.<SmallModel.Choice>of()
                        : mayChange ? nodes.get(node) : List.of(policy[node])) {
                    if (choice.exit().signum() > 0
                            || choice.moves().keySet().stream().anyMatch(target -> reaches[target])) {
                        policy[node] = choice;
                        reaches[node] = true;
                        count++;
                        break;
                    }
                }
            }
            if (count == before && mayChange) {
                return false;
            }
            mayChange |= count == before;
        }
        return true;
    }
}
