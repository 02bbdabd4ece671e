package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.TinyRewards;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;

/** A total that is a step of another solve. It has been through no reduction, and so may still have tiny rewards. */
record InnerTotal(Verdict verdict, Answer answer) {
    static InnerTotal solve(Ring ring, Termination termination, Settings settings, boolean extended, Budget budget) {
        boolean tiny = TinyRewards.areIn(ring);
        CriterionSolver solver = TotalSolver.of(
                tiny ? TinyRewards.raised(ring) : ring,
                termination,
                tiny ? settings.withTolerance(TinyRewards.raised(settings.tolerance())) : settings,
                extended);
        Verdict verdict = solver.solve(budget, 1, null);
        return new InnerTotal(verdict, tiny ? TinyRewards.lowered(solver.answer()) : solver.answer());
    }
}
