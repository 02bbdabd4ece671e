package dev.rondo.internal.method;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Forms a policy's system, in one phase's states, as a dense matrix and solves it with EJML. */
final class DirectSolver {
    static final int LARGEST = 1500;

    private final PolicySystem system;
    private final DMatrixRMaj matrix;
    private final DMatrixRMaj input;
    private final DMatrixRMaj output;
    private final LinearSolverDense<DMatrixRMaj> solver;

    DirectSolver(PolicySystem system, int size) {
        this.system = system;
        matrix = new DMatrixRMaj(size, size);
        input = new DMatrixRMaj(size, 1);
        output = new DMatrixRMaj(size, 1);
        solver = LinearSolverFactory_DDRM.lu(size);
    }

    void solve(double[] rightSide, double[] solution) {
        int size = solution.length;
        input.zero();
        for (int column = 0; column < size; column++) {
            input.data[column] = 1;
            system.multiply(input.data, output.data);
            input.data[column] = 0;
            for (int row = 0; row < size; row++) {
                matrix.unsafe_set(row, column, output.data[row]);
            }
        }
        System.arraycopy(rightSide, 0, input.data, 0, size);
        output.zero();
        if (solver.setA(matrix)) {
            solver.solve(input, output);
        }
        System.arraycopy(output.data, 0, solution, 0, size);
    }
}
