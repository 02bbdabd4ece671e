package dev.rondo.internal.run;

import dev.rondo.internal.method.Cycle;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.Settings;
import dev.rondo.internal.solve.SweepsAlone;
import dev.rondo.internal.structure.DeclaredStructure;
import dev.rondo.internal.structure.RefilledRing;
import dev.rondo.internal.structure.RingPattern;
import dev.rondo.internal.support.Memory;
import dev.rondo.internal.sweep.Engine;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Solves a problem with other numbers for its rows, allocating nothing. For one thread at a time. */
public final class RefilledSolver {
    /** Its copy of the numbers as they were given and as they are swept, and the rows of a policy. */
    private static final int BYTES_PER_NUMBER = 40;

    public final RefilledRing rows;
    final Engine engine;
    final CriterionSolver solver;

    private RefilledSolver(RefilledRing rows, Problem problem, Options options) {
        this.rows = rows;
        engine = options.engineWithoutCopies(rows.ring);
        Request request = problem.request();
        Settings settings =
                new Settings(engine, options.algorithm, options.lambda, request.slack(), request.tolerance());
        solver = problem.kind() == Objective.Kind.HORIZON
                ? SolverFactory.of(problem, LaidOutRing.of(rows.ring), settings, options.keptBytes(), null)
                : new SweepsAlone(rows.ring, settings, problem.kind() == Objective.Kind.AVERAGE);
    }

    /** Returns the solver, or null if the problem needs more than sweeps of the rows as they were declared. */
    public static @Nullable RefilledSolver of(DeclaredStructure structure, Problem problem, Options options) {
        RingPattern pattern = structure.pattern();
        if (pattern == null || !needsOnlySweeps(problem, options)) {
            return null;
        }
        Memory.require((double) BYTES_PER_NUMBER * (double) pattern.size(), "room for new numbers");
        return new RefilledSolver(new RefilledRing(structure, pattern), problem, options);
    }

    /** Returns whether the best policy is asked, by cycle sweeps, under a criterion whose bounds know nothing of the graph. */
    public static boolean needsOnlySweeps(Problem problem, Options options) {
        Objective.Kind kind = problem.kind();
        return problem.weighing() == null
                && options.algorithm instanceof Cycle
                && problem.request().policy() == null
                && problem.dynamics().deadEnds().isEmpty()
                && kind != Objective.Kind.TOTAL
                && kind != Objective.Kind.REACH
                && Arrays.stream(problem.objective().terminal()).allMatch(Double::isFinite);
    }
}
