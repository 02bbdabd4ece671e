package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Compactor;
import dev.rondo.kernels.PlainRows;
import dev.rondo.kernels.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Chooses the layouts of a ring from its data. Blocks that are best left plain are not copied. */
public final class Layouts {
    private Layouts() {}

    /** Returns the same process with equal rows merged and stencils shared, wherever that pays. */
    public static Ring choose(Ring ring, Team team) {
        Phase[] merged = new Phase[ring.period()];
        team.run((phase, member) -> merged[phase] = EqualRows.merge(ring.phase(phase)), merged.length, team.size());
        return compact(new Ring(List.of(merged)), team);
    }

    /** Shares stencils in the decision layers; chance layers got their layouts as they were written. */
    private static Ring compact(Ring ring, Team team) {
        List<Block> open = new ArrayList<>();
        for (int phase = 0; phase < ring.period(); phase++) {
            Collections.addAll(open, ring.phase(phase).decision().blocks());
        }
        Block[] blocks = open.toArray(new Block[0]);
        Compactor[] compactors = new Compactor[team.size()];
        Arrays.setAll(compactors, member -> new Compactor());
        team.run(
                (piece, member) -> {
                    Block block = blocks[piece];
                    if (!block.settled() && block.rows() instanceof PlainRows plain) {
                        blocks[piece] = block.withLayout(
                                compactors[member].compact(plain, false).orElse(plain));
                    }
                },
                blocks.length,
                team.size());
        List<Phase> phases = new ArrayList<>();
        int at = 0;
        for (int phase = 0; phase < ring.period(); phase++) {
            Layer decision = ring.phase(phase).decision();
            int end = at + decision.blocks().length;
            phases.add(ring.phase(phase).withDecision(decision.withLayouts(Arrays.copyOfRange(blocks, at, end))));
            at = end;
        }
        return new Ring(phases);
    }
}
