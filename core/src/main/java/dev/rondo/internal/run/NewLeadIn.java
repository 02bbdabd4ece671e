package dev.rondo.internal.run;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.build.BuildPlan;
import dev.rondo.internal.build.CsrRows;
import dev.rondo.internal.build.DeclaredPhase;
import dev.rondo.internal.build.DeclaredRows;
import dev.rondo.internal.build.RowCalls;
import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.Names;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.solve.SolutionArrays;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts new phases before one of a solved problem. A phase whose states stay where they are stands in for that one, and is never solved. */
public final class NewLeadIn {
    private final Problem solved;
    private final Result result;
    private final int entry;

    public NewLeadIn(Problem solved, Result result, int entry) {
        this.solved = solved;
        this.result = result;
        this.entry = entry;
    }

    private double bound(int state, int side) {
        return result.rows().asReward(solved.sign(), entry, state, side);
    }

    private boolean isLost(int state) {
        return !solved.dynamics().deadEnds().isEmpty() && bound(state, 1) == Double.NEGATIVE_INFINITY;
    }

    /** Builds a plan's phases, the last of which leads to these states, and goes back over them. */
    public Outcome plan(BuildPlan plan, Names states) {
        BuiltModel model = withStandIn(plan, states).build();
        int length = model.ring().leadIn();
        Dynamics rows = model.dynamics();
        BitSet lost =
                IntStream.range(0, states.size()).filter(this::isLost).collect(BitSet::new, BitSet::set, BitSet::or);
        Problem problem = solved.with(rows.withDeadEnds(DeadEnds.of(IntStream.rangeClosed(0, length)
                .mapToObj(phase -> phase < length ? rows.deadEnds().in(phase) : lost)
                .toList())));
        try {
            Answer answer = ReductionChain.throughLeadIn(problem, ofTheCycle());
            Layer[] decisions = IntStream.range(0, length)
                    .mapToObj(phase -> model.ring().phase(phase).decision())
                    .toArray(Layer[]::new);
            boolean met = solved.request()
                    .tolerance()
                    .isMetBy(answer, Arrays.copyOf(model.ring().sizes(), length));
            return new Outcome(
                    SolutionArrays.of(
                            decisions, solved.sign(), solved.kind() == Objective.Kind.AVERAGE, answer, Team.alone()),
                    met
                            ? StopReason.CONVERGED
                            : result.stop() == StopReason.CONVERGED ? StopReason.PRECISION : result.stop(),
                    1);
        } catch (Fault fault) {
            throw model.labels().error(fault);
        }
    }

    private static BuildPlan withStandIn(BuildPlan plan, Names states) {
        List<DeclaredPhase> phases = new ArrayList<>(plan.declaredPhases);
        DeclaredRows staying = new DeclaredRows() {
            @Override
            public IntConsumer describer(RowCalls calls, @Nullable IntConsumer earlier) {
                return state -> {
                    calls.action(0);
                    calls.to(state, 1);
                };
            }

            @Override
            public @Nullable CsrRows compressed() {
                return null;
            }
        };
        phases.add(new DeclaredPhase("", states, staying, List.of()));
        BuildPlan whole = plan.withPhases(phases);
        whole.pool = plan.pool;
        whole.leadIn = plan.declaredPhases.size();
        return whole;
    }

    /** Nothing leads to a lost state any more, so it takes the numbers of another, which widen no bound. */
    private Answer ofTheCycle() {
        int other = IntStream.range(0, result.rows().states(entry))
                .filter(state -> !isLost(state))
                .findFirst()
                .orElse(-1);
        return new Answer() {
            @Override
            public int choice(int phase, int state) {
                return 0;
            }

            @Override
            public double lower(int phase, int state) {
                return other < 0 ? 0 : bound(isLost(state) ? other : state, -1);
            }

            @Override
            public double upper(int phase, int state) {
                return other < 0 ? 0 : bound(isLost(state) ? other : state, 1);
            }

            @Override
            public double relative(int phase, int state) {
                return solved.sign() * result.rows().relative(entry, state);
            }

            @Override
            public double gap() {
                return result.rows().gap();
            }
        };
    }
}
