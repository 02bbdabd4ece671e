package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Ring;
import java.util.BitSet;
import java.util.List;

/** Takes out the choices that risk a dead end. Over a horizon what is lost depends on the step, so that solver meets the dead ends itself. */
final class DeadEndReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        return !problem.dynamics().deadEnds().isEmpty() && !problem.objective().isFinite();
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Dynamics given = problem.dynamics();
        PolicyTable policy = problem.request().policy();
        LostStates search =
                new LostStates(given.ring(), given.deadEnds()::in, policy == null ? null : policy.choices());
        List<BitSet> lost = search.byPhase();
        Ring rest = search.rest(problem.kind() == Objective.Kind.TOTAL);
        Problem safe = problem.with(given.withRing(rest).withDeadEnds(DeadEnds.NONE))
                .with(problem.objective().with(problem.objective().termination().alsoAt(lost)));
        return new Reduced(
                "dead ends, and the choices that risk one",
                policy == null ? safe : safe.following(policy.carriedOver(problem, safe))) {
            @Override
            Answer invert(Answer answer) {
                return new WithLostStates(answer, given.ring(), rest, lost);
            }
        };
    }

    private static final class WithLostStates extends MappedAnswer {
        private final Ring whole;
        private final Ring rest;
        private final List<BitSet> lost;

        WithLostStates(Answer simpler, Ring whole, Ring rest, List<BitSet> lost) {
            super(simpler);
            this.whole = whole;
            this.rest = rest;
            this.lost = lost;
        }

        @Override
        public int choice(int phase, int state) {
            return whole.phase(phase)
                    .decision()
                    .choiceOf(state, rest.phase(phase).decision().action(state, simpler.choice(phase, state)));
        }

        @Override
        public double lower(int phase, int state) {
            return lost.get(phase).get(state) ? Double.NEGATIVE_INFINITY : simpler.lower(phase, state);
        }

        @Override
        public double upper(int phase, int state) {
            return lost.get(phase).get(state) ? Double.NEGATIVE_INFINITY : simpler.upper(phase, state);
        }

        @Override
        public double relative(int phase, int state) {
            return lost.get(phase).get(state) ? 0 : simpler.relative(phase, state);
        }
    }
}
