package dev.rondo.internal.operator;

import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.LinearisedStep;
import dev.rondo.kernels.Kernels;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** One solver's sweeps of a range of a block's nodes: it weighs each choice, and combines those of each node. */
final class WeighedSlice {
    /** A sum of exponentials below this may have lost terms to underflow. */
    private static final double LEAST_SUM = 1e-200;

    /** A choice that trails by this many scales adds less than a rounding, however many there are. */
    private static final double NEGLIGIBLE = -64;

    final WeighedLayer.Range range;

    /** By choice: its worth in the last sweep, and under logit its exponential. By node: the best choice, and the sum of those. */
    private final double[] worths;

    private final double[] powers;
    private final double[] sums;
    private final int[] chosen;
    private final Block block;
    private final int firstRow;
    private final Weighing rule;
    private final double logit;
    private final double sign;
    private final Kernels kernels;
    private final LayerInput input;
    private final OutcomeCursor cursor;
    private @Nullable OutcomeTable table;
    private @Nullable RowWeigher weigher;
    private double[] x = new double[0];
    private double[] chances = x;

    /** The derivative at the last sweep, by node; or where it is the rows themselves, room for their products. */
    private final IntArrayList targets = new IntArrayList();

    private final DoubleArrayList weights = new DoubleArrayList();
    private final IntArrayList ends = new IntArrayList();
    private final LinearisedStep.Terms adding = this::add;
    private double[] products = new double[0];
    private boolean isLinearised;
    long changes;

    WeighedSlice(WeighedLayer layer, WeighedLayer.Range range, LayerInput input, Kernels kernels) {
        this.range = range;
        this.input = input;
        this.kernels = kernels;
        block = range.block();
        cursor = layer.cursor.twin();
        rule = cursor.rule();
        logit = layer.logit;
        sign = rule.optimistic() ? -1 : 1;
        firstRow = block.starts()[range.from() - block.first()];
        worths = new double[start(range.to())];
        powers = new double[logit > 0 ? worths.length : 0];
        chosen = new int[range.to() - range.from()];
        sums = new double[logit > 0 ? chosen.length : 0];
        table = range.table();
    }

    private int start(int node) {
        return block.starts()[node - block.first()] - firstRow;
    }

    /** Rows that the kernels can weigh are copied only if their single outcomes are wanted. */
    private OutcomeTable table() {
        table = table == null ? new OutcomeTable(cursor, range.from(), range.to()) : table;
        return table;
    }

    private RowWeigher weigher() {
        if (weigher == null) {
            weigher = RowWeigher.of(table(), cursor.nature, rule.amount());
            x = new double[table().widest];
            chances = new double[x.length];
        }
        return weigher;
    }

    /** Sweeps, and sets each node's entry of {@code policy}; or if that is {@code given}, follows it. */
    void sweep(double[] out, int[] policy, boolean given) {
        weighChoices();
        changes = 0;
        isLinearised = false;
        for (int node = range.from(); node < range.to(); node++) {
            int first = start(node);
            int end = start(node + 1);
            int best = given ? first + policy[node] : first;
            for (int choice = first + 1; choice < end && !given; choice++) {
                best = worths[choice] > worths[best] ? choice : best;
            }
            out[node] = logit > 0 && !given ? smoothed(node, first, end, worths[best]) : worths[best];
            changes += chosen[node - range.from()] == best - first ? 0 : 1;
            chosen[node - range.from()] = best - first;
        }
        if (policy.length > 0) {
            System.arraycopy(chosen, 0, policy, range.from(), chosen.length);
        }
    }

    private double smoothed(int node, int first, int end, double greatest) {
        double sum = 0;
        for (int choice = first; choice < end; choice++) {
            double power = (worths[choice] - greatest) / logit;
            powers[choice] = power == 0 ? 1 : power < NEGLIGIBLE ? 0 : Math.exp(power);
            sum += powers[choice];
        }
        sums[node - range.from()] = sum;
        return sum == 1 ? greatest : greatest + logit * Math.log(sum);
    }

    private void weighChoices() {
        if (range.table() != null) {
            RowWeigher nature = weigher();
            OutcomeTable outcomes = table();
            for (int choice = 0; choice < worths.length; choice++) {
                worths[choice] = weigh(nature, outcomes, choice);
            }
        } else if (input.powers.length == 0) {
            block.rows()
                    .expect(
                            kernels,
                            firstRow,
                            firstRow + worths.length,
                            block.rewards(),
                            input.discount,
                            input.values,
                            worths,
                            -firstRow);
        } else {
            expect(input.powers, 1, worths);
            for (int choice = 0; choice < worths.length; choice++) {
                double sum = worths[choice];
                worths[choice] = !input.isNearOne && sum < LEAST_SUM
                        ? weigh(weigher(), table(), choice)
                        : block.rewards()[firstRow + choice]
                                + (input.least - (input.isNearOne ? Math.log1p(sum) : Math.log(sum)) / rule.amount());
            }
        }
    }

    private double weigh(RowWeigher nature, OutcomeTable outcomes, int choice) {
        return outcomes.own[choice]
                + sign * nature.weigh(choice, x, outcomes.worths(choice, input.values, input.discount, sign, x));
    }

    private void expect(double[] values, double scale, double[] out) {
        block.rows().expect(kernels, firstRow, firstRow + worths.length, range.zeros(), scale, values, out, -firstRow);
    }

    double logChance(int node, int choice) {
        double best = worths[start(node) + chosen[node - range.from()]];
        return logit > 0 ? (worths[start(node) + choice] - best) / logit - Math.log(sums[node - range.from()]) : 0;
    }

    double chance(int node, int choice) {
        return logit > 0
                ? powers[start(node) + choice] / sums[node - range.from()]
                : choice == chosen[node - range.from()] ? 1 : 0;
    }

    /** Returns the chance that nature gave each outcome of a choice, at the start of an array that the next call overwrites. */
    double[] chances(int node, int choice) {
        int row = start(node) + choice;
        RowWeigher nature = weigher();
        nature.chances(row, x, table().worths(row, input.values, input.discount, sign, x), chances);
        return chances;
    }

    void weights(int node, int choice, double scale, LinearisedStep.Terms terms) {
        double[] answer = chances(node, choice);
        OutcomeTable outcomes = table();
        int first = outcomes.firsts[start(node) + choice];
        for (int k = first; k < outcomes.firsts[start(node) + choice + 1]; k++) {
            double weight = scale * answer[k - first] * outcomes.factor(k);
            if (weight > 0) {
                terms.add(outcomes.targets[k], weight);
            }
        }
    }

    void weights(int node, double scale, LinearisedStep.Terms terms) {
        for (int choice = 0, choices = start(node + 1) - start(node); choice < choices; choice++) {
            double chance = chance(node, choice);
            if (chance > 0) {
                weights(node, choice, scale * chance, terms);
            }
        }
    }

    private void add(int target, double weight) {
        targets.add(target);
        weights.add(weight);
    }

    /** Multiplies by the derivative at the last sweep. */
    void follow(double[] next, double discount, double[] out) {
        if (cursor.nature == Weighing.Nature.EXPECTATION) {
            followExpectations(next, discount, out);
            return;
        }
        if (!isLinearised) {
            targets.clear();
            weights.clear();
            ends.clear();
            for (int node = range.from(); node < range.to(); node++) {
                weights(node, 1, adding);
                ends.add(targets.size());
            }
            isLinearised = true;
        }
        int[] columns = targets.elements();
        double[] terms = weights.elements();
        for (int node = range.from(), k = 0; node < range.to(); node++) {
            double sum = 0;
            for (int end = ends.getInt(node - range.from()); k < end; k++) {
                sum += terms[k] * next[columns[k]];
            }
            out[node] = discount * sum;
        }
    }

    private void followExpectations(double[] next, double discount, double[] out) {
        products = products.length == 0 ? new double[worths.length] : products;
        expect(next, discount, products);
        for (int node = range.from(); node < range.to(); node++) {
            double sum = 0;
            for (int choice = start(node), end = logit > 0 ? start(node + 1) : 0; choice < end; choice++) {
                sum += powers[choice] * products[choice];
            }
            out[node] =
                    logit > 0 ? sum / sums[node - range.from()] : products[start(node) + chosen[node - range.from()]];
        }
    }
}
