package dev.rondo.kernels;

/** Plain loops over tiles. */
final class ScalarTileKernels implements TileKernels {
    static final ScalarTileKernels INSTANCE = new ScalarTileKernels();

    private static final int LANES = Tiles.LANES;

    private ScalarTileKernels() {}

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
        for (int i = 0; i < count; i++) {
            int slot = firstSlot + places[i];
            for (int lane = 0; lane < LANES; lane += Tiles.HALF) {
                sumEight(
                        tiles.terms,
                        tiles.firstTerms[slot],
                        tiles.firstTerms[slot + 1],
                        lane == 0 ? tiles.low : tiles.high,
                        lane - origin,
                        values,
                        scale,
                        rewards,
                        places[i] * stride + lane,
                        worth,
                        i * LANES + lane);
            }
        }
    }

    private static void sumEight(
            long[] terms,
            int from,
            int to,
            double[] weights,
            int shift,
            double[] values,
            double scale,
            double[] rewards,
            int rewardsAt,
            double[] worth,
            int place) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        double e = 0;
        double f = 0;
        double g = 0;
        double h = 0;
        for (int k = from; k < to; k++) {
            int at = (int) (terms[k] >> Integer.SIZE);
            if (at >= 0) {
                int target = (int) terms[k] + shift;

                a += weights[at] * values[target];
                b += weights[at + 1] * values[target + 1];
                c += weights[at + 2] * values[target + 2];
                d += weights[at + 3] * values[target + 3];
                e += weights[at + 4] * values[target + 4];
                f += weights[at + 5] * values[target + 5];
                g += weights[at + 6] * values[target + 6];
                h += weights[at + 7] * values[target + 7];
            } else {
                double value = values[(int) terms[k]];
                at = ~at;
                a += weights[at] * value;
                b += weights[at + 1] * value;
                c += weights[at + 2] * value;
                d += weights[at + 3] * value;
                e += weights[at + 4] * value;
                f += weights[at + 5] * value;
                g += weights[at + 6] * value;
                h += weights[at + 7] * value;
            }
        }
        worth[place] = rewards[rewardsAt] + scale * a;
        worth[place + 1] = rewards[rewardsAt + 1] + scale * b;
        worth[place + 2] = rewards[rewardsAt + 2] + scale * c;
        worth[place + 3] = rewards[rewardsAt + 3] + scale * d;
        worth[place + 4] = rewards[rewardsAt + 4] + scale * e;
        worth[place + 5] = rewards[rewardsAt + 5] + scale * f;
        worth[place + 6] = rewards[rewardsAt + 6] + scale * g;
        worth[place + 7] = rewards[rewardsAt + 7] + scale * h;
    }

    @Override
    public void choose(
            int[] starts, int fromTile, int toTile, int[] places, double[] worth, double[] best, double[] choices) {
        for (int tile = fromTile, end = 0; tile < toTile; tile++) {
            int first = end;
            while (places[end] < starts[tile + 1]) {
                end++;
            }
            for (int lane = 0; lane < LANES; lane++) {
                int chosen = first;
                double greatest = worth[first * LANES + lane];
                for (int i = first + 1; i < end; i++) {
                    if (worth[i * LANES + lane] > greatest) {
                        greatest = worth[i * LANES + lane];
                        chosen = i;
                    }
                }
                best[tile * LANES + lane] = greatest;
                choices[tile * LANES + lane] = places[chosen] - starts[tile];
            }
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
            for (; places[i] < starts[tile + 1]; i++) {
                // Doubles from 0 up are ordered as their bits are, and the least of whole numbers needs no branch.
                int lead = Integer.MAX_VALUE;
                for (int lane = 0; lane < LANES; lane++) {
                    lead = Math.min(lead, highHalf(best[tile * LANES + lane] - worth[i * LANES + lane]));
                }
                wake[places[i]] = wakingTime(lead, share, clock);
            }
        }
    }

    static int highHalf(double lead) {
        return (int) (Double.doubleToRawLongBits(lead) >>> Integer.SIZE);
    }

    /** Dropping a lead's low half only shortens it. */
    static double wakingTime(int highHalf, double share, double clock) {
        return highHalf > 0
                ? clock + share * Double.longBitsToDouble((long) highHalf << Integer.SIZE)
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    public void survey(double[] values, double[] before, int from, int to, Tally tally) {
        tally.values.includeEntries(values, from, to);
        if (before.length > 0) {
            tally.change.includeDifferences(values, before, from, to);
        }
    }
}
