package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several limits, limits under a horizon and on the way to a goal, and trade-offs, through the command. */
class LimitCommandTest {
    @TempDir
    Path folder;

    private Path mill;
    private Path trip;

    @BeforeEach
    void write() throws IOException {
        mill = Files.writeString(folder.resolve("mill.csv"), """
                state,action,next_state,probability,reward,wear,noise,idle
                on,fast,on,1,3,1,0,0
                on,loud,on,1,2,0,1,0
                on,rest,on,1,0,0,0,1
                """);
        trip = Files.writeString(folder.resolve("trip.csv"), """
                state,action,next_state,probability,reward,fuel
                home,drive,there,1,0,4
                home,hitch,there,0.5,0,0
                home,hitch,astray,0.5,0,0
                there,stay,there,1,0,0
                astray,stay,astray,1,0,0
                """);
    }

    @Test
    void limitsRepeatAndEachHasItsMultiplier() throws IOException {
        Path sure = folder.resolve("sure.csv");
        String limits = "--average --at-most wear=0.25 --at-most noise=0.5 --at-least wear=0.125";
        Run found = Run.of("solve", mill, limits, "--json --sure-out", sure)
                .expect(
                        0,
                        "\"constrained\":{\"value\":1.7499",
                        "{\"measure\":\"noise\",\"at_most\":0.5,\"multiplier\":",
                        "{\"measure\":\"wear\",\"at_least\":0.125,\"multiplier\":0.0}",
                        "no sure policy was found");
        assertFalse(Files.exists(sure) || found.out().contains("\"sure\""));
        Run.of("solve", mill, limits, "--measure idle")
                .expect(0, "3 for wear at most 0.25, 2 for noise at most 0.5", "keep every limit", "The measure idle");
        Run.of("solve", mill, "--average --at-least wear=0.75 --at-least noise=0.5 --at-most idle=0.5")
                .expect(2, "no policy keeps wear at least 0.75 and noise at least 0.5 together");
    }

    @Test
    void aHorizonsPolicyIsWrittenByStep() throws IOException {
        Path policy = folder.resolve("policy.csv");
        Run.of(
                        "solve",
                        mill,
                        "--horizon 2 --discount 0.5 --at-most wear=0.75 --at-most noise=0.25 --measure idle --out",
                        policy)
                .expect(0, "2.74999", "The measure idle");
        List<String> rows = Files.readAllLines(policy);
        assertEquals("step,phase,state,action,probability", rows.get(0));
        double wear = rows.stream()
                .map(row -> row.split(","))
                .filter(cells -> cells[3].equals("fast"))
                .mapToDouble(cells -> Math.pow(0.5, Integer.parseInt(cells[0])) * Double.parseDouble(cells[4]))
                .sum();
        assertEquals(0.75, wear, 1e-6);
    }

    @Test
    void aPolicyByStepIsEvaluatedAndSimulatedFromAnyPhase() throws IOException {
        Path shifts = Files.writeString(folder.resolve("shifts.csv"), """
                phase,state,action,next_state,probability,reward,wear
                1,on,fast,on,1,3,1
                1,on,rest,on,1,0,0
                2,on,fast,on,1,1,1
                2,on,rest,on,1,0,0
                """);
        Path policy = folder.resolve("policy.csv");
        String horizon = "--horizon 3 --start-phase 2";
        Run.of("solve", shifts, horizon, "--at-most wear=1.5 --out", policy).expect(0, "3.49999");
        Run checked = Run.of("evaluate", shifts, horizon, "--json --measure wear --policy", policy);
        assertEquals(1.5, checked.expect(0).number("value"), 1e-5);
        Run.of("evaluate", shifts, horizon, "--measure wear --policy", policy, "--out", folder.resolve("own.csv"))
                .expect(0, "from phase 2, state on: 1.49999");
        Run runs = Run.of("simulate", shifts, horizon, "--json --measure wear --policy", policy);
        assertEquals(3.5, runs.expect(0).number("mean"), 0.1);
        Run.of("simulate", shifts, horizon, "--policy", policy, "--paths", folder.resolve("paths.csv"))
                .expect(0, "3,000 steps");
        Path means = folder.resolve("means.csv");
        Run.of("distribution", shifts, horizon, "--policy", policy, "--by-step", means)
                .expect(0);
        List<String> rows = Files.readAllLines(means);
        int reward = List.of(rows.get(0).split(",")).indexOf("reward");
        assertEquals(
                3.5,
                rows.subList(1, 4).stream()
                        .mapToDouble(row -> Double.parseDouble(row.split(",")[reward]))
                        .sum(),
                1e-5);
    }

    @Test
    void aChanceIsMadeGreatestWithinALimit() {
        for (String steps : List.of("--reach", "--reach --horizon 3")) {
            Run.of("solve", trip, steps, "--goal there --start-state home --at-most fuel=1")
                    .expect(0, "Greatest chance of reaching the goal", "0.62499", "The multiplier is 0.125");
        }
    }

    @Test
    void aTradeOffListsItsCorners() throws IOException {
        Path corners = folder.resolve("corners.csv");
        Run.of("solve", mill, "--average --trade-off wear --out", corners).expect(0, "against wear", "2 corners");
        List<String> rows = Files.readAllLines(corners);
        assertEquals("measure,measure_lower,measure_upper,value,lower,upper", rows.get(0));
        for (int corner = 0; corner < 2; corner++) {
            String[] cells = rows.get(1 + corner).split(",");
            assertEquals(corner, Double.parseDouble(cells[0]), 1e-9);
            assertEquals(2 + corner, Double.parseDouble(cells[3]), 1e-6);
        }
        Run.of("solve", mill, "--average --json --trade-off wear")
                .expect(0, "\"trade_off\":{\"measure\":\"wear\",\"corners\":[{\"value\":");
        Run.of("solve", mill, "--average --trade-off wear --at-most noise=1").expect(2, "does not go with --at-most");
        Run.of("solve", mill, "--average --trade-off fuel").expect(2, "no column 'fuel'");
    }
}
