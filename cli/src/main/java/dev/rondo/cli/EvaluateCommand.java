package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.PreparedSolver;
import dev.rondo.Solution;
import dev.rondo.Solver;
import java.io.IOException;
import java.util.OptionalDouble;

/** Bounds what a given policy earns, and solves too, to say how far that is from the best. */
final class EvaluateCommand extends SolveCommand {

    EvaluateCommand(Arguments arguments) {
        super(arguments);
    }

    @Override
    Outcome compute(Model model, Criterion criterion, Solver solver) throws IOException {
        GivenPolicyFile given = GivenPolicyFile.read(this, model, criterion);
        long start = System.nanoTime();
        PreparedSolver prepared =
                how.solver(given.criterion()).once().onProgress(this::onCycle).prepare(given.model(), given.policy());
        double prepare = secondsSince(start);
        Solution earned = new Resumption(this).solve(prepared, model);
        double regret = Double.POSITIVE_INFINITY;
        try {
            Solution best = shutdown.interruptibly(() -> solver.solve(model));
            regret = given.isRandom() ? farthest(earned, best) : earned.regret(best);
        } catch (IllegalArgumentException unbounded) {
            terminal.note("there is no best policy to compare with: " + unbounded.getMessage());
        }
        return new Outcome(earned, seconds(prepare, secondsSince(start) - prepare), OptionalDouble.of(regret));
    }

    /** The two are for different models, but for the same states, and the best is never on the wrong side. */
    private static double farthest(Solution earned, Solution best) {
        double farthest = 0;
        for (int index = 0; index < best.phases(); index++) {
            for (int state = 0; state < best.states(index); state++) {
                double greatest = Math.max(best.upper(index, state), earned.upper(index, state));
                double least = Math.min(best.lower(index, state), earned.lower(index, state));
                farthest = greatest == least ? farthest : Math.max(farthest, Math.nextUp(greatest - least));
            }
        }
        return farthest;
    }
}
