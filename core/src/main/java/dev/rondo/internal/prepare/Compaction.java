package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.BorrowedRows;
import dev.rondo.kernels.Compactor;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Copies the rows that a ring borrows into their smallest layouts, where there is room for that. */
public final class Compaction {
    /** What an entry takes in rows that share nothing, and what a choice and a state take besides in a solve. */
    private static final int BYTES_PER_ENTRY = 12;

    private static final int BYTES_PER_CHOICE = 32;
    private static final int BYTES_PER_STATE = 100;

    private Compaction() {}

    /** Returns the same ring with rows of its own, or as it is if those would not fit. */
    public static Ring of(Ring ring, Team team) {
        List<Block> borrowing = borrowing(ring);
        if (borrowing.isEmpty() || !(fits(ring, borrowing, 1) || fits(ring, borrowing, shareKept(borrowing)))) {
            return ring;
        }
        ArrayPool pool = new ArrayPool();
        Compactor[] compactors = new Compactor[team.size()];
        Block[] owning = new Block[borrowing.size()];
        team.run(
                (i, member) -> {
                    compactors[member] = compactors[member] == null ? new Compactor() : compactors[member];
                    owning[i] = borrowing
                            .get(i)
                            .withRows(borrowing.get(i).rows().owned(compactors[member], pool))
                            .sharingChoices(pool);
                },
                owning.length);
        IdentityHashMap<Block, Block> replaced = new IdentityHashMap<>();
        for (int i = 0; i < owning.length; i++) {
            replaced.put(borrowing.get(i), owning[i]);
        }
        return ring.map(c -> {
            Layer layer = ring.phase(c).decision();
            Block[] blocks = layer.blocks().clone();
            for (int b = 0; b < blocks.length; b++) {
                blocks[b] = replaced.getOrDefault(blocks[b], blocks[b]);
            }
            return ring.phase(c).withDecision(layer.withLayouts(blocks, layer.roundings()));
        });
    }

    /** Returns whether a plain copy of the rows that a ring borrows would fit. */
    static boolean fitsPlainly(Ring ring) {
        return fits(ring, borrowing(ring), 1);
    }

    /** Returns the share of their plain size that borrowed rows would keep, judged by a few; or 1 if there are none. */
    static double shareKept(Ring ring) {
        List<Block> borrowing = borrowing(ring);
        return borrowing.isEmpty() ? 1 : shareKept(List.of(borrowing.get(borrowing.size() / 2)));
    }

    private static double shareKept(List<Block> blocks) {
        ArrayPool kept = new ArrayPool();
        Compactor compactor = new Compactor();
        double plain = 1;
        for (int i = 0, count = Math.min(Tuning.SAMPLED_BLOCKS, blocks.size()); i < count; i++) {
            Block block = blocks.get((int) ((i + 0.5) * blocks.size() / count));
            if (block.rows() instanceof BorrowedRows rows) {
                rows.copied(compactor).share(kept);
                plain += (double) BYTES_PER_ENTRY * block.totals().entries();
            }
        }
        return plain == 1 ? 1 : Math.min(1, (double) kept.bytes() / plain);
    }

    /** Half of the heap is left for what the caller keeps, which may be the rows themselves. */
    private static boolean fits(Ring ring, List<Block> borrowing, double share) {
        double entries = 0;
        for (Block block : borrowing) {
            entries += (double) block.totals().entries();
        }
        return Memory.fits(2 * share * BYTES_PER_ENTRY * entries
                + (double) BYTES_PER_CHOICE * ring.choices()
                + (double) BYTES_PER_STATE * ring.states());
    }

    private static List<Block> borrowing(Ring ring) {
        List<Block> blocks = new ArrayList<>();
        IdentityHashMap<Layer, Layer> seen = new IdentityHashMap<>();
        for (int c = 0; c < ring.period(); c++) {
            Layer layer = ring.phase(c).decision();
            if (layer.borrowed().isPresent() && seen.put(layer, layer) == null) {
                for (Block block : layer.blocks()) {
                    if (block.rows().borrowed().isPresent()) {
                        blocks.add(block);
                    }
                }
            }
        }
        return blocks;
    }
}
