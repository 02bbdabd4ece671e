package dev.rondo.internal.exact;

import dev.rondo.internal.support.Deadline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Eliminates a policy's chain in long numbers, the node with the fewest links first, and with pivots that are sums (Grassmann, Taksar and Heyman). */
final class ExtendedElimination {
    /** Thrown once the cap on work or the deadline is reached. */
    static final class OutOfWork extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Counts multiplications of 1,700 bits. */
    static final class Meter {
        private static final double MOST_WORK = 1e6;
        private static final double USUAL_BITS = 1700;
        private final Deadline deadline;
        private double spent;

        Meter(Deadline deadline) {
            this.deadline = deadline;
        }

        void charge(double work) {
            spent += work;
            if (spent > MOST_WORK || deadline.hasPassed()) {
                throw new OutOfWork();
            }
        }
    }

    /** What happens from a node until it enters one that is eliminated later. */
    private static final class Row {
        final Map<Integer, Dyadic> moves;
        final Set<Integer> before = new TreeSet<>();
        Dyadic reward;
        Dyadic time;
        Dyadic exit;

        Row(SmallModel.Choice choice, Dyadic reward, boolean average) {
            moves = new TreeMap<>(choice.moves());
            this.reward = reward;
            time = average ? choice.time() : choice.mass();
            exit = choice.exit();
        }
    }

    private final Row[] rows;
    private final int bits;
    private final Meter meter;
    private final IntArrayList order = new IntArrayList();

    /** The last node of each closed class, whose row is one return to it. */
    private final IntArrayList anchors = new IntArrayList();

    ExtendedElimination(
            SmallModel.Choice[] policy,
            Function<SmallModel.Choice, Dyadic> rewards,
            boolean average,
            int bits,
            Meter meter) {
        this.bits = bits;
        this.meter = meter;
        rows = Arrays.stream(policy)
                .map(choice -> new Row(choice, rewards.apply(choice), average))
                .toArray(Row[]::new);
        for (int node = 0; node < rows.length; node++) {
            for (int target : rows[node].moves.keySet()) {
                rows[target].before.add(node);
            }
        }
        BitSet open = new BitSet();
        open.set(0, rows.length);
        while (!open.isEmpty()) {
            int next = open.nextSetBit(0);
            for (int node = next; node >= 0; node = open.nextSetBit(node + 1)) {
                next = links(node) < links(next) ? node : next;
            }
            meter.charge(rows.length / 200.0);
            open.clear(next);
            eliminate(next);
        }
    }

    private int links(int node) {
        return rows[node].before.size() * rows[node].moves.size();
    }

    private void eliminate(int node) {
        Row row = rows[node];
        Dyadic leaving = row.moves.values().stream().reduce(row.exit, Dyadic::plus);
        meter.charge((row.before.size() + 2.0) * (row.moves.size() + 3) * Math.pow(bits / Meter.USUAL_BITS, 2));
        if (leaving.signum() == 0) {
            anchors.add(node);
            return;
        }
        order.add(node);
        Dyadic stay = leaving.cut(bits).inverse(bits);
        row.moves.replaceAll((target, weight) -> product(weight, stay));
        row.reward = product(row.reward, stay);
        row.time = product(row.time, stay);
        row.exit = product(row.exit, stay);
        row.moves.keySet().forEach(target -> rows[target].before.remove(node));
        for (int source : row.before) {
            Row other = rows[source];
            Dyadic weight = Objects.requireNonNull(other.moves.remove(node));
            other.reward = sum(other.reward, product(weight, row.reward));
            other.time = sum(other.time, product(weight, row.time));
            other.exit = sum(other.exit, product(weight, row.exit));
            row.moves.forEach((target, onward) -> {
                if (target != source) {
                    other.moves.merge(target, product(weight, onward), this::sum);
                    rows[target].before.add(source);
                }
            });
        }
    }

    private Dyadic product(Dyadic one, Dyadic other) {
        return one.times(other).cut(bits);
    }

    private Dyadic sum(Dyadic one, Dyadic other) {
        return one.plus(other).cut(bits);
    }

    int classes() {
        return anchors.size();
    }

    /** Returns a node of the closed class with the greatest gain. */
    int bestClass() {
        return anchors.intStream()
                .reduce((one, other) -> gain(other).compare(gain(one)) > 0 ? other : one)
                .orElseThrow();
    }

    private Dyadic gain(int anchor) {
        return product(rows[anchor].reward, rows[anchor].time.inverse(bits));
    }

    /** Returns the gain of the best class, or zero if the process ends. */
    Dyadic gain() {
        return anchors.isEmpty() ? Dyadic.ZERO : gain(bestClass());
    }

    /** Returns each node's total beyond a gain, until the process ends or enters an anchor. */
    Dyadic[] values(Dyadic gain) {
        return substitute(row -> row.reward.minus(product(gain, row.time)));
    }

    Dyadic longestLife() {
        return Arrays.stream(substitute(row -> row.time)).max(Dyadic::compare).orElseThrow();
    }

    private Dyadic[] substitute(Function<Row, Dyadic> own) {
        Dyadic[] values = new Dyadic[rows.length];
        Arrays.fill(values, Dyadic.ZERO);
        for (int i = order.size() - 1; i >= 0; i--) {
            int node = order.getInt(i);
            values[node] = own.apply(rows[node]);
            rows[node].moves.forEach(
                    (target, weight) -> values[node] = sum(values[node], product(weight, values[target])));
        }
        return values;
    }
}
