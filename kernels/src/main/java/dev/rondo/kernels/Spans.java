package dev.rondo.kernels;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Shares a pass over some vectors among a team, allocating nothing. The pieces depend on the lengths alone and their tallies
 * are added in order, so a sum has the same bits for any number of threads. For one thread at a time.
 */
public final class Spans implements Team.Job {
    /** Pieces begin at multiples of this many entries from the start of a pass. */
    public static final int ALIGNMENT = 64;

    /** Work on a range of one vector's entries. */
    @FunctionalInterface
    public interface Task {
        /** Does the work, and adds what it finds to {@code tally}. */
        void run(int vector, int from, int to, Tally tally);
    }

    /** Where each vector begins when they are laid end to end, and where the last one ends. */
    private final long[] starts;

    private final Tally[] tallies;
    private @Nullable Task task;
    private long first;
    private long end;
    private long pieceLength;

    /** Creates the passes over vectors of these lengths. */
    public Spans(int... lengths) {
        starts = new long[lengths.length + 1];
        for (int vector = 0; vector < lengths.length; vector++) {
            starts[vector + 1] = starts[vector] + lengths[vector];
        }
        tallies = new Tally[(int) Math.min(Tuning.MOST_SPANS, starts[lengths.length] / Tuning.SHORTEST_SPAN + 1)];
        for (int piece = 0; piece < tallies.length; piece++) {
            tallies[piece] = new Tally();
        }
    }

    /** Passes over every vector. Like the other passes it returns a tally that holds until the next one. */
    public Tally overAll(Team team, Task work) {
        return over(team, 0, starts.length - 1, work);
    }

    /** Passes over the vectors from {@code firstVector} to before {@code endVector}. */
    public Tally over(Team team, int firstVector, int endVector, Task work) {
        return pass(team, starts[firstVector], starts[endVector], work);
    }

    /** Passes over this many entries of the first vector. */
    public Tally overFirst(Team team, int length, Task work) {
        return pass(team, 0, length, work);
    }

    private Tally pass(Team team, long from, long to, Task work) {
        task = work;
        first = from;
        end = to;
        pieceLength = Math.max(Tuning.SHORTEST_SPAN, ((to - from) / Tuning.MOST_SPANS / ALIGNMENT + 1) * ALIGNMENT);
        int pieces = (int) (Math.max(0, to - from - 1) / pieceLength + 1);
        team.run(this, pieces, (int) ((to - from) / Tuning.ENTRIES_PER_THREAD));
        for (int piece = 1; piece < pieces; piece++) {
            tallies[0].add(tallies[piece]);
        }
        return tallies[0];
    }

    @Override
    public void run(int piece, int member) {
        Tally tally = tallies[piece].clear();
        long from = first + piece * pieceLength;
        long to = Math.min(end, from + pieceLength);
        int found = Arrays.binarySearch(starts, from);
        for (int vector = found >= 0 ? found : -found - 2; from < to; vector++) {
            long stop = Math.min(to, starts[vector + 1]);
            Objects.requireNonNull(task)
                    .run(vector, (int) (from - starts[vector]), (int) (stop - starts[vector]), tally);
            from = stop;
        }
    }
}
