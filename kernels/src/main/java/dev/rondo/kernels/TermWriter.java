package dev.rondo.kernels;

import java.util.Arrays;

/** Merges the rows of a slot into the terms of {@link Tiles}, and stores equal vectors of weights once. */
final class TermWriter {
    private static final int LANES = Tiles.LANES;

    /** The next target of a lane that has no more. */
    private static final int END = Integer.MAX_VALUE;

    private final Rows rows;
    private final int values;
    private final int[][] targets;
    private final double[][] rowWeights;
    private final int[] taken = new int[LANES];
    private final int[] next = new int[LANES];
    private final HashIndex weightIndex = new HashIndex();
    private long[] terms = new long[64];
    private double[] weights = new double[16 * LANES];
    private final boolean gathers;
    private int[] gathered = new int[0];
    private int strewnTerms;
    private int termsUsed;
    private int weightsUsed;

    TermWriter(Rows rows, int widest, int values, boolean gathers) {
        this.gathers = gathers;
        this.rows = rows;
        this.values = values;
        targets = new int[LANES][widest + 1];
        rowWeights = new double[LANES][widest];
    }

    int terms() {
        return termsUsed;
    }

    int distinctWeights() {
        return weightsUsed / LANES;
    }

    /** Returns how many gathered terms have targets that lie far apart. */
    int strewnTerms() {
        return strewnTerms;
    }

    /** Gives a lane its row, or none for -1. */
    void load(int lane, int row) {
        targets[lane][row < 0 ? 0 : rows.copy(row, targets[lane], rowWeights[lane])] = END;
        taken[lane] = 0;
        next[lane] = targets[lane][0];
    }

    void writeLoaded() {
        for (boolean more = true; more; ) {
            more = gathers ? writeGathered() : writeTerm();
        }
    }

    /** Writes the lowest column or diagonal, whichever more lanes need next, and returns whether there was one. */
    private boolean writeTerm() {
        int column = END;
        int diagonal = END;
        for (int lane = 0; lane < LANES; lane++) {
            column = Math.min(column, next[lane]);
            diagonal = Math.min(diagonal, next[lane] - lane);
        }
        if (column == END) {
            return false;
        }
        int lead = 0;
        for (int lane = 0; lane < LANES; lane++) {
            lead += Math.min(1, next[lane] - column) - Math.min(1, (next[lane] - lane - diagonal) & END);
        }
        boolean slides = lead >= 0 && holdsDiagonal(diagonal);
        reserve(1);
        terms[termsUsed++] = slides
                ? (long) (take(diagonal, 1) / 2) << Integer.SIZE | diagonal
                : (long) ~(take(column, 0) / 2) << Integer.SIZE | column;
        return true;
    }

    /** Writes every lane's next entry as one term, and returns whether any lane had one. Its place among the values is set at the end. */
    private boolean writeGathered() {
        int least = END;
        int greatest = 0;
        for (int lane = 0; lane < LANES; lane++) {
            least = Math.min(least, next[lane]);
            greatest = Math.max(greatest, next[lane] == END ? 0 : next[lane]);
        }
        if (least == END) {
            return false;
        }
        reserve(1);
        gathered = gathered.length < LANES * terms.length ? Arrays.copyOf(gathered, LANES * terms.length) : gathered;
        for (int lane = 0; lane < LANES; lane++) {
            gathered[LANES * termsUsed + lane] = next[lane] == END ? least : next[lane];
        }
        strewnTerms += greatest - least > Tuning.WIDEST_GATHER ? 1 : 0;
        terms[termsUsed++] = (long) (take(0, 0) / 2) << Integer.SIZE;
        return true;
    }

    /** Its empty lanes read values too. */
    private boolean holdsDiagonal(int first) {
        return first >= 0 && first <= values - LANES;
    }

    /** Writes earlier terms again with shifted targets, unless one of them would then read values that do not exist. */
    boolean repeat(int from, int to, int shift) {
        reserve(to - from);
        for (int k = from; k < to; k++) {
            if (terms[k] >= 0 && !holdsDiagonal((int) terms[k] + shift)) {
                return false;
            }
            terms[termsUsed + k - from] = terms[k] + shift;
        }
        termsUsed += to - from;
        return true;
    }

    private void reserve(int more) {
        terms = termsUsed + more > terms.length ? Arrays.copyOf(terms, 2 * (termsUsed + more)) : terms;
    }

    /** Takes the weights of the lanes whose next target is {@code first + step * lane}, or of all if it gathers, and returns where they are stored. */
    private int take(int first, int step) {
        int at = weightsUsed;
        weights = at == weights.length ? Arrays.copyOf(weights, 2 * at) : weights;
        long hash = 0;
        for (int lane = 0; lane < LANES; lane++) {
            double weight = 0;
            if (gathers ? next[lane] != END : next[lane] == first + step * lane) {
                weight = rowWeights[lane][taken[lane]++];
                next[lane] = targets[lane][taken[lane]];
            }
            weights[at + lane] = weight;
            long bits = Double.doubleToRawLongBits(weight);
            hash = HashIndex.mix(hash, bits ^ bits >>> Integer.SIZE);
        }
        int known = weightIndex.get(hash);
        if (known != HashIndex.ABSENT && Arrays.equals(weights, known, known + LANES, weights, at, at + LANES)) {
            return known;
        }
        weightIndex.put(hash, at);
        weightsUsed += LANES;
        return at;
    }

    /** Returns the tiles, in which the terms that were written from {@code turn} on come first. */
    Tiles tiles(int[] firstSlots, int[] firstTerms, int turn) {
        long[] ordered = Arrays.copyOfRange(terms, turn, turn + termsUsed);
        System.arraycopy(terms, 0, ordered, termsUsed - turn, turn);
        int[] sources = new int[gathers ? LANES * termsUsed : 0];
        for (int term = 0; gathers && term < termsUsed; term++) {
            System.arraycopy(gathered, LANES * ((term + turn) % termsUsed), sources, LANES * term, LANES);
            ordered[term] += (long) LANES * term;
        }
        return new Tiles(firstSlots, firstTerms, ordered, half(0), half(Tiles.HALF), sources);
    }

    private double[] half(int firstLane) {
        double[] half = new double[weightsUsed / 2];
        for (int at = 0; at < half.length; at += Tiles.HALF) {
            System.arraycopy(weights, 2 * at + firstLane, half, at, Tiles.HALF);
        }
        return half;
    }
}
