package dev.rondo.report.internal;

import dev.rondo.Criterion;
import dev.rondo.InterruptedCallException;
import dev.rondo.Model;
import dev.rondo.Sampler;
import dev.rondo.Solution;
import dev.rondo.Time;
import java.util.SplittableRandom;

/** How often a simulation of the policy is in each cell. Its length is fixed, however slowly the process mixes. */
final class Visits {
    static final int STEPS = 1_000_000;

    private static final int LONGEST_RUN = 50_000;

    private Visits() {}

    static int[] count(Solution solution, Cube cube, Findings.Start start) {
        Model model = solution.model();
        Criterion criterion = solution.criterion();

        // Jumps would be counted, and not the time between them.
        if (model.time() != Time.STEPS || !canBeSimulated(solution)) {
            return new int[cube.size()];
        }
        Sampler sampler;
        try {
            sampler = Sampler.of(model);
        } catch (UnsupportedOperationException | InterruptedCallException noSimulation) {
            return new int[cube.size()];
        }
        SplittableRandom random = new SplittableRandom(0);
        int[] visits = new int[cube.size()];
        int length = solution.byStep() ? solution.phases() : Math.max(LONGEST_RUN, model.phases());
        for (int left = STEPS; left > 0; ) {
            for (int step = 0, state = start.state(), index = start.index();
                    step < length && state != Sampler.END;
                    step++, left--, index = solution.byStep() ? step : model.nextPhase(index)) {

                visits[cube.cell(index, state)]++;
                state = isSettled(solution, index, state)
                        ? Sampler.END
                        : sampler.next(criterion.phaseAt(model, index), state, solution.action(index, state), random);
            }
        }
        return visits;
    }

    /** A process that has nothing left to gain would otherwise spend all its time at its goal. */
    private static boolean isSettled(Solution solution, int index, int state) {
        Criterion.Kind kind = solution.criterion().kind();
        return (kind == Criterion.Kind.TOTAL || kind == Criterion.Kind.REACH)
                && ((solution.lower(index, state) == 0 && solution.upper(index, state) == 0)
                        || (kind == Criterion.Kind.REACH && solution.lower(index, state) == 1));
    }

    /** Returns whether the solution's own actions and the model's probabilities are what its values rest on. */
    static boolean canBeSimulated(Solution solution) {
        return solution.criterion().isOrdinary() && !solution.model().hasIntervals();
    }
}
