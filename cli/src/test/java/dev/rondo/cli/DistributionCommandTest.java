package dev.rondo.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The distribution command, on models small enough to follow by hand. */
class DistributionCommandTest {
    private static final Path PAGE = Path.of("..", "docs", "distributions.md");

    @TempDir
    Path folder;

    private Path weather;
    private Path shop;
    private Path machine;
    private Path out;

    @BeforeEach
    void writeModels() throws IOException {
        weather = file("weather.csv", block("csv"));
        shop = file("shop.csv", """
                phase,state,action,next_state,probability,reward,waste
                Mon,=low,wait,a,1,1,0
                Mon,=low,order,a,0.5,0,2
                Mon,=low,order,b,0.5,0,2
                Tue,a,wait,=low,1,0,0
                Tue,b,wait,=low,1,8,1
                """);
        machine = file("machine.csv", "state,next_state,rate\nup,down,1\ndown,up,3\n");
        out = folder.resolve("out.csv");
    }

    private static String block(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(PAGE))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static Run run(Object... arguments) {
        return Run.of(
                Stream.concat(Stream.of("distribution"), Stream.of(arguments)).toArray());
    }

    private static void assertColumn(Path table, String name, double... expected) throws IOException {
        List<String> lines = Files.readAllLines(table);
        int place = List.of(lines.get(0).split(",", -1)).indexOf(name);
        assertArrayEquals(
                expected,
                lines.stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[place]))
                        .toArray(),
                1e-14);
    }

    /** Returns the last numbers of an archive's array, which follow its header. */
    private static double[] array(Path archive, String name, int count) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            byte[] bytes = zip.getInputStream(zip.getEntry(name + ".npy")).readAllBytes();
            double[] numbers = new double[count];
            ByteBuffer.wrap(bytes, bytes.length - Double.BYTES * count, Double.BYTES * count)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .get(numbers);
            return numbers;
        }
    }

    @Test
    void aChainGivesARowOfItsMatrixToAPower() throws IOException {
        long[][] tenths = {{6, 3, 1}, {2, 5, 3}, {1, 4, 5}};
        double[] expected = new double[18];
        double[] visits = new double[3];
        long[] row = {1, 0, 0};
        for (int step = 0; step <= 5; step++) {
            long[] now = row;
            for (int state = 0; state < 3; state++) {
                expected[3 * step + state] = (double) now[state] / Math.pow(10, step);
                visits[state] += expected[3 * step + state];
            }
            row = new long[3];
            Arrays.setAll(row, to -> now[0] * tenths[0][to] + now[1] * tenths[1][to] + now[2] * tenths[2][to]);
        }
        Path counted = folder.resolve("visits.csv");
        Path archive = folder.resolve("out.npz");
        String printed = run(weather, "--steps 5 --start-state dry --out", out, "--visits", counted)
                .expect(0)
                .out();
        assertTrue(printed.lines().toList().containsAll(block("text").lines().toList()), printed);
        assertEquals(
                List.of("step,phase,state,probability", "0,0,dry,1.0"),
                Files.readAllLines(out).subList(0, 2));
        assertColumn(out, "probability", expected);
        assertColumn(counted, "visits", visits);
        run(weather, "--steps 5 --out", archive).expect(0);
        assertArrayEquals(expected, array(archive, "probability", 18), 1e-15);
    }

    @Test
    void aGoalNeedsNoCriterion() throws IOException {
        Path start = file("start.csv", "state,probability\nwet,0.5\ndry,0.5\n");
        Run run = run(weather, "--steps 2 --goal wet --json --start-distribution", start, "--by-step", out);
        assertEquals(0.625, run.expect(0).number("reached"), 1e-15);
        assertColumn(out, "first_reached", 0.5, 0.05, 0.075);
        assertColumn(out, "ended", 0, 0.5, 0.55);
        run(weather, "--steps 2 --goal wet --avoid damp").expect(0, "by step 2 is 0.16.", "probability 0.48.");
    }

    @Test
    void thePolicyIsTheBestOrGivenOrRandomOrByStep() throws IOException {
        run(shop, "--discount 0.9 --steps 2 --measure waste --by-step", out).expect(0, "best policy");
        assertColumn(out, "reward", 0, 4, 0);
        assertColumn(out, "waste", 2, 0.5, 2);
        assertEquals(0.5, run(shop, "--average --goal b --steps 2 --json").number("reached"));
        Path random = file("random.csv", """
                phase,state,action,probability
                Mon,=low,wait,0.5
                Mon,=low,order,0.5
                Tue,a,wait,1
                Tue,b,wait,1
                """);
        run(shop, "--steps 2 --start-phase Tue --start-state b --policy", random, "--out", out)
                .expect(0);
        assertColumn(out, "probability", 0, 1, 1, 0.75, 0.25);
        assertTrue(Files.readString(out).contains("1,Mon,'=low,"), Files.readString(out));

        Path plan = folder.resolve("plan.csv");
        Path archive = folder.resolve("means.npz");
        Run.of("solve", shop, "--horizon 3 --out", plan).expect(0);
        run(shop, "--horizon 3 --policy", plan, "--by-step", archive).expect(0, "total of 5 before step 3.");
        assertArrayEquals(new double[] {0, 4, 1, Double.NaN}, array(archive, "reward", 4));
        run(shop, "--average --steps 1 --tolerance 1e-300 --max-cycles 1").expect(3, "may not be the best");
    }

    @Test
    void leaksDeadEndsDurationsAndAFoundPeriodAreFollowed() throws IOException {
        Path leaking = file("leak.csv", "state,next_state,probability\na,b,0.5\nb,a,1\n");
        assertEquals(0.75, run(leaking, "--total --steps 3 --json").number("ended"));
        Path turning = file("turn.csv", "state,next_state,probability,hours\na,b,1,2\nb,a,1,5\n");
        run(turning, "--steps 2 --out", out).expect(0);
        assertColumn(out, "probability", 1, 0, 0, 1, 1, 0);
        run(turning, "--steps 3 --column duration=hours --by-step", out).expect(0, "mean time of 9.");
        assertColumn(out, "time", 0, 2, 7, 9);
        Path stuck = file("stuck.csv", "state,next_state,probability\na,a,0.5\na,b,0.5\n");
        run(stuck, "--allow-infinite --steps 2 --by-step", out).expect(0, "dead end by step 2 with probability 0.75");
        assertColumn(out, "dead_end", 0, 0.5, 0.75);
    }

    @Test
    void ratesGoOnFromTheFileOfAnEarlierTime() throws IOException {
        double half = -Math.expm1(-2) / 4;
        double whole = -Math.expm1(-4) / 4;
        for (String name : List.of("half.csv", "half.xlsx", "half.npz")) {
            Path earlier = folder.resolve(name);
            run(machine, "--time 0.5 --out", earlier).expect(0, "At time 0.5:");
            run(machine, "--time 0.5 --start-distribution", earlier, "--out", out)
                    .expect(0);
            assertColumn(out, "probability", 1 - whole, whole);
        }
        Path spent = folder.resolve("spent.csv");
        run(machine, "--time 1 --steps 2 --out", out, "--visits", spent).expect(0);
        assertColumn(out, "probability", 1, 0, 1 - half, half, 1 - whole, whole);
        assertColumn(out, "time", 0, 0, 0.5, 0.5, 1, 1);
        assertColumn(spent, "time_spent", 1 - (1 - whole) / 4, (1 - whole) / 4);
    }

    private void assertRefused(String phrase, Object... arguments) {
        Run run = run(arguments).expect(2, phrase);
        assertEquals(
                1, run.err().lines().filter(line -> !line.startsWith("note:")).count(), run.err());
        assertFalse(Files.exists(out));
    }

    @Test
    void aBadStartGetsOneError() throws IOException {
        String[][] cases = {
            {"dry,0.1\nwet,0.7", "sum to 0.8, not 1"},
            {"dry,1.5\nwet,-0.5", "-0.5 is negative"},
            {"dry,0.5\ndry,0.5", "given twice"},
            {"fog,1", "'fog'"},
            {"", "sum to 0.0, not 1"}
        };
        for (String[] bad : cases) {
            Path start = file("start.csv", "state,probability\n" + bad[0]);
            assertRefused(bad[1], weather, "--steps 1 --start-distribution", start, "--out", out);
        }
        Path tuesday = file("start.csv", "phase,state,probability\nTue,b,1\n");
        assertRefused("--start-phase", shop, "--average --steps 1 --start-distribution", tuesday);
        assertRefused("overwritten", shop, "--steps 1 --start-distribution", tuesday, "--out", tuesday);
        assertRefused("only one of", shop, "--steps 1 --start-state a --start-distribution", tuesday);
        Path both = file("start.csv", "phase,state,probability\nMon,=low,1\nTue,b,1\n");
        run(shop, "--average --steps 1 --start-phase Tue --start-distribution", both)
                .expect(0, "were not used", "total of 8 before");
    }

    @Test
    void badFlagsGetOneError() {
        assertRefused("say how far", weather);
        assertRefused("must not be negative", weather, "--steps -1");
        assertRefused("needs a model of rates", weather, "--time 1");
        assertRefused("needs --time", machine, "--steps 1");
        assertRefused("finite number", machine, "--time NaN");
        assertRefused("at least 1", machine, "--time 1 --steps 0");
        assertRefused("give --policy FILE", shop, "--steps 1");
        assertRefused("beyond --horizon 2", shop, "--steps 3 --horizon 2");
        assertRefused("no state 'fog'", weather, "--steps 1 --start-state fog");
        assertRefused("a file each", weather, "--steps 1 --out", out, "--visits", out);
        assertRefused("a sheet holds only", weather, "--steps 400000 --out", folder.resolve("long.xlsx"));
    }

    @Test
    void anInterruptLeavesNoFile() throws IOException {
        for (String flag : List.of("--out", "--by-step")) {
            Shutdown shutdown = new Shutdown();
            CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS).execute(shutdown::ask);
            Path file = folder.resolve(flag.equals("--out") ? "long.csv" : "long.npz");
            Run.of(shutdown, new StringWriter(), "distribution", weather, "--steps 5000000", flag, file)
                    .expect(2, "interrupted");
            try (Stream<Path> files = Files.list(folder)) {
                assertEquals(3, files.count());
            }
        }
    }
}
