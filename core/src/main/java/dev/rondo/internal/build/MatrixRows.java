package dev.rondo.internal.build;

import dev.rondo.internal.support.Fault;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;

/** Turns EJML matrices into compressed rows, without making a sparse one dense. */
public final class MatrixRows {
    private MatrixRows() {}

    private interface Entry {
        void visit(int row, int column, double value);
    }

    public static CsrArrays of(List<? extends DMatrix> transitions, DMatrix rewards) {
        int states = rewards.getNumRows();
        if (transitions.size() != rewards.getNumCols()
                || transitions.stream().anyMatch(matrix -> matrix.getNumRows() != states)) {
            throw new Fault("the rewards are " + states + " by " + rewards.getNumCols() + ", so there must be "
                    + rewards.getNumCols() + " transition matrices of " + states + " rows each");
        }
        int[] firstChoice = new int[states + 1];
        int[][] choiceOf = new int[transitions.size()][states];
        IntArrayList actions = new IntArrayList();
        DoubleArrayList earned = new DoubleArrayList();
        for (int state = 0; state < states; state++) {
            for (int action = 0; action < choiceOf.length; action++) {
                boolean available = rewards.get(state, action) != Double.NEGATIVE_INFINITY;
                choiceOf[action][state] = available ? actions.size() : -1;
                if (available) {
                    actions.add(action);
                    earned.add(rewards.get(state, action));
                }
            }
            firstChoice[state + 1] = actions.size();
        }
        int[] firstTransition = new int[actions.size() + 1];
        forEach(transitions, choiceOf, (choice, column, value) -> firstTransition[choice + 1]++);
        for (int choice = 0; choice < actions.size(); choice++) {
            firstTransition[choice + 1] += firstTransition[choice];
        }
        int[] next = firstTransition.clone();
        int[] targets = new int[firstTransition[actions.size()]];
        double[] probabilities = new double[targets.length];
        forEach(transitions, choiceOf, (choice, column, value) -> {
            targets[next[choice]] = column;
            probabilities[next[choice]++] = value;
        });
        return new CsrArrays(
                firstChoice, actions.toIntArray(), earned.toDoubleArray(), firstTransition, targets, probabilities);
    }

    private static void forEach(List<? extends DMatrix> transitions, int[][] choiceOf, Entry byChoice) {
        for (int action = 0; action < choiceOf.length; action++) {
            int[] choices = choiceOf[action];
            forEach(transitions.get(action), (row, column, value) -> {
                if (value != 0 && choices[row] >= 0) {
                    byChoice.visit(choices[row], column, value);
                }
            });
        }
    }

    private static void forEach(DMatrix matrix, Entry entry) {
        if (matrix instanceof DMatrixSparse sparse) {
            sparse.createCoordinateIterator().forEachRemaining(at -> entry.visit(at.row, at.col, at.value));
            return;
        }
        for (int row = 0; row < matrix.getNumRows(); row++) {
            for (int column = 0; column < matrix.getNumCols(); column++) {
                entry.visit(row, column, matrix.unsafe_get(row, column));
            }
        }
    }
}
