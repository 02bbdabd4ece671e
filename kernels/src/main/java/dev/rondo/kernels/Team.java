package dev.rondo.kernels;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Splits numbered pieces of work between the calling thread and helpers from a ForkJoin pool, allocating nothing.
 *
 * <p>Each member owns a range of the pieces, which keeps its data in its cache, and steals from its neighbours when that
 * is done. The caller waits only for pieces that a helper has begun, so a busy pool costs speed and never progress.
 * Helpers spin briefly between jobs, since a phase can be shorter than a wake-up, and then return to the pool.
 */
public final class Team {
    /** Work in numbered pieces that may run in any order. */
    @FunctionalInterface
    public interface Job {
        /** Runs one piece; no two threads are the same {@code member} at once. */
        void run(int piece, int member);
    }

    /** Longs between counters that different threads write: two cache lines, since processors fetch them in pairs. */
    private static final int PADDING = 16;

    /** A member's unclaimed pieces: the first in the high half, the end in the low half. */
    private static final int RANGE = 0;

    /** The last job that wanted a member. Each helper watches its own, so a small job disturbs few. */
    private static final int CALL = 1;

    /** The pieces that a member has ever finished. */
    private static final int DONE = PADDING;

    private static final Job NOTHING = (piece, member) -> {};

    private final ForkJoinPool pool;
    private final Helper[] helpers;
    private final AtomicLongArray counters;
    private final @Nullable JobTimes times;
    private Job job = NOTHING;
    private CallScope scope = CallScope.current();
    private long jobs;
    private long piecesGiven;
    private volatile int members = 1;
    private volatile boolean resting = true;
    private volatile @Nullable Throwable failure;

    /** The lowest piece that has failed. Those before it still run, so the failure is the one that one thread would meet. */
    private volatile int failedPiece = Integer.MAX_VALUE;

    /** Creates a team of {@code size} members, the caller included. */
    public Team(ForkJoinPool pool, int size) {
        this(pool, size, null);
    }

    private Team(ForkJoinPool pool, int size, @Nullable JobTimes times) {
        this.pool = pool;
        this.times = times;
        counters = new AtomicLongArray(slot(size));
        helpers = new Helper[size - 1];
        Arrays.setAll(helpers, i -> new Helper(i + 1));
    }

    /** Returns a team of the calling thread alone. */
    public static Team alone() {
        return new Team(ForkJoinPool.commonPool(), 1);
    }

    /** Returns a team of the calling thread alone, which times every piece. */
    public static Team timed(JobTimes times) {
        return new Team(ForkJoinPool.commonPool(), 1, times);
    }

    /** Returns another team like this one, which can work at the same time. */
    public Team twin() {
        return new Team(pool, size());
    }

    public int size() {
        return helpers.length + 1;
    }

    /** Runs every piece, on as many members as there are. */
    public void run(Job next, int pieces) {
        run(next, pieces, pieces);
    }

    /** Runs every piece, on at most {@code wanted} members' ranges, and rethrows what the lowest piece that failed threw. */
    public void run(Job next, int pieces, int wanted) {
        int useful = Math.min(wanted, pieces);
        if (useful > 1 && size() > 1) {
            share(next, pieces, Math.min(useful, size()));
        } else if (useful > 1 && times != null) {
            times.run(next, pieces, useful);
        } else {
            for (int piece = 0; piece < pieces; piece++) {
                if (piece > 0) {
                    CallScope.current().heedInterrupt();
                }
                next.run(piece, 0);
            }
        }
    }

    private void share(Job next, int pieces, int count) {
        job = next;
        scope = CallScope.current();
        jobs++;
        piecesGiven += pieces;
        if (members != count) {
            members = count;
        }
        if (resting) {
            resting = false;
        }
        for (int member = 0; member < count; member++) {
            long first = (long) pieces * member / count;
            long end = (long) pieces * (member + 1) / count;
            counters.setRelease(slot(member) + RANGE, first << 32 | end);
            counters.setRelease(slot(member) + CALL, jobs);
        }
        for (int i = 0; i < count - 1; i++) {
            helpers[i].summon();
        }
        work(0, count);
        for (int spins = 0; piecesDone() != piecesGiven; spins++) {
            pause(spins);
        }
        // A helper that never got its turn stays in the pool's queue, and must not keep the job's data alive.
        job = NOTHING;
        rethrow();
    }

    private long piecesDone() {
        long sum = 0;
        for (int member = 0; member < size(); member++) {
            sum += counters.get(slot(member) + DONE);
        }
        return sum;
    }

    /** A piece of work that can share itself among a team. */
    @FunctionalInterface
    public interface Part {
        /** Does one part, with a team that is free. */
        void run(int part, Team team);
    }

    /** Runs independent parts: side by side if there are enough for all members, and otherwise in turn, each with this team. */
    public void runParts(Part work, int parts) {
        if (parts >= 2 * size() && size() > 1) {
            run((part, member) -> work.run(part, alone()), parts);
        } else {
            for (int part = 0; part < parts; part++) {
                CallScope.current().heedInterrupt();
                work.run(part, this);
            }
        }
    }

    /** Returns how many jobs have been shared so far. */
    public long sharedJobs() {
        return jobs;
    }

    /** Sends waiting helpers back to the pool at once, and takes back those that have not left this thread's queue. */
    public void rest() {
        resting = true;
        for (int i = helpers.length - 1; i >= 0; i--) {
            helpers[i].withdraw();
        }
    }

    private static int slot(int member) {
        return (2 * member + 1) * PADDING;
    }

    @SuppressWarnings("ThreadPriorityCheck") // With more threads than cores, the one awaited may need this core.
    private static void pause(int spins) {
        if (spins >= 0 && spins < Tuning.SPINS_BEFORE_YIELD) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    private void work(int member, int mostEmpty) {
        int done = drain(member, member);
        int count = members;
        for (int turn = 1, empty = 0; turn < count && empty < mostEmpty; turn++) {
            int stolen = drain((member + turn) % count, member);
            empty = stolen == 0 ? empty + 1 : 0;
            done += stolen;
        }
        if (done > 0) {
            counters.setRelease(slot(member) + DONE, counters.get(slot(member) + DONE) + done);
        }
    }

    /** Runs what is left of one member's range, a share at a time, and returns how many pieces that was. */
    private int drain(int owner, int member) {
        int slot = slot(owner) + RANGE;
        int done = 0;
        for (long range = counters.get(slot); (int) (range >>> 32) < (int) range; range = counters.get(slot)) {
            int first = (int) (range >>> 32);
            int end = (int) range;
            int taken = 1 + (end - first) / 8;
            // Owners take from the front and thieves from the back. A claim proves that its job is the current one.
            if (counters.compareAndSet(slot, range, owner == member ? range + ((long) taken << 32) : range - taken)) {
                runPieces(owner == member ? first : end - taken, taken, member);
                done += taken;
            }
        }
        return done;
    }

    private void runPieces(int first, int count, int member) {
        CallScope outer = scope.resume();
        for (int piece = first; piece < first + count && piece < failedPiece; piece++) {
            try {
                scope.heedInterrupt();
                job.run(piece, member);
            } catch (Throwable thrown) {
                fail(piece, thrown);
            }
        }
        outer.resume();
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

        void withdraw() {
            submitted = submitted && (isDone() || !tryUnfork());
        }

        @Override
        protected void compute() {
            long seen;
            do {
                seen = counters.get(slot(member) + CALL);
                work(member, Tuning.MOST_EMPTY_STEALS);
            } while (awaitJobAfter(seen));
        }

        private boolean awaitJobAfter(long seen) {
            long start = System.nanoTime();
            for (int spins = 0; counters.get(slot(member) + CALL) == seen; spins++) {
                if (resting || ((spins & 63) == 63 && System.nanoTime() - start > Tuning.LINGER_NANOS)) {
                    return false;
                }
                pause(spins);
            }
            return true;
        }
    }

    /** Returns how many threads a pool and its caller can usefully run. */
    public static int threadsOf(ForkJoinPool pool) {
        return Math.min(pool.getParallelism() + 1, Runtime.getRuntime().availableProcessors());
    }

    /** Returns a team of that many. */
    public static Team of(ForkJoinPool pool) {
        return new Team(pool, threadsOf(pool));
    }
}
