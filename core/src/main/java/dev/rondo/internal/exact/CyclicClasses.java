package dev.rondo.internal.exact;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Ring;
import java.math.BigInteger;
import java.util.stream.IntStream;

/**
 * Classes of states such that every covered transition leads from one to the next, within each connected part of the model.
 * They are the phases, or in one phase of plain steps those of a period that nobody declared.
 */
final class CyclicClasses {
    private final int[] parents;

    /** By how many steps each state comes after its parent. */
    private final long[] lags;

    private long period;

    CyclicClasses(BuiltRows rows, Cover cover) {
        Ring ring = rows.ring;
        int only = ring.leadIn();
        boolean hidden =
                ring.period() == only + 1 && !ring.phase(only).isStaged() && rows.dynamics.clock() == Clock.STEPS;
        parents = IntStream.range(0, hidden ? ring.size(only) : 0).toArray();
        lags = new long[parents.length];
        Cursor row = new Cursor(ring.phase(only).decision());
        for (int state = 0; state < parents.length && period != 1; state++) {
            for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                row.load(choice);
                for (int k = 0; cover.covers(only, state, choice) && k < row.width(); k++) {
                    join(state, row.target(k));
                }
            }
        }
        for (int state = 0; state < parents.length; state++) {
            hangOnRoot(state);
        }
        period = period == 0 ? ring.period() - only : period;
    }

    private void join(int from, int to) {
        hangOnRoot(from);
        hangOnRoot(to);
        long mismatch = lags[from] + 1 - lags[to];
        if (parents[from] == parents[to]) {
            period = period > 0 && mismatch % period == 0
                    ? period
                    : BigInteger.valueOf(period)
                            .gcd(BigInteger.valueOf(mismatch))
                            .longValue();
        } else {
            int root = parents[to];
            parents[root] = parents[from];
            lags[root] = mismatch;
        }
    }

    /** Halves the path each time, so that it stays short. */
    private void hangOnRoot(int state) {
        while (parents[parents[state]] != parents[state]) {
            for (int at = state; parents[parents[at]] != parents[at]; at = parents[at]) {
                lags[at] += lags[parents[at]];
                parents[at] = parents[parents[at]];
            }
        }
    }

    /** Returns the number of classes in each part. */
    long period() {
        return period;
    }

    /** Returns a number that the states of one connected part share. With one class, all are one part. */
    int part(int state) {
        return parents.length == 0 || period == 1 ? 0 : parents[state];
    }

    int of(int phase, int state) {
        return parents.length == 0 ? phase : (int) Math.floorMod(lags[state], period);
    }
}
