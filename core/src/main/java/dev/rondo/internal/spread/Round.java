package dev.rondo.internal.spread;

import dev.rondo.kernels.Tuning;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One exchange: the shares of a group get the values that they read, sweep some consecutive layers, and return those of the first.
 *
 * @param outputs the chunks of the first layer
 * @param parts for each share, its part of each layer
 * @param pages for each share, what its part of the last layer reads
 * @param targets the number of values that the last layer can read
 */
record Round(
        ShareGroup group, int phase, Cuts outputs, List<List<Messages.Part>> parts, List<BitSet> pages, int targets) {

    static Round of(
            ShareGroup group, int phase, Cuts outputs, List<Messages.Part> parts, List<BitSet> pages, int targets) {
        return new Round(group, phase, outputs, parts.stream().map(List::of).toList(), pages, targets);
    }

    Round andThen(List<Messages.Part> later, List<BitSet> laterPages, int laterTargets) {
        return new Round(
                group,
                phase,
                outputs,
                IntStream.range(0, parts.size())
                        .mapToObj(share -> Stream.concat(parts.get(share).stream(), Stream.of(later.get(share)))
                                .toList())
                        .toList(),
                laterPages,
                laterTargets);
    }

    /**
     * Returns the pages to send each share. Where they overlap much, all get the same, which a carrier can then send once.
     */
    List<BitSet> sentPages() {
        BitSet all = new BitSet();
        pages.forEach(all::or);
        return pages.stream().distinct().mapToLong(BitSet::cardinality).sum() > Tuning.MOST_RESENT * all.cardinality()
                ? Collections.nCopies(pages.size(), all)
                : pages;
    }

    /** Returns whether its last layer is this one of the recipe. */
    boolean endsWith(int ownPhase, int layer) {
        return phase == ownPhase && parts.get(0).get(parts.get(0).size() - 1).layer() == layer;
    }

    BitSet chunks(int share) {
        return parts.get(share).get(0).chunks();
    }
}
