package dev.rondo.bench;

import dev.rondo.Model;
import dev.rondo.Operators;
import dev.rondo.Solver;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A maximising sweep of every phase in which no choice is skipped, since each reads values far from the last. */
final class FullSweep implements Runnable {
    private final Operators operators;
    private final double[][][] inputs;
    private final double[][] outputs;
    private int turn;

    FullSweep(Model model, Solver solver) {
        operators = solver.operators(model);
        inputs = new double[][][] {randomValues(model, 1), randomValues(model, 2)};
        outputs = randomValues(model, 3);
    }

    static double[][] randomValues(Model model, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return IntStream.range(0, model.phases())
                .mapToObj(
                        phase -> random.doubles(model.states(phase), -1e6, 1e6).toArray())
                .toArray(double[][]::new);
    }

    @Override
    public void run() {
        turn = 1 - turn;
        for (int phase = outputs.length - 1; phase >= 0; phase--) {
            operators.optimize(phase, inputs[turn][(phase + 1) % outputs.length], outputs[phase]);
        }
    }
}
