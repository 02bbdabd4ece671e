package dev.rondo.kernels;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Vector API loops over tiles. They multiply and then add, as the scalar ones do. */
final class VectorTileKernels implements TileKernels {
    static final VectorTileKernels INSTANCE = new VectorTileKernels();
    private static final VectorSpecies<Double> SPECIES = VectorKernels.SPECIES;
    private static final int WIDTH = VectorKernels.LANES;
    private static final int LANES = Tiles.LANES;
    private static final int HALF = Tiles.HALF;

    /** Whether a tile takes four vectors and not two. The compiler drops the other case. */
    private static final boolean FOUR = 2 * WIDTH < LANES;

    private VectorTileKernels() {}

    @Override
    public void sum(
            Tiles tiles,
            int firstSlot,
            int[] places,
            int count,
            double[] values,
            int origin,
            double scale,
            double[] rewards,
            int stride,
            double[] worth) {
        int[] firstTerms = tiles.firstTerms;
        long[] terms = tiles.terms;
        double[] low = tiles.low;
        double[] high = tiles.high;
        DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
        for (int i = 0; i < count; i++) {
            int slot = firstSlot + places[i];
            DoubleVector a = DoubleVector.zero(SPECIES);
            DoubleVector b = a;
            DoubleVector c = a;
            DoubleVector d = a;
            for (int k = firstTerms[slot], end = firstTerms[slot + 1]; ((k - end) >>> 31) != 0; k++) {
                int target = (int) terms[k];
                int at = (int) (terms[k] >> Integer.SIZE);
                if (at >= 0) {
                    target -= origin;
                    c = DoubleVector.fromArray(SPECIES, values, target + HALF)
                            .mul(DoubleVector.fromArray(SPECIES, high, at))
                            .add(c);
                    a = DoubleVector.fromArray(SPECIES, values, target)
                            .mul(DoubleVector.fromArray(SPECIES, low, at))
                            .add(a);
                    if (FOUR) {
                        d = DoubleVector.fromArray(SPECIES, values, target + HALF + WIDTH)
                                .mul(DoubleVector.fromArray(SPECIES, high, at + WIDTH))
                                .add(d);
                        b = DoubleVector.fromArray(SPECIES, values, target + WIDTH)
                                .mul(DoubleVector.fromArray(SPECIES, low, at + WIDTH))
                                .add(b);
                    }
                } else {
                    DoubleVector value = DoubleVector.broadcast(SPECIES, values[target]);
                    c = value.mul(DoubleVector.fromArray(SPECIES, high, ~at)).add(c);
                    a = value.mul(DoubleVector.fromArray(SPECIES, low, ~at)).add(a);
                    if (FOUR) {
                        d = value.mul(DoubleVector.fromArray(SPECIES, high, ~at + WIDTH))
                                .add(d);
                        b = value.mul(DoubleVector.fromArray(SPECIES, low, ~at + WIDTH))
                                .add(b);
                    }
                }
            }
            int at = places[i] * stride;
            factor.mul(c)
                    .add(DoubleVector.fromArray(SPECIES, rewards, at + HALF))
                    .intoArray(worth, i * LANES + HALF);
            factor.mul(a).add(DoubleVector.fromArray(SPECIES, rewards, at)).intoArray(worth, i * LANES);
            if (FOUR) {
                factor.mul(d)
                        .add(DoubleVector.fromArray(SPECIES, rewards, at + HALF + WIDTH))
                        .intoArray(worth, i * LANES + HALF + WIDTH);
                factor.mul(b)
                        .add(DoubleVector.fromArray(SPECIES, rewards, at + WIDTH))
                        .intoArray(worth, i * LANES + WIDTH);
            }
        }
    }

    @Override
    public void choose(
            int[] starts, int fromTile, int toTile, int[] places, double[] worth, double[] best, double[] choices) {
        for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
            chooseInLanes(lane, starts, fromTile, toTile, places, worth, best, choices);
        }
    }

    private static void chooseInLanes(
            int lane,
            int[] starts,
            int fromTile,
            int toTile,
            int[] places,
            double[] worth,
            double[] best,
            double[] choices) {
        for (int tile = fromTile, i = 0; tile < toTile; tile++) {
            int first = starts[tile];
            int end = starts[tile + 1];
            DoubleVector left = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
            DoubleVector right = left;
            DoubleVector leftChoice = DoubleVector.broadcast(SPECIES, (double) (places[i] - first));
            DoubleVector rightChoice = leftChoice;
            do {
                DoubleVector choice = DoubleVector.broadcast(SPECIES, (double) (places[i] - first));
                DoubleVector next = DoubleVector.fromArray(SPECIES, worth, i * LANES + lane);
                VectorMask<Double> better = left.lt(next);
                left = left.blend(next, better);
                leftChoice = leftChoice.blend(choice, better);
                next = DoubleVector.fromArray(SPECIES, worth, i * LANES + lane + WIDTH);
                better = right.lt(next);
                right = right.blend(next, better);
                rightChoice = rightChoice.blend(choice, better);
            } while (places[++i] < end);
            left.intoArray(best, tile * LANES + lane);
            right.intoArray(best, tile * LANES + lane + WIDTH);
            leftChoice.intoArray(choices, tile * LANES + lane);
            rightChoice.intoArray(choices, tile * LANES + lane + WIDTH);
        }
    }

    @Override
    public void trail(
            int[] starts,
            int fromTile,
            int toTile,
            int[] places,
            double[] worth,
            double[] best,
            double share,
            double clock,
            double[] wake) {
        for (int tile = fromTile, i = 0; tile < toTile; tile++) {
            for (int end = starts[tile + 1]; places[i] < end; i++) {
                DoubleVector lead = DoubleVector.fromArray(SPECIES, best, tile * LANES)
                        .sub(DoubleVector.fromArray(SPECIES, worth, i * LANES));
                DoubleVector next = DoubleVector.fromArray(SPECIES, best, tile * LANES + WIDTH)
                        .sub(DoubleVector.fromArray(SPECIES, worth, i * LANES + WIDTH));
                lead = lead.blend(next, next.lt(lead));
                if (FOUR) {
                    next = DoubleVector.fromArray(SPECIES, best, tile * LANES + 2 * WIDTH)
                            .sub(DoubleVector.fromArray(SPECIES, worth, i * LANES + 2 * WIDTH));
                    lead = lead.blend(next, next.lt(lead));
                    next = DoubleVector.fromArray(SPECIES, best, tile * LANES + 3 * WIDTH)
                            .sub(DoubleVector.fromArray(SPECIES, worth, i * LANES + 3 * WIDTH));
                    lead = lead.blend(next, next.lt(lead));
                }
                wake[places[i]] = ScalarTileKernels.wakingTime(
                        ScalarTileKernels.highHalf(lead.reduceLanes(VectorOperators.MIN)), share, clock);
            }
        }
    }

    @Override
    public void survey(double[] values, double[] before, int from, int to, Tally tally) {
        if (to - from < Tuning.SHORTEST_SURVEY
                || !surveyFinite(values, before.length == 0 ? values : before, from, to, tally, before.length > 0)) {
            ScalarTileKernels.INSTANCE.survey(values, before, from, to, tally);
        }
    }

    /** Returns false, and leaves the tally alone, if a number is not finite: a comparison would pass over NaN. */
    private static boolean surveyFinite(
            double[] values, double[] before, int from, int to, Tally tally, boolean compares) {
        DoubleVector least = DoubleVector.fromArray(SPECIES, values, to - WIDTH);
        DoubleVector greatest = least;
        DoubleVector leastChange = least.sub(DoubleVector.fromArray(SPECIES, before, to - WIDTH));
        DoubleVector greatestChange = leastChange;
        DoubleVector zeros = leastChange.sub(leastChange);
        for (int at = from; at < to - WIDTH; at += WIDTH) {
            DoubleVector next = DoubleVector.fromArray(SPECIES, values, at);
            DoubleVector change = next.sub(DoubleVector.fromArray(SPECIES, before, at));
            least = least.blend(next, next.lt(least));
            greatest = greatest.blend(next, greatest.lt(next));
            leastChange = leastChange.blend(change, change.lt(leastChange));
            greatestChange = greatestChange.blend(change, greatestChange.lt(change));
            zeros = change.sub(change).add(zeros);
        }
        if (zeros.reduceLanes(VectorOperators.ADD) != 0) {
            return false;
        }
        tally.values.include(least.reduceLanes(VectorOperators.MIN), greatest.reduceLanes(VectorOperators.MAX));
        double low = leastChange.reduceLanes(VectorOperators.MIN);
        double high = greatestChange.reduceLanes(VectorOperators.MAX);
        if (compares) {
            tally.change.include(low, high);
        }
        return true;
    }
}
