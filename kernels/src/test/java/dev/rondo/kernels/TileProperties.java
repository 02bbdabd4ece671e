package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

/** Tiles against a plain loop over dense rows, to the last bit. */
@PropertyDefaults(tries = 300)
class TileProperties {
    private static final int LANES = Tiles.LANES;

    @Provide
    Arbitrary<Kernels> kernels() {
        return new KernelProperties().kernels();
    }

    /** States that move to their neighbours and to one common target, up to both ends of the values, with a few odd rows. */
    private static final class Sample {
        final int states;
        final int[] starts;
        final double[][] dense;
        final Rows rows;

        Sample(SplittableRandom random, boolean shared, int scatter) {
            states = 6 * LANES + random.nextInt(200) + 2 * scatter;
            starts = new int[states + 1];
            for (int state = 0; state < states; state++) {
                starts[state + 1] = starts[state] + (random.nextInt(20) == 0 ? 1 + random.nextInt(4) : 4);
            }
            dense = new double[starts[states]][states];
            for (int state = 0; state < states; state++) {
                for (int row = starts[state]; row < starts[state + 1]; row++) {
                    int choice = row - starts[state];
                    for (int k = -1; k <= choice % 2 && random.nextInt(500) > 0; k++) {
                        int target = choice == 2 && k < 0 ? 40 : state + k + random.nextInt(1 + scatter);
                        dense[row][Math.max(0, Math.min(states - 1, target))] +=
                                shared ? 0.1 * (k + 2) : random.nextDouble();
                    }
                }
            }
            rows = new Compactor().smallest(compressed(), false);
        }

        private PlainRows compressed() {
            int[] firstEntries = new int[dense.length + 1];
            int[] targets = new int[3 * dense.length];
            double[] weights = new double[targets.length];
            for (int row = 0, at = 0; row < dense.length; firstEntries[++row] = at) {
                for (int target = 0; target < states; target++) {
                    if (dense[row][target] > 0) {
                        targets[at] = target;
                        weights[at++] = dense[row][target];
                    }
                }
            }
            return new PlainRows(dense.length, firstEntries, targets, weights);
        }

        Optional<Tiles> tiles(TilePool pool) {
            return pool.of(rows, starts, states, 3, states);
        }

        double expectation(int state, int choice, double[] values) {
            double sum = 0;
            for (int target = 0;
                    state < states && starts[state] + choice < starts[state + 1] && target < states;
                    target++) {
                sum += dense[starts[state] + choice][target] * values[target];
            }
            return sum;
        }
    }

    @Property(seed = "1")
    void slotsHaveTheSumsOfTheirRows(@ForAll("kernels") Kernels kernels, @ForAll boolean shared, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Sample sample = new Sample(random, shared, random.nextBoolean() ? 0 : 40);
        Optional<Tiles> found = sample.tiles(new TilePool());
        Assume.that(found.isPresent());
        Tiles tiles = found.orElseThrow();
        double[] values = random.doubles(sample.states, -1, 1).toArray();
        for (int tile = 0; tile < Tiles.holding(sample.states); tile++) {
            int[] places = IntStream.range(0, tiles.firstSlot(tile + 1) - tiles.firstSlot(tile))
                    .filter(place -> random.nextInt(4) > 0)
                    .toArray();
            double[] rewards = random.doubles(4 * LANES).toArray();
            double[] worth = new double[places.length * LANES];
            int stride = tile % 2 * LANES;
            double[] scratch = new double[tiles.scratchLength(tiles.firstSlot(tile), tiles.firstSlot(tile + 1))];
            tiles.sum(
                    kernels.tiles(),
                    tiles.firstSlot(tile),
                    places,
                    places.length,
                    values,
                    0.9,
                    rewards,
                    stride,
                    scratch,
                    worth);
            for (int i = 0; i < worth.length; i++) {
                int choice = places[i / LANES];
                assertEquals(
                        rewards[choice * stride + i % LANES]
                                + 0.9 * sample.expectation(tile * LANES + i % LANES, choice, values),
                        worth[i]);
            }
        }
    }

    @Example
    void onlyNearTargetsAreGatheredAndEqualBlocksShareTheirTiles() {
        TilePool pool = new TilePool();
        assertFalse(new Sample(new SplittableRandom(1), false, 3 * Tuning.WIDEST_GATHER)
                .tiles(pool)
                .isPresent());
        assertTrue(new Sample(new SplittableRandom(1), false, 60)
                        .tiles(pool)
                        .orElseThrow()
                        .scratchLength(0, 1)
                > 0);
        Sample sample = new Sample(new SplittableRandom(1), true, 0);
        assertEquals(0, sample.tiles(pool).orElseThrow().scratchLength(0, 1));
        assertSame(sample.tiles(pool).orElseThrow(), sample.tiles(pool).orElseThrow());
    }

    @Property(seed = "2")
    void theFirstBestChoiceWinsAndNoSlotSleepsLongerThanItsLead(@ForAll("kernels") Kernels kernels, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] starts = {0, 5, 6, 13};
        int[] places = IntStream.concat(
                        IntStream.range(0, 13)
                                .filter(place -> place == 2 || place == 5 || place == 12 || random.nextBoolean()),
                        IntStream.of(13))
                .toArray();
        double[] worth = IntStream.range(0, 13 * LANES)
                .mapToDouble(i -> (random.nextInt(3) - i / LANES % 3 * 2) / 3.0)
                .toArray();
        double[] best = new double[3 * LANES];
        double[] choices = new double[3 * LANES];
        double[] wake = new double[13];
        kernels.tiles().choose(starts, 0, 3, places, worth, best, choices);
        kernels.tiles().trail(starts, 0, 3, places, worth, best, 0.5, 8, wake);
        for (int tile = 0; tile < 3; tile++) {
            int from = starts[tile];
            int to = starts[tile + 1];
            int[] own = IntStream.range(0, places.length)
                    .filter(i -> places[i] >= from && places[i] < to)
                    .toArray();
            for (int state = tile * LANES; state < (tile + 1) * LANES; state++) {
                int lane = state % LANES;
                int first = Arrays.stream(own)
                        .reduce((a, b) -> worth[b * LANES + lane] > worth[a * LANES + lane] ? b : a)
                        .orElseThrow();
                assertEquals(worth[first * LANES + lane], best[state]);
                assertEquals(places[first] - from, choices[state]);
            }
            for (int i : own) {
                int at = tile * LANES;
                double lead = IntStream.range(0, LANES)
                        .mapToDouble(lane -> best[at + lane] - worth[i * LANES + lane])
                        .min()
                        .orElseThrow();
                double time = wake[places[i]];
                assertTrue(
                        lead == 0 ? time == Double.NEGATIVE_INFINITY : time <= 8 + lead / 2 && time > 8 + 0.499 * lead,
                        lead + " woke at " + time);
            }
        }
    }

    @Property(seed = "3")
    void aSurveyFindsTheExtremesAndKeepsANaN(@ForAll("kernels") Kernels kernels, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int to = 4 + random.nextInt(3 * Tuning.SHORTEST_SURVEY);
        double[] values = random.doubles(to + 3, -1, 1).toArray();
        double[] before = random.doubles(to + 3, -1, 1).toArray();
        values[3 + random.nextInt(to - 3)] =
                new double[] {Double.NaN, Double.POSITIVE_INFINITY, 2, -2, 0}[random.nextInt(5)];
        Tally tally = new Tally();
        kernels.tiles().survey(values, before, 3, to, tally);
        var seen = Arrays.stream(values, 3, to).summaryStatistics();
        var changes =
                IntStream.range(3, to).mapToDouble(i -> values[i] - before[i]).summaryStatistics();
        assertArrayEquals(
                new double[] {seen.getMin(), seen.getMax(), changes.getMin(), changes.getMax()},
                new double[] {tally.values.low(), tally.values.high(), tally.change.low(), tally.change.high()});
    }
}
