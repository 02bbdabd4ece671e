package dev.rondo.testing;

import dev.rondo.Policy;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The operators and values of a model by dense EJML algebra, in the model's own sign. */
public final class DenseReference {
    private final TestModel model;
    private final double discount;

    /** By phase, a row per choice. */
    private final DMatrixRMaj[] moves;

    private final DMatrixRMaj[] rewards;
    private final int[][] firstChoice;

    public DenseReference(TestModel model, double discount) {
        this.model = model;
        this.discount = discount;
        moves = new DMatrixRMaj[model.phases()];
        rewards = new DMatrixRMaj[moves.length];
        firstChoice = new int[moves.length][];
        for (int phase = 0; phase < moves.length; phase++) {
            firstChoice[phase] = new int[model.states(phase) + 1];
            for (int state = 0; state < model.states(phase); state++) {
                firstChoice[phase][state + 1] = firstChoice[phase][state] + model.actions(phase, state);
            }
            moves[phase] = new DMatrixRMaj(firstChoice[phase][model.states(phase)], model.states(phase + 1));
            rewards[phase] = new DMatrixRMaj(moves[phase].numRows, 1);
            fill(phase);
        }
    }

    private void fill(int phase) {
        for (int state = 0; state < model.states(phase); state++) {
            for (int action = 0; action < model.actions(phase, state); action++) {
                Row row = model.product(phase, state, action);
                rewards[phase].set(firstChoice[phase][state] + action, row.reward());
                for (int k = 0; k < row.targets().length; k++) {
                    moves[phase].set(firstChoice[phase][state] + action, row.targets()[k], row.probabilities()[k]);
                }
            }
        }
    }

    /** Returns {@code r + β P next} by state and action. */
    public double[][] worth(int phase, double[] next) {
        DMatrixRMaj worth = rewards[phase].copy();
        CommonOps_DDRM.multAdd(discount, moves[phase], DMatrixRMaj.wrap(next.length, 1, next), worth);
        return IntStream.range(0, model.states(phase))
                .mapToObj(state ->
                        Arrays.copyOfRange(worth.data, firstChoice[phase][state], firstChoice[phase][state + 1]))
                .toArray(double[][]::new);
    }

    /** Applies U to one phase. */
    public double[] optimize(int phase, double[] next) {
        return Arrays.stream(worth(phase, next)).mapToDouble(this::best).toArray();
    }

    private double best(double[] worth) {
        return (model.minimizes()
                        ? Arrays.stream(worth).min()
                        : Arrays.stream(worth).max())
                .orElseThrow();
    }

    /** Returns a policy's values by phase, from one LU decomposition over all states. Every policy must end or discount. */
    public double[][] value(Policy policy) {
        int size = model.firstState(model.phases());
        DMatrixRMaj system = CommonOps_DDRM.identity(size);
        DMatrixRMaj earned = new DMatrixRMaj(size, 1);
        for (int phase = 0; phase < moves.length; phase++) {
            int shift = model.firstState((phase + 1) % moves.length);
            for (int state = 0, flat = model.firstState(phase); state < model.states(phase); state++, flat++) {
                int choice = firstChoice[phase][state] + policy.action(phase, state);
                earned.set(flat, rewards[phase].get(choice));
                for (int target = 0; target < moves[phase].numCols; target++) {
                    system.add(flat, shift + target, -discount * moves[phase].get(choice, target));
                }
            }
        }
        DMatrixRMaj values = new DMatrixRMaj(size, 1);
        CommonOps_DDRM.solve(system, earned, values);
        return IntStream.range(0, moves.length)
                .mapToObj(
                        phase -> Arrays.copyOfRange(values.data, model.firstState(phase), model.firstState(phase + 1)))
                .toArray(double[][]::new);
    }

    /** Returns the optimal values by policy iteration from any policy; a good one only saves time. */
    public double[][] optimum(Policy start) {
        int[][] policy = IntStream.range(0, moves.length)
                .mapToObj(phase -> IntStream.range(0, model.states(phase))
                        .map(state -> start.action(phase, state))
                        .toArray())
                .toArray(int[][]::new);
        while (true) {
            double[][] values = value((phase, state) -> policy[phase][state]);
            double noise = 1e-14
                            * Arrays.stream(values)
                                    .flatMapToDouble(Arrays::stream)
                                    .map(Math::abs)
                                    .max()
                                    .orElseThrow()
                    + Double.MIN_NORMAL;
            boolean improved = false;
            for (int phase = 0; phase < moves.length; phase++) {
                double[][] worth = worth(phase, values[(phase + 1) % moves.length]);
                for (int state = 0; state < worth.length; state++) {
                    double best = best(worth[state]);
                    if (Math.abs(best - worth[state][policy[phase][state]]) > noise) {
                        policy[phase][state] =
                                Arrays.stream(worth[state]).boxed().toList().indexOf(best);
                        improved = true;
                    }
                }
            }
            if (!improved) {
                return values;
            }
        }
    }
}
