package dev.rondo.internal.batch;

import dev.rondo.internal.run.Outcome;
import dev.rondo.internal.support.Budget;
import org.jspecify.annotations.Nullable;

/** Solves the models in some lanes together. What it makes of one depends on that one's numbers alone. */
interface LaneSolver {
    /** Sets the {@code outcomes} (output) of the open lanes' models, but for those that need the ordinary solver. */
    void solve(Budget budget, @Nullable Outcome[] outcomes);
}
