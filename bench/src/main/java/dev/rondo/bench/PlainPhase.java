package dev.rondo.bench;

import dev.rondo.Choices;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;

/** One phase as ordinary compressed rows, with the two sweeps that a user would otherwise write. */
final class PlainPhase implements Choices, Outcomes {
    private final IntArrayList firstChoice = new IntArrayList();
    private final IntArrayList firstEntry = new IntArrayList();
    private final IntArrayList targets = new IntArrayList();
    private final DoubleArrayList probabilities = new DoubleArrayList();
    private final DoubleArrayList rewards = new DoubleArrayList();
    private final int sign;
    private final DMatrixSparseCSC transposed;
    private final double[] expected;

    PlainPhase(Model model, int phase) {
        sign = model.minimizes() ? -1 : 1;
        Decisions decisions = model.decisions(phase);
        for (int state = 0; state < model.states(phase); state++) {
            firstChoice.add(rewards.size());
            decisions.describe(state, this);
        }
        firstChoice.add(rewards.size());
        firstEntry.add(targets.size());
        expected = new double[rewards.size()];
        // Compressed rows are the compressed columns of the transpose, which is EJML's faster direction.
        transposed = new DMatrixSparseCSC(model.states((phase + 1) % model.phases()), rewards.size());
        transposed.col_idx = firstEntry.elements();
        transposed.nz_rows = targets.elements();
        transposed.nz_values = probabilities.elements();
        transposed.nz_length = targets.size();
    }

    /** Returns the rows as the peer in C reads them. */
    byte[] bytes() {
        List<IntArrayList> indices = List.of(firstChoice, firstEntry, targets);
        List<DoubleArrayList> numbers = List.of(probabilities, rewards);
        ByteBuffer bytes = ByteBuffer.allocate(indices.stream()
                                .mapToInt(list -> Integer.BYTES * (1 + list.size()))
                                .sum()
                        + numbers.stream()
                                .mapToInt(list -> Integer.BYTES + Double.BYTES * list.size())
                                .sum())
                .order(ByteOrder.nativeOrder());
        for (IntArrayList list : indices) {
            bytes.putInt(list.size());
            list.forEach((int index) -> bytes.putInt(index));
        }
        for (DoubleArrayList list : numbers) {
            bytes.putInt(list.size());
            list.forEach((double number) -> bytes.putDouble(number));
        }
        return bytes.array();
    }

    void sweepByLoop(double discount, double[] next, double[] out) {
        int[] starts = firstEntry.elements();
        int[] columns = targets.elements();
        double[] weights = probabilities.elements();
        for (int choice = 0; choice < expected.length; choice++) {
            double sum = 0;
            for (int k = starts[choice]; k < starts[choice + 1]; k++) {
                sum += weights[k] * next[columns[k]];
            }
            expected[choice] = sum;
        }
        maximise(discount, out);
    }

    void sweepByEjml(double discount, double[] next, double[] out) {
        MatrixVectorMult_DSCC.mult(next, 0, transposed, expected, 0);
        maximise(discount, out);
    }

    private void maximise(double discount, double[] out) {
        int[] starts = firstChoice.elements();
        double[] earned = rewards.elements();
        for (int state = 0; state < out.length; state++) {
            double best = Double.NEGATIVE_INFINITY;
            for (int choice = starts[state]; choice < starts[state + 1]; choice++) {
                best = Math.max(best, earned[choice] + discount * expected[choice]);
            }
            out[state] = best;
        }
    }

    @Override
    public Outcomes action(int action) {
        firstEntry.add(targets.size());
        rewards.add(0);
        return this;
    }

    @Override
    public Outcomes reward(double amount) {
        rewards.push(rewards.popDouble() + sign * amount);
        return this;
    }

    @Override
    public Outcomes to(int next, double probability) {
        targets.add(next);
        probabilities.add(probability);
        return this;
    }

    @Override
    public Outcomes to(int next, double probability, double discount) {
        return to(next, probability * discount);
    }
}
