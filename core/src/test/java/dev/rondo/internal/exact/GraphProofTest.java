package dev.rondo.internal.exact;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Problems;
import dev.rondo.RandomPolicy;
import dev.rondo.Stage;
import dev.rondo.Time;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Cursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The verifier's own copy of the rows, and what it takes on trust from a solver, which is nothing but an extended solve. */
class GraphProofTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Proposes one potential, and notes what it is asked to solve. */
    private static final class Proposing implements Proof.Help {
        private final double[] potential;
        private Termination asked;
        private long widestRows;

        Proposing(double... potential) {
            this.potential = potential;
        }

        @Override
        public double[] potential(FlatModel model, int sign, IntPredicate choices) {
            return Arrays.copyOf(potential, model.states());
        }

        @Override
        public double[] totals(
                NodeGraph own, NodeGraph widest, Termination termination, int side, double[] claims, BitSet states) {
            asked = termination;
            widestRows = widest.ring.choices();
            return Arrays.stream(claims).map(claim -> Double.NaN).toArray();
        }
    }

    private static boolean holds(Problem problem, Proof.Help help, double lower, double upper) {
        return Proof.firstFailure(
                        problem.following(new PolicyTable(problem.ring().newPolicy(), false)),
                        new Proof.Claim((phase, state) -> lower, (phase, state) -> upper, (phase, state) -> 0),
                        false,
                        help)
                .isEmpty();
    }

    /** State 2 loses for ever. States 0 and 1 may go there, or to each other for these rewards. */
    private static Problem cycle(double out, double back) {
        return Problems.of(
                Model.builder().phase(3, (state, choices) -> {
                    choices.action(0).reward(-1).to(2, 1);
                    if (state < 2) {
                        choices.action(1).reward(state == 0 ? out : back).to(1 - state, 1);
                    }
                }),
                Criterion.total().allowInfinite());
    }

    @Test
    void aPotentialIsCheckedBeforeItIsBelieved() {
        assertTrue(holds(cycle(1, -2), new Proposing(1.5), -INFINITY, -INFINITY));
        assertTrue(holds(cycle(0, -2), new Proposing(Double.NaN), -INFINITY, -INFINITY));
        for (double h : new double[] {0, 1, 2, 3, INFINITY}) {
            assertFalse(holds(cycle(1, -2), new Proposing(h), -INFINITY, -INFINITY));
            assertFalse(holds(cycle(1, -1), new Proposing(h), -INFINITY, -INFINITY));
            assertFalse(holds(cycle(1, 0), new Proposing(h), -INFINITY, -INFINITY));
        }
    }

    @Test
    void anExtendedSolveIsToldTheGoalAndEveryChoice() {
        Model model = Model.builder()
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(-1).to(0, 0.5).to(1, 0.5);
                    choices.action(1).reward(-1).to(1, 1);
                })
                .build();
        Proposing help = new Proposing();
        assertFalse(holds(Problems.of(model, Criterion.reach((phase, state) -> state == 1)), help, 2, 2));
        assertEquals(0, help.asked.least());
        assertEquals(1, help.asked.greatest());
        assertFalse(help.asked.hasGoal());
        assertEquals(5, help.widestRows);
        assertFalse(holds(Problems.of(model, Criterion.totalUntil((phase, state) -> state == 1)), help, 0, 0));
        assertEquals(-INFINITY, help.asked.least());
        assertEquals(INFINITY, help.asked.greatest());
        assertTrue(help.asked.hasGoal());
    }

    /** Two parts with the period 3, or with none, whose states are numbered at random. */
    @Test
    void everyTransitionLeadsToTheNextClassOfItsPart() {
        for (int seed = 0; seed < 40; seed++) {
            int jump = seed % 4 == 0 ? 2 : 4;
            List<Integer> order = new ArrayList<>(IntStream.range(0, 48).boxed().toList());
            Collections.shuffle(order, new Random(seed));
            IntBinaryOperator ahead =
                    (state, by) -> order.get(order.indexOf(state) / 24 * 24 + (order.indexOf(state) + by) % 24);
            Model.Builder rings = Model.builder()
                    .phase(
                            48,
                            (state, choices) -> choices.action(0)
                                    .to(ahead.applyAsInt(state, 1), 0.5)
                                    .to(ahead.applyAsInt(state, state % 5 == 0 ? jump : 1), 0.5));
            CyclicClasses classes =
                    new CyclicClasses(new BuiltRows(Problems.of(rings, Criterion.average())), Cover.ALL);
            assertEquals(jump == 2 ? 1 : 3, classes.period());
            assertEquals(jump == 2, classes.part(order.get(0)) == classes.part(order.get(24)));
            for (int state = 0; state < 48; state++) {
                assertEquals(classes.part(state), classes.part(ahead.applyAsInt(state, 1)));
                assertEquals((classes.of(0, state) + 1) % classes.period(), classes.of(0, ahead.applyAsInt(state, 1)));
            }
        }
    }

    private static NodeGraph graph(Model model, Criterion criterion) {
        return new NodeGraph(new BuiltRows(Problems.of(model, criterion)), Cover.ALL);
    }

    private static Cursor row(NodeGraph graph, int node) {
        Cursor row = new Cursor(graph.ring.phase(0).decision());
        row.seek(node);
        row.load(0);
        return row;
    }

    private static void assertRow(NodeGraph graph, int node, double reward, double... weights) {
        Cursor row = row(graph, node);
        double[] found = new double[graph.ring.size(0)];
        for (int k = 0; k < row.width(); k++) {
            found[row.target(k)] += row.weight(k);
        }
        assertEquals(reward, row.reward());
        assertArrayEquals(weights, found, 1e-15);
    }

    @Test
    void ratesBecomeStepsThatShareTheClockOfTheirDraw() {
        Model model = Model.builder()
                .time(Time.RATES)
                .phase(2, (state, choices) -> {
                    choices.action(0).reward(16).to(1 - state, 1 + 6 * state);
                    choices.action(1).reward(16).to(1 - state, 3 + 12 * state);
                })
                .build();
        Criterion discounted = Criterion.discounted(Math.exp(-1.25));
        NodeGraph own = graph(model, discounted);
        assertRow(own, 0, 2, 5.75 / 8, 1 / 8.0, 1.25 / 8);
        assertEquals(1 + 6, row(own, 0).storedRoundings());
        assertEquals(
                Problems.of(model, discounted).ring().phase(0).roundings() + 8,
                own.ring.phase(0).roundings());
        NodeGraph drawn = graph(((RandomPolicy) (phase, state, action) -> 0.5).applyTo(model), discounted);
        assertRow(drawn, 2, 1, 13.75 / 16, 1 / 16.0, 0, 0, 0, 0, 1.25 / 16);
        assertRow(drawn, 4, 0.25, 7 / 64.0, 55.75 / 64, 0, 0, 0, 0, 1.25 / 64);
        assertTrue(drawn.isClaimed(1)
                && !drawn.isClaimed(2)
                && drawn.isClaimed(6)
                && drawn.goal().get(6));
    }

    @Test
    void durationsWeighEachTransitionAndEndTheRest() {
        Model model = Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        2,
                        (state, choices) -> choices.action(0)
                                .reward(0.1)
                                .reward(0.2)
                                .lasting(1)
                                .to(0, 0.5, 0.25)
                                .lasting(3)
                                .to(1, 0.5))
                .build();
        NodeGraph graph = graph(model, Criterion.discounted(0.5));
        assertRow(graph, 0, 0.1 + 0.2, 1 / 16.0, 1 / 16.0, 0.25 + 7 / 16.0);
        assertEquals(2, graph.time(0));
        assertTrue(row(graph, 0).isRewardRounded());
        assertTrue(row(graph, 0).storedRoundings() >= 2 + 6);
        assertTrue(row(graph(model, Criterion.total()), 0).storedRoundings() < 2 + 6);
    }

    @Test
    void aGoalEndsItsRowsAndPaysOnlyAChance() {
        Model model = Model.builder()
                .phase(
                        3,
                        (state, choices) -> choices.action(0).reward(5).to(0, 1),
                        Stage.of(1, (node, outcomes) -> outcomes.to(1, 1)))
                .build();
        NodeGraph graph =
                graph(model, Criterion.reach((phase, state) -> state == 1).avoiding((phase, state) -> state == 2));
        assertRow(graph, 0, 0, 0, 0, 0, 1, 0);
        assertRow(graph, 1, 1, 0, 0, 0, 0, 0);
        assertRow(graph, 2, 0, 0, 0, 0, 0, 0);
        assertEquals(0, row(graph, 0).storedRoundings());
        NodeGraph uncovered = new NodeGraph(
                new BuiltRows(Problems.of(model, Criterion.total())), (phase, state, choice) -> state > 0);
        assertRow(uncovered, 0, 0, 0, 0, 0, 0, 0);
        assertTrue(uncovered.goal().get(0) && !uncovered.goal().get(1));
    }
}
