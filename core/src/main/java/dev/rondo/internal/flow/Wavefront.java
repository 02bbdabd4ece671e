package dev.rondo.internal.flow;

import dev.rondo.kernels.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A schedule by which several threads make passes in place over one large component, with the very results of one thread
 * (Lamport's hyperplanes, CACM 17, 1974). A front is a run of places with no transition between them, which can be cut up
 * at will. A band is a wide front, or several thin ones. Where transitions span only a few bands, the next pass follows that
 * many behind, so that a band is swept many times while it is in the cache.
 */
final class Wavefront {

    /** The first place of each piece, and the first piece of each band; both end with one more. */
    final int[] pieces;

    final int[] bands;

    /** How many bands a pass must stay behind the one before. */
    final int lag;

    final int widestBand;

    Wavefront(FlowRows rows, int from, int to) {
        int[] nearest = new int[to - from];
        int[] furthest = new int[to - from];
        findEarlierNeighbours(rows, from, to, nearest, furthest);
        IntArrayList pieceStarts = IntArrayList.of(from);
        IntArrayList bandStarts = IntArrayList.of(0);
        for (int front = from, place = from + 1; place <= to; place++) {
            if (place == to || nearest[place - from] >= front) {
                int parts = (int) Math.min(place - front, rows.work(front, place) / Tuning.WAVEFRONT_PIECE_WORK);
                if (parts > 1) {
                    addBand(front, 1, pieceStarts, bandStarts);
                    addBand(place, parts, pieceStarts, bandStarts);
                } else if (place == to || rows.work(pieceStarts.topInt(), place) >= Tuning.WAVEFRONT_PIECE_WORK) {
                    addBand(place, 1, pieceStarts, bandStarts);
                }
                front = place;
            }
        }
        pieces = pieceStarts.toIntArray();
        bands = bandStarts.toIntArray();
        int[] bandOf = nearest;
        int widest = 0;
        int reach = 0;
        for (int band = 0; band + 1 < bands.length; band++) {
            widest = Math.max(widest, bands[band + 1] - bands[band]);
            for (int place = pieces[bands[band]]; place < pieces[bands[band + 1]]; place++) {
                bandOf[place - from] = band;
                reach = Math.max(reach, band - bandOf[furthest[place - from] - from]);
            }
        }
        widestBand = widest;
        lag = reach + 1;
    }

    /** Finds, among the earlier places that each one reads or is read by, the last and the first. */
    private static void findEarlierNeighbours(FlowRows rows, int from, int to, int[] nearest, int[] furthest) {
        Arrays.fill(nearest, -1);
        for (int place = from; place < to; place++) {
            furthest[place - from] = place;
        }
        for (int place = from; place < to; place++) {
            for (int k = rows.firstEntry[rows.firstChoice[place]], end = rows.firstEntry[rows.firstChoice[place + 1]];
                    k < end;
                    k++) {
                int earlier = Math.min(place, rows.targets[k]);
                int later = Math.max(place, rows.targets[k]) - from;
                if (earlier >= from) {
                    nearest[later] = Math.max(nearest[later], earlier);
                    furthest[later] = Math.min(furthest[later], earlier);
                }
            }
        }
    }

    private static void addBand(int end, int parts, IntArrayList pieceStarts, IntArrayList bandStarts) {
        int start = pieceStarts.topInt();
        if (end > start) {
            for (int part = 1; part <= parts; part++) {
                pieceStarts.add(start + (int) ((long) (end - start) * part / parts));
            }
            bandStarts.add(pieceStarts.size() - 1);
        }
    }
}
