package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;

/** Splits a model that was given as one phase into the phases that its transitions show. A goal's sets would not follow the states. */
final class PeriodReduction implements Reduction {
    @Override
    public boolean accepts(Problem problem) {
        Termination termination = problem.objective().termination();
        return Periods.canBeFound(problem.ring())
                && !problem.objective().isFinite()
                && !termination.hasGoal()
                && termination.least() == Double.NEGATIVE_INFINITY;
    }

    @Override
    public Reduced apply(Problem problem, Teams teams) {
        Team team = teams.of(problem.ring());
        Periods periods = Periods.find(problem.ring(), team);
        return periods == null
                ? new Aperiodic(problem)
                : new Split(problem, periods, periods.split(problem.ring(), team));
    }

    /** It remembers only that there is nothing to find in these transitions. */
    private static final class Aperiodic extends Reduced {
        Aperiodic(Problem problem) {
            super("a search for a period, which found none", problem);
        }

        @Override
        Reduced reusedFor(Problem other) {
            return new Aperiodic(other);
        }
    }

    private static final class Split extends Reduced {
        private final Ring whole;
        private final Periods periods;

        Split(Problem before, Periods periods, Ring phases) {
            super("a period of " + phases.period(), inPhases(before, periods, phases));
            whole = before.ring();
            this.periods = periods;
        }

        private static Problem inPhases(Problem before, Periods periods, Ring phases) {
            StateNumbers weights = before.objective().weights();
            Problem split = before.with(phases);
            return weights == null
                    ? split
                    : split.with(before.objective()
                            .withWeights((phase, state) -> weights.of(0, periods.original(phase, state))));
        }

        @Override
        Answer invert(Answer answer) {
            return new MappedAnswer(answer) {
                @Override
                public int choice(int only, int state) {
                    return simpler.choice(periods.phase(state), periods.index(state));
                }

                @Override
                public double lower(int only, int state) {
                    return simpler.lower(periods.phase(state), periods.index(state));
                }

                @Override
                public double upper(int only, int state) {
                    return simpler.upper(periods.phase(state), periods.index(state));
                }

                @Override
                public double relative(int only, int state) {
                    return simpler.relative(periods.phase(state), periods.index(state));
                }
            };
        }

        @Override
        int originalPhase(int phase, int state) {
            return 0;
        }

        @Override
        int originalState(int phase, int state) {
            return periods.original(phase, state);
        }

        @Override
        Reduced reusedFor(Problem other) {
            Ring split = problem.ring();
            Layer source = other.ring().phase(0).decision();
            return new Split(
                    other,
                    periods,
                    other.ring().equals(whole)
                            ? split
                            : split.map(c -> new Phase(split.phase(c)
                                    .decision()
                                    .withRewards((state, choice, action, old) ->
                                            source.reward(periods.original(c, state), choice))
                                    .withRewardsRounded(source.hasRoundedRewards()))));
        }
    }
}
