package dev.rondo.testing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A Markov chain with rewards, solved in rational arithmetic. Its rows may sum to less than 1. */
public record ExactChain(Rational[][] moves, Rational[] rewards) {
    /** Returns the solution of {@code v = r + β P v}. */
    public Rational[] discounted(Rational discount) {
        return solve(rewards, discount, new BitSet());
    }

    /** Returns the long-run average of a number per state: {@code P* x}. */
    public Rational[] longRun(Rational[] numbers) {
        BitSet anchors = anchors();
        Rational[] ones = new Rational[numbers.length];
        Arrays.fill(ones, Rational.ONE);
        // A class's average is what a round trip from its anchor collects, over the trip's length.
        Rational[] collected = solve(numbers, Rational.ONE, anchors);
        Rational[] length = solve(ones, Rational.ONE, anchors);
        Rational[] averages = new Rational[numbers.length];
        Arrays.setAll(averages, state -> anchors.get(state) ? collected[state].over(length[state]) : Rational.ZERO);
        Rational[] reached = new Rational[numbers.length];
        Arrays.setAll(reached, state -> dot(moves[state], averages));
        return solve(reached, Rational.ONE, anchors);
    }

    public Rational[] gain() {
        return longRun(rewards);
    }

    /** Returns the expected total by which the rewards exceed the gain. */
    public Rational[] bias() {
        Rational[] gain = gain();
        Rational[] relative = solve(minus(rewards, gain), Rational.ONE, anchors());
        return minus(relative, longRun(relative));
    }

    public boolean isRecurrent(int state) {
        BitSet reach = reach(state);
        return reach.stream()
                .allMatch(other -> reach(other).get(state)
                        && Arrays.stream(moves[other])
                                .reduce(Rational.ZERO, Rational::plus)
                                .equals(Rational.ONE));
    }

    private BitSet anchors() {
        BitSet anchors = new BitSet();
        IntStream.range(0, rewards.length)
                .filter(state -> isRecurrent(state) && reach(state).nextSetBit(0) == state)
                .forEach(anchors::set);
        return anchors;
    }

    private BitSet reach(int from) {
        BitSet reach = new BitSet();
        reach.set(from);
        for (int round = 0; round < rewards.length; round++) {
            for (int state : reach.stream().toArray()) {
                IntStream.range(0, rewards.length)
                        .filter(to -> moves[state][to].signum() > 0)
                        .forEach(reach::set);
            }
        }
        return reach;
    }

    static Rational dot(Rational[] a, Rational[] b) {
        return IntStream.range(0, a.length)
                .filter(i -> a[i].signum() != 0)
                .mapToObj(i -> a[i].times(b[i]))
                .reduce(Rational.ZERO, Rational::plus);
    }

    private static Rational[] minus(Rational[] a, Rational[] b) {
        return IntStream.range(0, a.length).mapToObj(i -> a[i].minus(b[i])).toArray(Rational[]::new);
    }

    /** Returns the discounted sum of the numbers met until the chain next enters a stop. The pivots are all positive. */
    private Rational[] solve(Rational[] numbers, Rational discount, BitSet stops) {
        int size = numbers.length;
        Rational[][] system = new Rational[size][size + 1];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                system[row][column] = (row == column ? Rational.ONE : Rational.ZERO)
                        .minus(stops.get(column) ? Rational.ZERO : discount.times(moves[row][column]));
            }
            system[row][size] = numbers[row];
        }
        for (int pivot = 0; pivot < size; pivot++) {
            for (int row = 0; row < size; row++) {
                Rational factor = system[row][pivot].over(system[pivot][pivot]);
                for (int column = pivot; column <= size && row != pivot && factor.signum() != 0; column++) {
                    system[row][column] = system[row][column].minus(factor.times(system[pivot][column]));
                }
            }
        }
        return IntStream.range(0, size)
                .mapToObj(row -> system[row][size].over(system[row][row]))
                .toArray(Rational[]::new);
    }
}
