package dev.rondo;

import static dev.rondo.SmallModels.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** New numbers for one structure. The machine's values are worked out by hand: v0 = r0 + β (p v0 + (1 - p) v1) and v1 = r1 + β v0. */
class StructureTest {
    static final Solver DISCOUNTED = Solver.of(Criterion.discounted(0.9));

    /** The first state lists its successors backwards and one of them twice, and the second has a zero. */
    static Model.Builder machine() {
        return Model.builder().phase("day", States.named(List.of("working", "broken")), (state, choices) -> {
            if (state == 0) {
                choices.action(7).reward(4).to(1, 0.2).toWithReward(0, 0.5, 12).to(0, 0.3);
            } else {
                choices.action(3).reward(-8).to(0, 1).to(1, 0);
            }
        });
    }

    static double[] staying(double chance) {
        return new double[] {1 - chance, chance / 2, chance / 2, 1, 0};
    }

    static double working(double stays, double earns, double repair, double discount) {
        return (earns + discount * (1 - stays) * repair) / (1 - discount * stays - discount * discount * (1 - stays));
    }

    private static void assertWorth(double value, PreparedSolver prepared) {
        assertEquals(Status.CONVERGED, prepared.solveInPlace());
        assertEquals(value, prepared.lower(0, 0), 1.1e-6);
    }

    @Test
    void theNumbersAreInTheOrderOfTheirDeclaration() {
        Structure machine = Structure.of(machine());
        assertArrayEquals(new double[] {0.2, 0.5, 0.3, 1, 0}, machine.probabilities());
        assertArrayEquals(new double[] {10, -8}, machine.rewards());
        PreparedSolver prepared = machine.prepare(DISCOUNTED);
        assertWorth(working(0.8, 10, -8, 0.9), prepared);
        assertWorth(working(0.4, 5, -1, 0.9), prepared.numbers(staying(0.4), new double[] {5, -1}));
        assertEquals(3, prepared.action(0, 1));
        assertEquals(working(0.4, 5, -1, 0.9), prepared.solve().value(0, 0), 1e-6);
        assertEquals(
                working(0.8, 10, -8, 0.9), DISCOUNTED.solve(machine.model()).value(0, 0), 1e-6);
    }

    @Test
    void badNumbersGetTheBuildersErrorAndChangeNothing() {
        PreparedSolver prepared = Structure.of(machine()).prepare(DISCOUNTED);
        double[] rewards = {5, -1};
        prepared.numbers(staying(0.4), rewards);
        assertRefused(
                () -> prepared.numbers(new double[] {0.1, 0.9, 0, 0.5, 0}, rewards),
                "phase day, state broken, action 3",
                "sum to 0.5");
        assertRefused(() -> prepared.numbers(new double[] {0.1, 1, -0.1, 1, 0}, rewards), "state working", "negative");
        assertRefused(() -> prepared.numbers(staying(0.9), new double[] {1, Double.NaN}), "state broken", "NaN");
        assertRefused(
                () -> prepared.numbers(new double[4], rewards), "takes 5 probabilities and 2 rewards, not 4 and 2");
        assertWorth(working(0.4, 5, -1, 0.9), prepared);
        assertThrows(
                IllegalStateException.class,
                () -> DISCOUNTED.prepare(machine().build()).numbers(staying(1), rewards));
    }

    @ParameterizedTest
    @CsvSource({"9e-7, true", "-9e-7, true", "1.1e-6, false", "-1.1e-6, false"})
    void aSumIsJudgedAsAtTheBuild(double excess, boolean valid) {
        PreparedSolver prepared = Structure.of(machine()).prepare(DISCOUNTED);
        double[] chances =
                Arrays.stream(staying(0.4)).map(chance -> chance * (1 + excess)).toArray();
        if (valid) {
            assertWorth(working(0.4, 5, -1, 0.9), prepared.numbers(chances, new double[] {5, -1}));
        } else {
            assertRefused(() -> prepared.numbers(chances, new double[] {5, -1}), "sum to");
        }
    }

    @Test
    void aSharedStageAndARepeatedPhaseAreDeclaredOnce() {
        Stage coin = Stage.of(1, (node, outcomes) -> outcomes.reward(1).to(0, 1));
        Structure structure = Structure.of(Model.builder()
                .minimize()
                .phase(1, (state, choices) -> choices.action(0).reward(2).to(0, 1), coin)
                .phase(1, (state, choices) -> choices.action(0).reward(3).to(0, 1), coin)
                .repeat(3));
        assertArrayEquals(new double[] {2, 1, 3}, structure.rewards());
        assertWorth(
                (10 + 3 * 30) / 4.0 + 5,
                structure
                        .prepare(Solver.of(Criterion.average()))
                        .numbers(new double[] {1, 1, 1}, new double[] {10, 5, 30}));
    }

    @Test
    void zerosMayPartTheStatesIntoClassesWithGainsOfTheirOwn() {
        PreparedSolver prepared = Structure.of(machine()).prepare(Solver.of(Criterion.average()));
        assertWorth(5, prepared.numbers(new double[] {0, 1, 0, 0, 1}, new double[] {5, -1}));
        assertEquals(-1, prepared.upper(0, 1), 1e-6);
        assertWorth((5 - 0.6) / 1.6, prepared.numbers(staying(0.4), new double[] {5, -1}));
    }

    @Test
    void aLeakUnderTheAverageIsRefusedAtOnce() {
        PreparedSolver prepared = Structure.of(machine().allowLeaks()).prepare(Solver.of(Criterion.average()));
        prepared.numbers(staying(0.4), new double[] {5, -1});
        assertRefused(() -> prepared.numbers(new double[] {0, 0.5, 0, 1, 0}, new double[] {1, 1}), "never ends");
        assertWorth((5 - 0.6) / 1.6, prepared);
    }

    @Test
    void ratesDeadEndsAGivenPolicyAndAFoundPeriodTakeNumbersToo() {
        Structure rates = Structure.of(Model.builder()
                .time(Time.RATES)
                .phase(2, (state, choices) -> choices.action(0).to(1 - state, 1)));
        assertWorth(
                3.0 / 4,
                rates.prepare(Solver.of(Criterion.average())).numbers(new double[] {1, 3}, new double[] {1, 0}));
        Structure lasting = Structure.of(Model.builder()
                .time(Time.DURATIONS)
                .phase(
                        1,
                        (state, choices) -> choices.action(0)
                                .lasting(2)
                                .to(0, 0.5)
                                .lasting(6)
                                .to(0, 0.5)));
        assertWorth(
                10.0 / 5,
                lasting.prepare(Solver.of(Criterion.average())).numbers(new double[] {0.25, 0.75}, new double[] {10}));

        Structure two = Structure.of(Model.builder().allowDeadEnds().phase(2, (state, choices) -> {
            choices.action(0).to(1 - state, 1);
            choices.action(1).to(1 - state, 1);
        }));
        double[] sure = {1, 1, 1, 1};
        PreparedSolver best = two.prepare(DISCOUNTED);
        assertWorth(20, best.numbers(sure, new double[] {Double.NEGATIVE_INFINITY, 2, 2, 1}));
        assertEquals(1, best.action(0, 0));
        assertWorth(30, best.numbers(sure, new double[] {3, 2, 2, 3}));
        assertEquals(0, best.action(0, 0));
        assertWorth(10, two.prepare(DISCOUNTED, (phase, state) -> 1).numbers(sure, new double[] {5, 1, 5, 1}));
    }

    @Test
    void aChangeKeepsTheNumbersThatItLeavesAlone() {
        Stage toll = Stage.of(1, (node, outcomes) -> outcomes.to(0, 1));
        PreparedSolver prepared = Structure.of(Model.builder()
                        .phase(1, (state, choices) -> choices.action(0).to(0, 1), toll))
                .prepare(DISCOUNTED);
        prepared.numbers(new double[] {1, 1}, new double[] {2, 0});
        assertWorth(
                50,
                prepared.change(Change.stage(
                        toll, Stage.of(1, (node, outcomes) -> outcomes.reward(3).to(0, 1)))));
        assertWorth(10, prepared.numbers(new double[] {1, 1}, new double[] {1, 0}));
    }

    @Test
    void theLastBoundsServeOnlyAsAStartAfterNewNumbers() {
        PreparedSolver prepared = Structure.of(machine()).prepare(DISCOUNTED);
        prepared.numbers(staying(0.4), new double[] {5, -1}).solveInPlace();
        prepared.numbers(staying(0.5), new double[] {5, -1});
        assertThrows(IllegalStateException.class, () -> prepared.lower(0, 0));
        assertWorth(working(0.5, 5, -1, 0.9), prepared.startFrom(prepared::lower));
    }
}
