package dev.rondo.internal.horizon;

import dev.rondo.internal.support.Memory;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A horizon's steps, of which a pass keeps only every so many. A step between two of those is computed again from the later
 * one, by a pass that again keeps only some (Griewank's checkpointing, Optimization Methods and Software 1, 1992). Safe to
 * read from several threads.
 */
final class SavedSteps {
    private static final int FEWEST_KEPT = 12;
    private static final int BYTES_PER_STATE = 12;
    private static final int BYTES_PER_FRAME = 80;
    private static final int BYTES_PER_STEP = 48;

    /** One step's numbers. {@code upper} is empty unless each state has two. */
    record Frame(double[] values, double[] upper, int[] choices) {}

    /** One pass backwards. */
    interface Induction {
        /** Fills {@code out} (output); its choices matter only if it is {@code kept}. */
        void sweep(int step, Frame next, Frame out, boolean kept);

        /** Ends a run of consecutive steps. */
        default void rest() {}
    }

    private record Recent(int step, Frame frame) {}

    private final Horizon horizon;
    private final boolean withUpper;
    private final int mostKept;
    private final Span whole;
    private final Supplier<Induction> again;
    private @Nullable Induction later;
    private volatile @Nullable Recent recent;

    /** Creates the store; {@code again} makes the induction for the steps that were not kept. */
    SavedSteps(Horizon horizon, boolean withUpper, Supplier<Induction> again) {
        this.horizon = horizon;
        this.withUpper = withUpper;
        this.again = again;
        double frame = BYTES_PER_FRAME
                + (withUpper ? 2.0 : 1)
                        * BYTES_PER_STATE
                        * (double) horizon.ring().states()
                        / horizon.ring().period();
        // Rows that other processes hold may be gone by the time that a step is asked for.
        mostKept = (int) Math.min(
                horizon.steps(),
                horizon.ring().isRemote() ? horizon.steps() : Math.max(FEWEST_KEPT, horizon.keptBytes() / frame));
        Memory.require(
                (double) BYTES_PER_STEP * horizon.steps() + Math.max(3, levels()) * frame * mostKept,
                "a policy for each of " + horizon.steps() + " steps");
        whole = new Span(0, horizon.steps(), new Frame(horizon.terminal(), horizon.terminal(), new int[0]));
    }

    /** Returns the most passes that may go over one step. */
    int levels() {
        int levels = 1;
        for (long reach = mostKept; reach < horizon.steps(); reach *= mostKept) {
            levels++;
        }
        return levels;
    }

    /** Makes the first pass. */
    void fill(Induction first) {
        whole.fill(first);
    }

    Frame frame(int step) {
        if (whole.stride == 1) {
            return whole.kept[step];
        }
        Recent last = recent;
        return last != null && last.step == step ? last.frame : find(step);
    }

    private synchronized Frame find(int step) {
        Span span = whole;
        while ((step - span.from) % span.stride != 0) {
            span = span.part((step - span.from) / span.stride);
        }
        Frame frame = span.kept[(step - span.from) / span.stride];
        recent = new Recent(step, frame);
        return frame;
    }

    private Frame newFrame(int step, boolean withChoices) {
        int size = horizon.size(step);
        return new Frame(new double[size], new double[withUpper ? size : 0], new int[withChoices ? size : 0]);
    }

    /** Some consecutive steps, with every {@code stride}-th kept, and then the one after them all. */
    private final class Span {
        final int from;
        final int to;
        final int stride;
        final Frame[] kept;

        /** Parts that were asked for more than once stay for as long as there is memory, so that jumping about is not slow. */
        private final Map<Integer, SoftReference<Span>> popular = new HashMap<>();

        private final BitSet asked = new BitSet();
        private @Nullable Span open;

        /** The steps that are not kept take turns in these, during a pass. */
        private final Frame[] spares = new Frame[2];

        Span(int from, int to, Frame after) {
            this.from = from;
            this.to = to;
            stride = (to - from - 1) / mostKept + 1;
            kept = new Frame[(to - from - 1) / stride + 2];
            Arrays.setAll(kept, i -> i + 1 == kept.length ? after : newFrame(from + i * stride, true));
        }

        void fill(Induction induction) {
            Frame next = kept[kept.length - 1];
            try {
                for (int step = to - 1; step >= from; step--) {
                    boolean keeps = (step - from) % stride == 0;
                    if (!keeps && (spares[step % 2] == null || spares[step % 2].values.length != horizon.size(step))) {
                        spares[step % 2] = newFrame(step, false);
                    }
                    Frame out = keeps ? kept[(step - from) / stride] : spares[step % 2];
                    induction.sweep(step, next, out, keeps);
                    next = out;
                }
            } finally {
                Arrays.fill(spares, null);
                induction.rest();
            }
        }

        Span part(int index) {
            int first = from + index * stride + 1;
            if (open == null || open.from != first) {
                open = null;
                SoftReference<Span> known = popular.get(index);
                Span part = known == null ? null : known.get();
                if (part == null) {
                    // A pass that is abandoned leaves its sweeps in no state to go on.
                    Induction induction = later == null ? again.get() : later;
                    later = null;
                    part = new Span(first, (int) Math.min(to, first - 1L + stride), kept[index + 1]);
                    part.fill(induction);
                    later = induction;
                    if (asked.get(index)) {
                        popular.put(index, new SoftReference<>(part));
                    }
                    asked.set(index);
                }
                open = part;
            }
            return open;
        }
    }
}
