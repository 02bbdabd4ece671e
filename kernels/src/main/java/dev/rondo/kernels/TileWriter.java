package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the tiles of one block, and gives up as soon as they are seen to cost more than its rows. */
final class TileWriter {
    private static final int LANES = Tiles.LANES;
    private static final long NO_ROW = -1;

    /** A remembered pattern is followed by its first term, the end of its terms and its base. */
    private static final int PATTERN_SIZE = LANES + 3;

    private final Rows rows;
    private final int[] starts;
    private final int states;
    private final boolean gathers;
    private final TermWriter terms;

    /** A slot's pattern is the shape and base of each row, less the least base. One that was seen before is copied without reading the rows. */
    private final long[] pattern = new long[LANES];

    private final HashIndex patternIndex = new HashIndex();
    private long[] patterns = new long[16 * PATTERN_SIZE];
    private int patternsUsed;
    private long slotsWritten;
    private long rowsRead;
    private long entriesRead;

    /** Whether the rows would go in strided runs, once that has mattered. */
    private @Nullable Boolean strided;

    TileWriter(Rows rows, int[] starts, int states, int widest, int values, boolean gathers) {
        this.gathers = gathers;
        this.rows = rows;
        this.starts = starts;
        this.states = states;
        terms = new TermWriter(rows, widest, values, gathers);
    }

    Optional<Tiles> write() {
        int tiles = Tiles.holding(states);
        int[] firstSlots = new int[tiles + 1];
        for (int tile = 0; tile < tiles; tile++) {
            firstSlots[tile + 1] = firstSlots[tile] + mostRows(tile);
        }
        int[] firstTerms = new int[firstSlots[tiles] + 1];
        int turn = 0;
        // The middle goes first, since the states at the edges are not typical.
        for (int done = 1; done <= tiles; done++) {
            int tile = ((tiles - 1) / 2 + done - 1) % tiles;
            turn = tile == 0 ? terms.terms() : turn;
            for (int slot = firstSlots[tile]; slot < firstSlots[tile + 1]; slot++) {
                firstTerms[slot + 1] = writeSlot(tile, slot - firstSlots[tile]);
            }
            // Weights are shared only with later tiles, so the first few are not charged for them.
            if (!pays(done > Tuning.UNCHARGED_TILES || done == tiles)) {
                return Optional.empty();
            }
        }
        for (int slot = 1; slot < firstTerms.length; slot++) {
            firstTerms[slot] += firstTerms[slot - 1];
        }
        return Optional.of(terms.tiles(firstSlots, firstTerms, turn));
    }

    private boolean pays(boolean chargesWeights) {
        if (chargesWeights && 2 * terms.strewnTerms() > terms.terms()) {
            return false;
        }
        // Gathers are for short rows alone, since longer ones that share their weights have vector loops of their own.
        long weights = gathers ? terms.terms() : chargesWeights ? terms.distinctWeights() : 0;
        long cost = Tuning.SLOT_COST * slotsWritten
                + (long) (Tuning.TILE_TERM_COST + (gathers ? Tuning.TILE_GATHER_COST : 0)) * terms.terms()
                + Tuning.TILE_WEIGHTS_COST * weights;
        long forEntries = cost - Tuning.ROW_COST * rowsRead;
        if (forEntries > entriesRead || forEntries <= entriesRead / Tuning.GAIN_OF_STRIDED_RUNS) {
            return forEntries <= entriesRead;
        }
        strided = strided == null ? Boolean.valueOf(rows.range(0, rows.count()).joinsRows()) : strided;
        return !strided;
    }

    private int mostRows(int tile) {
        int most = 0;
        for (int state = tile * LANES; state < Math.min(states, (tile + 1) * LANES); state++) {
            most = Math.max(most, starts[state + 1] - starts[state]);
        }
        return most;
    }

    private int row(int state, int choice) {
        return state < states && starts[state] + choice < starts[state + 1] ? starts[state] + choice : -1;
    }

    /** Returns how many terms it took. */
    private int writeSlot(int tile, int choice) {
        int base = Integer.MAX_VALUE;
        for (int lane = 0; lane < LANES; lane++) {
            int row = row(tile * LANES + lane, choice);
            int width = row < 0 ? 0 : rows.width(row);
            rowsRead += row < 0 ? 0 : 1;
            entriesRead += width;
            pattern[lane] = width == 0 ? NO_ROW : rows.shapeAndBase(row);
            base = width == 0 ? base : Math.min(base, (int) pattern[lane]);
        }
        long hash = 0;
        for (int lane = 0; lane < LANES; lane++) {
            pattern[lane] -= pattern[lane] == NO_ROW ? 0 : base;
            hash = HashIndex.mix(hash, pattern[lane]);
        }
        int first = terms.terms();
        if (!repeat(patternIndex.get(hash), base)) {
            for (int lane = 0; lane < LANES; lane++) {
                terms.load(lane, row(tile * LANES + lane, choice));
            }
            terms.writeLoaded();
            remember(hash, first, base);
        }
        slotsWritten++;
        return terms.terms() - first;
    }

    private boolean repeat(int known, int base) {
        return known != HashIndex.ABSENT
                && Arrays.equals(patterns, known, known + LANES, pattern, 0, LANES)
                && terms.repeat(
                        (int) patterns[known + LANES],
                        (int) patterns[known + LANES + 1],
                        base - (int) patterns[known + LANES + 2]);
    }

    private void remember(long hash, int firstTerm, int base) {
        if (gathers || rows instanceof CompressedRows) {
            return;
        }
        patterns = patternsUsed == patterns.length ? Arrays.copyOf(patterns, 2 * patternsUsed) : patterns;
        System.arraycopy(pattern, 0, patterns, patternsUsed, LANES);
        patterns[patternsUsed + LANES] = firstTerm;
        patterns[patternsUsed + LANES + 1] = terms.terms();
        patterns[patternsUsed + LANES + 2] = base;
        patternIndex.put(hash, patternsUsed);
        patternsUsed += PATTERN_SIZE;
    }
}
