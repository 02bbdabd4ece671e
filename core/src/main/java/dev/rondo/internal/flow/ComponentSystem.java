package dev.rondo.internal.flow;

import dev.rondo.internal.method.Krylov;
import dev.rondo.internal.method.LinearMap;
import dev.rondo.internal.method.LinearSolveChoice;
import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Kernels;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.jspecify.annotations.Nullable;

/** The linear system for the correction that takes one component's values to those of a policy. */
final class ComponentSystem implements LinearMap {
    /** A policy that never leaves would make the matrix singular. */
    private static final double ALMOST_ONE = 1 - 1e-14;

    /** The cost of one step of the decomposition, in terms of a sweep. */
    private static final double COST_PER_STEP = 3;

    /** A decomposition cannot be stopped, so it may cost no more terms than this. */
    private static final double MOST_DIRECT_WORK = 1e8;

    private static final double LEAST_REDUCTION = 1e-5;

    private final FlowRows rows;
    private final int from;
    private final int size;
    private final double directCost;
    private final int[] starts;
    private final int[] columns;
    private final double[] weights;

    /** Each node's unit, so that small values are solved as closely as large ones. */
    private final double[] units;

    private final double[] rightSide;
    private final double[] correction;
    private @Nullable Krylov krylov;

    ComponentSystem(FlowRows rows, int from, int to) {
        this.rows = rows;
        this.from = from;
        size = to - from;
        starts = new int[size + 1];
        columns = new int[rows.firstEntry[rows.firstChoice[to]] - rows.firstEntry[rows.firstChoice[from]]];
        weights = new double[columns.length];
        units = new double[size];
        rightSide = new double[size];
        correction = new double[size];
        double steps = COST_PER_STEP * (eliminationSteps() + 20.0 * size);
        directCost = steps > MOST_DIRECT_WORK ? Double.POSITIVE_INFINITY : steps / (double) rows.work(from, to);
    }

    /** Elimination fills in no entry before the first of its row or column. */
    private double eliminationSteps() {
        int[] rowsOpened = new int[size];
        int[] firstOfColumn = new int[size];
        Arrays.setAll(firstOfColumn, column -> column);
        for (int row = 0; row < size; row++) {
            int first = row;
            for (int k = rows.firstEntry[rows.firstChoice[from + row]];
                    k < rows.firstEntry[rows.firstChoice[from + row + 1]];
                    k++) {
                int column = rows.targets[k] - from;
                if (column >= 0) {
                    first = Math.min(first, column);
                    firstOfColumn[column] = Math.min(firstOfColumn[column], row);
                }
            }
            rowsOpened[first]++;
        }
        int[] columnsOpened = new int[size];
        for (int first : firstOfColumn) {
            columnsOpened[first]++;
        }
        double steps = 0;
        for (int pivot = 0, below = 0, beside = 0; pivot < size; pivot++) {
            below += rowsOpened[pivot] - 1;
            beside += columnsOpened[pivot] - 1;
            steps += (double) below * beside;
        }
        return steps;
    }

    /** Returns the cost of a direct solve in sweeps, or infinity if it is too much. */
    double directCost() {
        return directCost;
    }

    /** Returns the cost of a Krylov product in sweeps. */
    double productCost() {
        return (starts[size] + 12.0 * size) / (double) rows.work(from, from + size);
    }

    /** Takes the policy's rows, and as the right side what a step with the bonus would change. */
    void pose(double[] values, int[] policy, Bonus bonus) {
        for (int row = 0; row < size; row++) {
            units[row] = bonus.size(values[from + row]);
        }
        for (int row = 0, at = 0; row < size; row++) {
            int choice = policy[from + row];
            for (int k = rows.firstEntry[choice]; k < rows.firstEntry[choice + 1]; k++) {
                int column = rows.targets[k] - from;
                if (column >= 0) {
                    columns[at] = column;
                    weights[at++] = ALMOST_ONE * rows.weights[k] * rows.stays[choice] * (units[column] / units[row]);
                }
            }
            starts[row + 1] = at;
            rightSide[row] = rows.step(choice, values, values[from + row]) / units[row] + bonus.side;
        }
    }

    /** Corrects the values by a sparse LU decomposition, unless the matrix is singular. */
    void solveDirectly(double[] values) {
        DMatrixSparseTriplet entries = new DMatrixSparseTriplet(size, size, starts[size] + size);
        for (int row = 0; row < size; row++) {
            entries.addItem(row, row, 1);
            // A collapsed node can be reached by several entries of one row.
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                correction[columns[k]] = 0;
            }
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                correction[columns[k]] -= weights[k];
            }
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                if (correction[columns[k]] != 0) {
                    entries.addItem(row, columns[k], correction[columns[k]]);
                    correction[columns[k]] = 0;
                }
            }
        }
        LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver = LinearSolverFactory_DSCC.lu(FillReducing.NONE);
        if (solver.setA(DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null))) {
            solver.solve(DMatrixRMaj.wrap(size, 1, rightSide), DMatrixRMaj.wrap(size, 1, correction));
            adopt(values);
        }
    }

    /** Corrects the values by a Krylov method on the in-place sweep, and returns the factor by which the residual fell. */
    double solveIteratively(double[] values, double reduction, double rivalRate, SweepPermit permit) {
        if (krylov == null) {
            krylov = new Krylov(this, size);
        }
        for (int row = 0; row < size; row++) {
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                rightSide[row] += columns[k] < row ? weights[k] * rightSide[columns[k]] : 0;
            }
        }
        double factor = krylov.solve(
                rightSide,
                correction,
                Math.max(LEAST_REDUCTION, reduction),
                LinearSolveChoice.MOST_PRODUCTS,
                rivalRate,
                permit);
        adopt(values);
        return factor;
    }

    private void adopt(double[] values) {
        for (int row = 0; row < size; row++) {
            if (!FlowRows.isInRange(correction[row] * units[row])) {
                return;
            }
        }
        for (int row = 0; row < size; row++) {
            values[from + row] += correction[row] * units[row];
        }
    }

    @Override
    public void multiply(double[] x, double[] out) {
        System.arraycopy(x, 0, out, 0, size);
        for (int row = 0; row < size; row++) {
            out[row] = sum(starts[row], starts[row + 1], out);
        }
        for (int row = 0; row < size; row++) {
            out[row] = x[row] - out[row];
        }
    }

    private double sum(int first, int end, double[] values) {
        double sum = 0;
        for (int k = first; k < end; k++) {
            sum += weights[k] * values[columns[k]];
        }
        return sum;
    }

    @Override
    public Kernels kernels() {
        return Kernels.scalar();
    }
}
