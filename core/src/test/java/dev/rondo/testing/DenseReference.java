package dev.rondo.testing;

import dev.rondo.Policy;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The operators and values of a model by dense EJML algebra, in the model's own sign. A discount of 1 gives totals: states
 * that are never left are worth 0 if they earn nothing, and otherwise an infinity. No result is NaN. A total that is
 * undefined, or a value that is beyond doubles, is an {@link ArithmeticException}.
 */
public final class DenseReference {
    private final TestModel model;
    private final double discount;

    /** By phase, a row per choice. */
    private final DMatrixRMaj[] moves;

    private final DMatrixRMaj[] rewards;
    private final int[][] firstChoice;

    /** Present if there is no discount, and some policy need never end. */
    private final Optional<DenseTotals> endless;

    public DenseReference(TestModel model, double discount) {
        this.model = model;
        this.discount = discount;
        moves = new DMatrixRMaj[model.phases()];
        rewards = new DMatrixRMaj[moves.length];
        firstChoice = new int[moves.length][];
        Row[][][] products = Arrays.stream(model.multipliedOut().rows())
                .map(phase -> phase[0])
                .toArray(Row[][][]::new);
        for (int phase = 0; phase < moves.length; phase++) {
            firstChoice[phase] = new int[model.states(phase) + 1];
            for (int state = 0; state < model.states(phase); state++) {
                firstChoice[phase][state + 1] = firstChoice[phase][state] + model.actions(phase, state);
            }
            moves[phase] = new DMatrixRMaj(firstChoice[phase][model.states(phase)], model.states(phase + 1));
            rewards[phase] = new DMatrixRMaj(moves[phase].numRows, 1);
            fill(phase, products[phase]);
        }
        endless = discount == 1
                ? Optional.of(new DenseTotals(model, products)).filter(DenseTotals::canGoOnForEver)
                : Optional.empty();
    }

    private void fill(int phase, Row[][] products) {
        for (int state = 0; state < model.states(phase); state++) {
            for (int action = 0; action < model.actions(phase, state); action++) {
                Row row = products[state][action];
                rewards[phase].set(firstChoice[phase][state] + action, row.reward());
                for (int k = 0; k < row.targets().length; k++) {
                    moves[phase].set(firstChoice[phase][state] + action, row.targets()[k], row.probabilities()[k]);
                }
            }
        }
    }

    /** Returns {@code r + β P next} by state and action. The next values may be infinite. */
    public double[][] worth(int phase, double[] next) {
        DMatrixRMaj worth = rewards[phase].copy();
        // A dense product would multiply each infinity by the zeros of the rows that do not lead to it.
        double[] finite = Arrays.stream(next)
                .map(value -> Double.isInfinite(value) ? 0 : value)
                .toArray();
        CommonOps_DDRM.multAdd(discount, moves[phase], DMatrixRMaj.wrap(next.length, 1, finite), worth);
        int[] infinite = IntStream.range(0, next.length)
                .filter(target -> Double.isInfinite(next[target]))
                .toArray();
        for (int state = 0; state < model.states(phase); state++) {
            for (int choice = firstChoice[phase][state]; choice < firstChoice[phase][state + 1]; choice++) {
                for (int target : infinite) {
                    worth.data[choice] += discount > 0 && moves[phase].get(choice, target) > 0 ? next[target] : 0;
                }
                if (Double.isNaN(worth.data[choice])) {
                    throw undefined(phase, state, "an action leads to both infinities, or to NaN");
                }
            }
        }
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

    /** Returns a policy's values by phase, from one LU decomposition over all states. */
    public double[][] value(Policy policy) {
        int[][] actions = actions(policy);
        if (endless.isPresent()) {
            return byPhase(endless.get()
                    .value(Arrays.stream(actions).flatMapToInt(Arrays::stream).toArray()));
        }
        int size = model.firstState(model.phases());
        DMatrixRMaj system = CommonOps_DDRM.identity(size);
        DMatrixRMaj earned = new DMatrixRMaj(size, 1);
        for (int phase = 0; phase < moves.length; phase++) {
            int shift = model.firstState((phase + 1) % moves.length);
            for (int state = 0, flat = model.firstState(phase); state < model.states(phase); state++, flat++) {
                int choice = firstChoice[phase][state] + actions[phase][state];
                earned.set(flat, rewards[phase].get(choice));
                for (int target = 0; target < moves[phase].numCols; target++) {
                    system.add(flat, shift + target, -discount * moves[phase].get(choice, target));
                }
            }
        }
        return byPhase(solve(system, earned));
    }

    private int[][] actions(Policy policy) {
        int[][] actions = new int[moves.length][];
        for (int phase = 0; phase < moves.length; phase++) {
            actions[phase] = new int[model.states(phase)];
            for (int state = 0; state < actions[phase].length; state++) {
                int action = policy.action(phase, state);
                if (action < 0 || action >= model.actions(phase, state)) {
                    throw new IllegalArgumentException(
                            "phase " + phase + ", state " + state + " has no action " + action);
                }
                actions[phase][state] = action;
            }
        }
        return actions;
    }

    private double[][] byPhase(double[] values) {
        return IntStream.range(0, moves.length)
                .mapToObj(phase -> Arrays.copyOfRange(values, model.firstState(phase), model.firstState(phase + 1)))
                .toArray(double[][]::new);
    }

    static double[] solve(DMatrixRMaj system, DMatrixRMaj right) {
        DMatrixRMaj solution = new DMatrixRMaj(system.numCols, 1);
        if (!CommonOps_DDRM.solve(system, right, solution)
                || !Arrays.stream(solution.data).allMatch(Double::isFinite)) {
            throw new ArithmeticException(
                    "the values overflow, or some states are left too rarely for doubles; use ExactReference");
        }
        return solution.data;
    }

    static ArithmeticException undefined(int phase, int state, String reason) {
        return new ArithmeticException("the total of phase " + phase + ", state " + state + " is undefined: " + reason);
    }

    /** Returns the optimal values by policy iteration from any policy; a good one only saves time. */
    public double[][] optimum(Policy start) {
        int[][] policy = actions(start);
        if (endless.isPresent()) {
            return byPhase(endless.get().optimum());
        }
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
