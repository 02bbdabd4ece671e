package dev.rondo.internal.flow;

import dev.rondo.internal.support.Deadline;
import dev.rondo.kernels.MemberTallies;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Team;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes passes in place over the component in hand: by its {@link Wavefront} if it has one, and otherwise plainly. */
final class ComponentPasses implements Team.Job {
    /** A pass over some places, which writes only to those, and reads only those and what they lead to. */
    @FunctionalInterface
    interface Pass {
        /** Takes the places in order; {@code later} passes are to follow. The tally's sums must be whole numbers. */
        void run(int from, int to, int later, Tally tally);
    }

    int from;
    int to;

    private final FlowRows rows;
    private final MemberTallies tallies;
    private final Team alone = Team.alone();
    private Team team = alone;
    private @Nullable Wavefront wavefront;
    private @Nullable Pass pass;

    /** The pieces of the job in hand, and how many passes follow each. */
    private int[] pieces = new int[0];

    private int[] laterPasses = new int[0];

    ComponentPasses(FlowRows rows, int mostThreads) {
        this.rows = rows;
        tallies = new MemberTallies(mostThreads);
    }

    /** Turns to a component, with a team if that is free. */
    void begin(int first, int end, @Nullable Team free) {
        from = first;
        to = end;
        team = free == null ? alone : free;
        wavefront = rows.wavefront(first, end);
    }

    /** Returns whether passes are best made several at once. */
    boolean overlap() {
        return wavefront != null;
    }

    /** Makes one pass. The tally holds until the next. */
    Tally run(Pass work) {
        return run(work, 1, Deadline.NONE);
    }

    /** Makes several passes, which may be left incomplete once the deadline has passed. */
    Tally run(Pass work, int count, Deadline deadline) {
        tallies.begin();
        if (wavefront == null) {
            Tally tally = tallies.of(0);
            for (int later = count - 1; later >= 0; later--) {
                work.run(from, to, later, tally);
            }
            return tally;
        }
        pass = work;
        if (pieces.length < count * wavefront.widestBand) {
            pieces = new int[count * wavefront.widestBand];
            laterPasses = new int[pieces.length];
        }
        long steps = wavefront.bands.length - 1 + (count - 1L) * wavefront.lag;
        for (long step = 0; count > 0 && step < steps && !deadline.hasPassed(); step++) {
            team.run(this, listPieces(wavefront, step, count));
        }
        return tallies.total();
    }

    private int listPieces(Wavefront schedule, long step, int count) {
        int listed = 0;
        for (int index = 0; index < count; index++) {
            long band = step - (long) index * schedule.lag;
            if (band >= 0 && band + 1 < schedule.bands.length) {
                for (int piece = schedule.bands[(int) band]; piece < schedule.bands[(int) band + 1]; piece++) {
                    pieces[listed] = piece;
                    laterPasses[listed++] = count - 1 - index;
                }
            }
        }
        return listed;
    }

    @Override
    public void run(int index, int member) {
        int[] starts = Objects.requireNonNull(wavefront).pieces;
        Objects.requireNonNull(pass)
                .run(starts[pieces[index]], starts[pieces[index] + 1], laterPasses[index], tallies.of(member));
    }
}
