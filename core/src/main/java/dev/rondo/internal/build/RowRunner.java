package dev.rondo.internal.build;

import dev.rondo.internal.model.LayerOutcomes;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.RowSink;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.CallScope;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs callbacks into one checker, layer after layer, with the same workspace. For one thread at a time. */
public final class RowRunner {
    private final RowChecker checker;
    private @Nullable IntConsumer describer;

    public RowRunner(RowSink sink, RowRules rules, boolean decision) {
        checker = new RowChecker(
                sink,
                decision ? rules : rules.inSteps(),
                0,
                decision,
                (state, action, reason, rowSum) -> new Fault(reason));
    }

    void noteIn(@Nullable LayerOutcomes outcomes, ArrayPool pool) {
        checker.spread.turnTo(outcomes, pool);
    }

    /** Describes a range of states, and tells {@code completed} the end of each block that is full. */
    public RowChecker run(
            DeclaredRows rows, int from, int to, int targets, RowChecker.Blame blame, IntConsumer completed) {
        checker.turnTo(targets, blame);
        IntConsumer callback = rows.describer(checker, describer);
        describer = callback;
        CallScope call = CallScope.current();
        for (int state = from; state < to; state++) {
            call.heedInterrupt();
            checker.beginState(state);
            callback.accept(state);
            if (checker.endState()) {
                completed.accept(state + 1);
            }
        }
        return checker;
    }
}
