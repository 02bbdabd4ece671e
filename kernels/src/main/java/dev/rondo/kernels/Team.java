package dev.rondo.kernels;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Splits numbered pieces of work between the calling thread and helpers from a ForkJoin pool, allocating nothing.
 *
 * <p>Each member owns a range of the pieces, which keeps its data in its cache, and steals when that is done. The
 * caller waits only for pieces that a helper has begun, so a busy pool costs speed and never progress. Helpers
 * spin briefly between jobs, since a phase can be shorter than a wake-up, and then return to the pool.
 */
public final class Team {
    /** Work in numbered pieces that may run in any order. */
    @FunctionalInterface
    public interface Job {
        /** Runs one piece; no two threads are the same {@code member} at once. */
        void run(int piece, int member);
    }

    /** Longs between the members' ranges, to keep them on cache lines of their own. */
    private static final int PADDING = 16;

    private static final long LINGER_NANOS = 300_000;
    private static final int SPINS_BEFORE_YIELD = 1 << 12;
    private static final Job NOTHING = (piece, member) -> {};

    private final ForkJoinPool pool;
    private final Helper[] helpers;
    /** Each member's unclaimed pieces: the first in the high half, the end in the low half. */
    private final AtomicLongArray ranges;

    private final AtomicInteger unfinished = new AtomicInteger();
    private Job job = NOTHING;
    private volatile int generation;
    private volatile boolean resting = true;
    private volatile @Nullable Throwable failure;

    /** The lowest piece that has failed. Those before it still run, so the failure is the one that one thread would meet. */
    private volatile int failedPiece = Integer.MAX_VALUE;

    /** Creates a team of {@code size} members, the caller included. */
    public Team(ForkJoinPool pool, int size) {
        this.pool = pool;
        ranges = new AtomicLongArray((size + 1) * PADDING);
        helpers = new Helper[size - 1];
        Arrays.setAll(helpers, i -> new Helper(i + 1));
    }

    /** Returns a team of the calling thread alone. */
    public static Team alone() {
        return new Team(ForkJoinPool.commonPool(), 1);
    }

    /** Returns another team like this one, which can work at the same time. */
    public Team twin() {
        return new Team(pool, size());
    }

    public int size() {
        return helpers.length + 1;
    }

    /** Runs every piece, on at most {@code wanted} members' ranges, and rethrows what the lowest piece that failed threw. */
    public void run(Job next, int pieces, int wanted) {
        int members = Math.min(Math.min(wanted, pieces), size());
        if (members <= 1) {
            for (int piece = 0; piece < pieces; piece++) {
                next.run(piece, 0);
            }
            return;
        }
        job = next;
        unfinished.set(pieces);
        for (int member = 0; member < members; member++) {
            long first = (long) pieces * member / members;
            long end = (long) pieces * (member + 1) / members;
            ranges.set(slot(member), first << 32 | end);
        }
        announce(members);
        work(0);
        for (int spins = 0; unfinished.get() != 0; spins++) {
            pause(spins);
        }
        rethrow();
    }

    /** Sends waiting helpers back to the pool at once. */
    public void rest() {
        resting = true;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the caller writes the generation.
    private void announce(int members) {
        if (resting) {
            resting = false;
        }
        generation++;
        for (int i = 0; i < members - 1; i++) {
            helpers[i].summon();
        }
    }

    private static int slot(int member) {
        return (member + 1) * PADDING;
    }

    @SuppressWarnings("ThreadPriorityCheck") // With more threads than cores, the one awaited may need this core.
    private static void pause(int spins) {
        if (spins >= 0 && spins < SPINS_BEFORE_YIELD) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    private void work(int member) {
        int done = 0;
        for (int turn = 0; turn < size(); turn++) {
            int slot = slot((member + turn) % size());
            for (long range = ranges.get(slot); (int) (range >>> 32) < (int) range; range = ranges.get(slot)) {
                int first = (int) (range >>> 32);
                int end = (int) range;
                int taken = 1 + (end - first) / 8;
                // Owners take from the front and thieves from the back. A claim proves that its job is the current one.
                if (ranges.compareAndSet(slot, range, turn == 0 ? range + ((long) taken << 32) : range - taken)) {
                    runPieces(turn == 0 ? first : end - taken, taken, member);
                    done += taken;
                }
            }
        }
        if (done > 0) {
            unfinished.addAndGet(-done);
        }
    }

    private void runPieces(int first, int count, int member) {
        for (int piece = first; piece < first + count && piece < failedPiece; piece++) {
            try {
                job.run(piece, member);
            } catch (Throwable thrown) {
                fail(piece, thrown);
            }
        }
    }

    private synchronized void fail(int piece, Throwable thrown) {
        if (piece < failedPiece) {
            failure = thrown;
            failedPiece = piece;
        }
    }

    private void rethrow() {
        Throwable thrown = failure;
        if (thrown == null) {
            return;
        }
        failure = null;
        failedPiece = Integer.MAX_VALUE;
        if (thrown instanceof Error error) {
            throw error;
        }
        throw thrown instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(thrown);
    }

    @SuppressWarnings("serial") // Never serialised.
    private final class Helper extends RecursiveAction {
        private final int member;
        private boolean submitted;

        Helper(int member) {
            this.member = member;
        }

        void summon() {
            if ((submitted && !isDone()) || pool.isShutdown()) {
                return;
            }
            reinitialize();
            try {
                pool.execute(this);
                submitted = true;
            } catch (RejectedExecutionException full) {
                submitted = false;
            }
        }

        @Override
        protected void compute() {
            int seen;
            do {
                seen = generation;
                work(member);
            } while (awaitJobAfter(seen));
        }

        private boolean awaitJobAfter(int seen) {
            long start = System.nanoTime();
            for (int spins = 0; generation == seen; spins++) {
                if (resting || ((spins & 63) == 63 && System.nanoTime() - start > LINGER_NANOS)) {
                    return false;
                }
                pause(spins);
            }
            return true;
        }
    }
}
