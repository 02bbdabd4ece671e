package dev.rondo.internal.build;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The rows of one layer as a builder was given them. Equal ones describe the same callback. */
public interface DeclaredRows {
    /** Returns what describes any one state to calls that have begun it. It may take over the workspace of an {@code earlier} one for the same calls. */
    IntConsumer describer(RowCalls calls, @Nullable IntConsumer earlier);

    /** Returns the same rows in a form that can be read in bulk, if they have one. */
    @Nullable
    CsrRows compressed();
}
