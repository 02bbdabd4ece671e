package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import org.jspecify.annotations.Nullable;

/** Everything needed to solve one ring under one criterion, again and again. */
public interface Plan {
    /** Solves from {@code start}, or from zero if that is null. */
    Stop solve(Budget budget, double discount, double @Nullable [][] start);

    /** Returns the last solve's answer, which the next solve overwrites. */
    Answer answer();
}
