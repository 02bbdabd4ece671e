package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits on totals where a policy can go round a cycle for as long as it likes. */
class LimitCycleTest {
    @TempDir
    Path folder;

    @BeforeEach
    void write() throws IOException {
        Files.writeString(folder.resolve("rest.csv"), """
                state,action,next_state,probability,cost,rest,fuel
                s,go,end,1,1,0,1
                s,wait,s,1,1,1,0
                """);
        Files.writeString(folder.resolve("trip.csv"), """
                state,action,next_state,probability,cost,toll,late
                start,highway,mid,1,1,2,0
                start,lane,mid,0.8,3,0,0
                start,lane,start,0.2,3,0,1
                start,wait,start,1,1,0,1
                mid,highway,there,1,1,2,0
                mid,lane,there,0.7,3,0,0
                mid,lane,start,0.3,3,0,1
                """);
        Files.writeString(folder.resolve("laps.csv"), """
                state,action,next_state,probability,cost,laps,fuel
                a,go,end,1,1,0,1
                a,out,b,1,1,0,1
                b,back,a,1,2,1,0
                """);
    }

    /**
     * A wait costs 1 and a lap 3. The highways cost 2 with a toll of 4; the first lane saves 2 of that for 2.75 more,
     * and a quarter of a wait.
     */
    @ParameterizedTest
    @CsvSource({
        "rest.csv, --goal end --at-least rest=3 --at-most fuel=5, 4",
        "rest.csv, --goal end --at-least rest=3000 --at-most fuel=5, 3001",
        "trip.csv, --goal there --at-least late=3 --at-most toll=5, 5",
        "trip.csv, --at-least late=3 --at-most toll=5, 5",
        "trip.csv, --goal there --at-least late=3 --at-most late=10, 5",
        "trip.csv, --goal there --at-least late=3 --at-most toll=3, 6.25",
        "laps.csv, --goal end --at-least laps=2 --at-most fuel=4, 7"
    })
    void severalLimitsStayInACycleJustLongEnough(String file, String limits, double best) {
        Run found =
                Run.of("solve", folder.resolve(file), "--total --json", limits).expect(0);
        String value = found.out().split("\"constrained\":\\{\"value\":")[1].split(",")[0];
        assertEquals(best, Double.parseDouble(value), 1e-6);
    }

    /** Two laps and the way to the end take 3 of fuel. */
    @Test
    void limitsThatACycleCannotKeepConflict() {
        Run.of("solve", folder.resolve("laps.csv"), "--total --goal end --at-least laps=2 --at-most fuel=2.5")
                .expect(2, "keeps fuel at most 2.5 and laps at least 2.0 together");
    }

    /** Of the sure policies that arrive, only both lanes are late enough: 0.55 / 0.7 times, for 6.75 / 0.7. */
    @ParameterizedTest
    @ValueSource(strings = {"--goal there", "", "--goal there --at-most toll=5"})
    void aSurePolicyThatArrivesIsPreferred(String more) {
        Run.of("solve", folder.resolve("trip.csv"), ("--total --at-least late=0.5 " + more).strip())
                .expect(0, "The best sure policy found has", "9.64285");
    }

    @Test
    void withoutAFiniteSurePolicyTheAnswerSaysSo() {
        Path rest = folder.resolve("rest.csv");
        String limit = "--total --goal end --at-least rest=3";
        Run.of("solve", rest, limit).expect(0, "No sure policy with a finite total was found.");
        Run.of("solve", rest, limit, "--json --sure-out", folder.resolve("sure.csv"))
                .expect(0, "\"sure\":", "no sure policy with a finite total was found");
    }

    @Test
    void aSearchThatRunsOutOfTimeSaysSo() {
        Path out = folder.resolve("out.csv");
        Run.of(
                        "solve",
                        folder.resolve("rest.csv"),
                        "--total --goal end --at-least rest=3 --at-most fuel=5 --time-limit 1e-9 --out",
                        out)
                .expect(2, "stopped early by the time limit");
        assertFalse(Files.exists(out));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fuel<=4", "fuel>=4", "fuel==4", "fuel=4,rest=0.3", "fuel=4;rest=0.3"})
    void aComparisonOrAListIsShownTheForm(String limit) {
        Run.of("solve", folder.resolve("rest.csv"), "--total --at-most", limit).expect(2, "takes NAME=X");
    }
}
