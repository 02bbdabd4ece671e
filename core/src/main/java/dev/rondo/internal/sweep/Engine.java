package dev.rondo.internal.sweep;

import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The kernels and the threads that sweeps run on. An engine may start each solve on lighter means, and turn to the full
 * ones once the solve has proved long. It counts work rather than time, so results stay repeatable.
 */
public final class Engine {

    private final Kernels firstKernels;
    private final Team firstTeam;
    private final Supplier<Kernels> laterKernels;
    private final Team laterTeam;
    private boolean lone;
    private boolean changingRows;
    private boolean defers;
    private boolean hasRoom = true;
    private boolean hasRoomForCopies;
    private double graphBytes = Double.POSITIVE_INFINITY;
    private @Nullable Kernels loaded;
    private Kernels kernels;
    private Team team;
    private long work;

    /** The terms of all solves so far. */
    private long allWork;

    private long jobsBefore;

    public Engine(Kernels firstKernels, Team firstTeam, Supplier<Kernels> laterKernels, Team laterTeam) {
        this.firstKernels = firstKernels;
        this.firstTeam = firstTeam;
        this.laterKernels = laterKernels;
        this.laterTeam = laterTeam.size() == firstTeam.size() ? firstTeam : laterTeam;
        kernels = firstKernels;
        team = firstTeam;
    }

    /** Says that there will be one solve, so that nothing is worth doing for the sake of later ones. */
    public Engine forOneSolve() {
        lone = true;
        defers = true;
        return this;
    }

    /** Returns an engine for long work that is independent of this one. */
    public Engine twin() {
        Team own = laterTeam.twin();
        Engine twin = new Engine(laterKernels.get(), own, laterKernels, own);
        twin.hasRoom = hasRoom;
        twin.hasRoomForCopies = hasRoomForCopies;
        return twin;
    }

    /** Says that a copy of a policy's rows would not fit. */
    public Engine withoutRoom() {
        hasRoom = false;
        return this;
    }

    /** Says that the numbers of the rows are overwritten between solves. */
    public Engine forChangingRows() {
        changingRows = true;
        return this;
    }

    boolean hasChangingRows() {
        return changingRows;
    }

    public void limitGraphsTo(double bytes) {
        graphBytes = bytes;
    }

    /** Returns whether a graph, or a copy of a part of it, may take this much. */
    public boolean hasRoomForAGraph(double bytes) {
        return bytes <= graphBytes && Memory.fits(bytes);
    }

    boolean hasRoom() {
        return hasRoom;
    }

    /** Says that a copy of the rows, as tiles or sorted entries, would fit. */
    public void allowCopies() {
        hasRoomForCopies = true;
    }

    boolean mayCopyRows() {
        return hasRoomForCopies && !defers;
    }

    public boolean isForOneSolve() {
        return lone;
    }

    /** Returns whether the rows are still not worth analysing. */
    public boolean defersAnalysis() {
        return defers;
    }

    /** Says that a lone solve has become worth all means. */
    void stopDeferring() {
        defers = false;
        loadKernels();
    }

    private void loadKernels() {
        loaded = loaded == null ? laterKernels.get() : loaded;
        kernels = loaded;
    }

    /** Returns the terms that this solve has swept. */
    long work() {
        return work;
    }

    public Kernels kernels() {
        return kernels;
    }

    /** Returns the kernels for loops whose two forms give the same bits. An earlier solve's work may choose them. */
    public Kernels exactKernels() {
        return loaded == null ? kernels : loaded;
    }

    public Team team() {
        return team;
    }

    /** Returns the team of a long solve. */
    public Team fullTeam() {
        return laterTeam;
    }

    int mostThreads() {
        return laterTeam.size();
    }

    /** Returns how many threads the last solve could use. */
    public int threads() {
        return laterTeam.sharedJobs() > jobsBefore ? laterTeam.size() : team.size();
    }

    public void rest() {
        firstTeam.rest();
        laterTeam.rest();
    }

    public void beginSolve() {
        jobsBefore = laterTeam.sharedJobs();
        kernels = firstKernels;
        work = 0;
    }

    /** Counts a sweep of one slice, which the caller then runs itself: to hand its arrays to a job costs as much as a short slice. */
    boolean runsHere(int slices, long terms) {
        if (slices == 1) {
            count(terms);
        }
        return slices == 1;
    }

    /** Runs the slices of a sweep of this many terms. */
    void run(Team.Job job, int slices, long terms) {
        count(terms);
        team.run(job, slices, Slice.threadsFor(terms));
    }

    @SuppressWarnings("ReferenceEquality") // Storing a reference costs the collector's barrier.
    private void count(long terms) {
        if (!defers && work <= Tuning.LONG_SOLVE && work + terms > Tuning.LONG_SOLVE) {
            loadKernels();
        }
        work += terms;
        allWork += terms;
        if (!defers && loaded == null && allWork > Tuning.MANY_SOLVES) {
            loaded = laterKernels.get();
        }
        if (allWork > Tuning.LONG_SOLVE && team != laterTeam) {
            team = laterTeam;
        }
    }
}
