package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logit choice, intervals and risks through the command and its files. */
class WeighingCommandTest {
    private static final String BET =
            "state,action,next_state,probability,reward,radius|s,bet,s,0.9,10,0.2|s,bet,s,0.1,0,0.2|s,bet,s,0,-10,0.2|s,pass,s,1,6,0";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('|', '\n') + "\n");
    }

    private double firstValue(Path model, String flags) throws IOException {
        Path out = folder.resolve("out.csv");
        Run.of("solve", model, flags, "--out", out, "--report", folder.resolve("r.html"))
                .expect(0);
        Run.of("verify", model, flags, "--solution", out).expect(0);
        List<String> lines = Files.readAllLines(out);
        return Double.parseDouble(
                lines.get(1).split(",")[List.of(lines.get(0).split(",")).indexOf("value")]);
    }

    @ParameterizedTest
    @CsvSource({
        "--robust 0.2, 7",
        "--robust radius, 7",
        "--robust 0.1 --optimistic, 9.5",
        "--cvar 0.2, 6",
        "--cvar 0.5, 8",
        "--risk-aversion 1, 6"
    })
    void eachRiskWeighsTheRowsOwnRewards(String flags, double step) throws IOException {
        assertEquals(2 * step, firstValue(file("m.csv", BET), "--discount 0.5 " + flags), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "m.csv#state,next_state,probability_low,probability_high,reward|0,0,0.3,0.6,0|0,1,0.4,0.7,1|1,1,1,1,0",
                "m.csv#state;next_state;probability;reward|0;0;\"[0,3;0,6]\";0|0;1;[40%, 70%];1|1;1;1;0",
                "m.csv#state,next_state,Probability low (%),Probability high (%)|0,0,30,60|0,1,40,70|1,1,100,100",
                "m.tra#2 2 3|0 0 0 [0.3,0.6]|0 0 1 [0.4, 0.7]|1 0 1 [1,1]",
                "m.drn#@type: MDP|@value_type: double-interval|@reward_models|r|@nr_states|2|@model|state 0 [[0, 0]]|action 0|0 : [0.3, 0.6]|1 : [0.4, 0.7]|state 1 [[0, 0]]|action 0|1 : [1, 1]"
            })
    void intervalsOpenInEveryForm(String named) throws IOException {
        Path model = file(named.split("#")[0], named.split("#")[1]);
        assertEquals(1 - 0.6 * 0.6, firstValue(model, "--reach --goal 1 --horizon 2"), 1e-9);
        assertEquals(1 - 0.3 * 0.3, firstValue(model, "--reach --goal 1 --horizon 2 --optimistic"), 1e-9);
        Run.of("solve --reach --goal 1", model).expect(0, "the worst chances within the intervals");
        Run.of("convert --total", model, folder.resolve("copy.npz")).expect(2, "has intervals");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "s,s,1,0|t,s,\"[0.6,0.7]\",0|t,t,\"[0.5,0.6]\",0#--average#line 3: state t, action 0: the intervals hold no distribution",
                "s,s,\"[1,0.5]\",0#--average#line 2: the interval [1.0, 0.5] does not run upwards",
                "s,s,1,0|s,t,0,5#--average --robust 0.1#leads to a state without rows",
                "s,s,1,0#--average --optimistic#--optimistic needs",
                "s,s,1,0#--average --cvar 0.5 --robust 1#give only one",
                "s,s,0.5,1|s,s,0.5,2#--average --robust nothing#no column 'nothing'"
            })
    void badInputIsNamed(String rows, String flags, String reason) throws IOException {
        Run.of("solve", file("m.csv", "state,next_state,probability,reward|" + rows), flags)
                .expect(2, reason);
    }

    @ParameterizedTest
    @CsvSource({"--discount 0.5, p.csv", "--horizon 2, p.npz", "--average, p.xlsx"})
    void aLogitSolutionIsARandomPolicyAndAClaim(String criterion, String name) throws IOException {
        Path model = file("m.csv", BET);
        Path policy = folder.resolve(name);
        String flags = criterion + " --logit 3";
        double steps = criterion.equals("--average") ? 1 : 2;
        double bets = Math.E / (1 + Math.E);
        assertEquals(steps * (6 + 3 * Math.log(1 + Math.E)), firstValue(model, flags), 1e-6);
        assertEquals(
                steps * 0.2 * bets,
                Run.of("solve --json --measure radius", model, flags, "--out", policy)
                        .expect(0)
                        .number("value"),
                1e-6);
        Run.of("verify", model, flags, "--solution", policy).expect(0, "chances were not checked");
        assertEquals(
                0,
                Run.of("evaluate --json", model, flags, "--policy", policy)
                        .expect(0)
                        .number("regret"),
                1e-5);
        assertEquals(
                steps * 3 * (1 - bets),
                Run.of("evaluate --json", model, criterion, "--policy", policy)
                        .expect(0)
                        .number("regret"),
                1e-5);
        assertEquals(
                steps * (6 + 3 * Math.log(1 + Math.E)),
                Run.of("simulate --json", model, flags, "--policy", policy)
                        .expect(0)
                        .number("mean"),
                0.5);
        Run.of("distribution --steps 2", model, flags).expect(0);
        if (!criterion.startsWith("--horizon")) {
            Run.of("distribution --steps 1 --logit 3 --policy", policy, model).expect(0, "9.939");
        }
        if (!criterion.startsWith("--horizon")) {
            Run.of("solve", model, flags, "--start-from", policy).expect(0);
        }
    }

    @Test
    void theWorstChancesAreWritten() throws IOException {
        Path out = folder.resolve("worst.csv");
        Run.of("solve --discount 0.5 --robust 0.25 --outcomes-out", out, file("m.csv", BET))
                .expect(0);
        assertEquals(
                List.of(
                        "phase,state,action,next_state,reward,given,weighed",
                        "0,s,bet,s,10.0,0.9,0.775",
                        "0,s,bet,s,0.0,0.1,0.1",
                        "0,s,bet,s,-10.0,0.0,0.125"),
                Files.readAllLines(out));
    }
}
