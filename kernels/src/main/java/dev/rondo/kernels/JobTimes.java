package dev.rondo.kernels;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.function.LongSupplier;

/**
 * Times each piece of each job on one thread, and what lies between the jobs, and calculates from that how long more
 * threads would take. Runs of the same work are laid over each other and the least time counts, which leaves out interruptions.
 */
public final class JobTimes {
    /** A longer run is judged by its beginning. */
    private static final int MOST_TIMES = 1 << 24;

    private static final int HAND_OVERS = 20_000;

    /** Long enough for every helper to claim its own piece before the caller could. */
    private static final long PIECE_NANOS = 5_000;

    /** For each job, the time before it and then those of its pieces; at the end, the time after the last job. */
    private float[] nanos = new float[0];

    /** For each job, its pieces and how many threads it wants. */
    private int[] jobs = new int[0];

    private final LongSupplier clock;
    private int timeCount;
    private int jobCount;
    private int earlierTimeCount;
    private int earlierJobCount;
    private boolean recording;
    private long last;

    /** Creates an empty record, with a clock in nanoseconds. */
    public JobTimes(LongSupplier clock) {
        this.clock = clock;
    }

    /** Times one run of work that uses a {@link Team#timed} team. */
    public void record(Runnable work) {
        earlierTimeCount = timeCount;
        earlierJobCount = jobCount;
        timeCount = 0;
        jobCount = 0;
        recording = true;
        last = clock.getAsLong();
        work.run();
        stop();
    }

    private void stop() {
        if (recording) {
            reserve(1);
            lap();
            recording = false;
        }
    }

    void run(Team.Job job, int pieces, int wanted) {
        if (timeCount > MOST_TIMES) {
            stop();
        }
        if (recording) {
            beginJob(pieces, wanted);
        }
        for (int piece = 0; piece < pieces; piece++) {
            job.run(piece, 0);
            if (recording) {
                lap();
            }
        }
    }

    private void beginJob(int pieces, int wanted) {
        reserve(pieces + 1);
        if (jobCount >= earlierJobCount || jobs[2 * jobCount] != pieces) {
            // This run has gone another way, as after a time limit.
            earlierTimeCount = 0;
        }
        jobs[2 * jobCount] = pieces;
        jobs[2 * jobCount++ + 1] = wanted;
        lap();
    }

    private void reserve(int times) {
        if (timeCount + times > nanos.length || 2 * jobCount == jobs.length) {
            long before = clock.getAsLong();
            nanos = Arrays.copyOf(nanos, 2 * timeCount + times);
            jobs = Arrays.copyOf(jobs, 4 * jobCount + 2);
            last += clock.getAsLong() - before;
        }
    }

    private void lap() {
        long now = clock.getAsLong();
        float taken = (float) (now - last);
        nanos[timeCount] = timeCount < earlierTimeCount ? Math.min(nanos[timeCount], taken) : taken;
        timeCount++;
        last = now;
    }

    /** Returns the time outside the jobs. */
    public double serialNanos() {
        double sum = nanos[timeCount - 1];
        for (int job = 0, at = 0; job < jobCount; at += jobs[2 * job++] + 1) {
            sum += nanos[at];
        }
        return sum;
    }

    /** Returns the time if each piece went to the first of these threads to be free, and each shared job cost a hand-over. */
    public double nanos(int threads, double handOverNanos) {
        double sum = serialNanos();
        for (int job = 0, at = 1; job < jobCount; at += jobs[2 * job++] + 1) {
            int used = Math.min(threads, jobs[2 * job + 1]);
            sum += finish(at, jobs[2 * job], used) + (used > 1 ? handOverNanos : 0);
        }
        return sum;
    }

    private double finish(int at, int pieces, int threads) {
        PriorityQueue<Double> free = new PriorityQueue<>();
        double latest = 0;
        for (int piece = 0; piece < pieces; piece++) {
            double end = (piece < threads ? 0 : free.remove()) + nanos[at + piece];
            free.add(end);
            latest = Math.max(latest, end);
        }
        return latest;
    }

    /** Measures by how much a job with an equal piece for each member outlasts one piece: the median of many. */
    public static double handOverNanos(Team team) {
        Team.Job wait = (piece, member) -> {
            long start = System.nanoTime();
            while (System.nanoTime() - start < PIECE_NANOS) {
                Thread.onSpinWait();
            }
        };
        double shared = medianNanos(team, wait, team.size());
        team.rest();
        return Math.max(0, shared - medianNanos(team, wait, 1));
    }

    private static double medianNanos(Team team, Team.Job job, int pieces) {
        long[] times = new long[HAND_OVERS];
        for (int i = 0; i < times.length; i++) {
            long start = System.nanoTime();
            team.run(job, pieces);
            times[i] = System.nanoTime() - start;
        }
        Arrays.sort(times);
        return (double) times[times.length / 2];
    }
}
