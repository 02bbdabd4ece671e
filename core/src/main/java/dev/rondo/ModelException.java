package dev.rondo;

import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.CallScope;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A model that is invalid, has no finite answer or cannot fit in memory. The message names the place and the cause. */
public sealed class ModelException extends IllegalArgumentException permits InterruptedCallException {
    private static final long serialVersionUID = 1;
    private static final int NONE = -1;

    /** The phase at fault. */
    private final int phase;
    /** The state at fault. */
    private final int state;
    /** The action at fault. */
    private final @Nullable Integer action;
    /** Whether a sum is at fault. */
    private final boolean rowSum;

    ModelException(String message) {
        this(message, NONE, NONE, null, false);
    }

    ModelException(String message, int phase, int state, @Nullable Integer action, boolean rowSum) {
        super(message);
        this.phase = phase;
        this.state = state;
        this.action = action;
        this.rowSum = rowSum;
    }

    /** Runs a call within a budget of memory. If it {@code abandons}, an interrupt ends it; {@code work} says what it does. */
    static <T> T during(String work, long budget, boolean abandons, Supplier<T> call) {
        CallScope outer = new CallScope(budget, abandons).enter();
        try {
            return call.get();
        } catch (CallScope.Interrupted stopped) {
            throw new InterruptedCallException(work + " was interrupted");
        } catch (OutOfMemoryError full) {
            throw outOfMemory(work, full);
        } finally {
            outer.resume();
        }
    }

    /** Runs a call on a model that an interrupt abandons, and states its faults in that model's labels. */
    static <T> T during(String work, long budget, Model model, Supplier<T> call) {
        try {
            return during(work, budget, true, call);
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    static ModelException outOfMemory(String work, OutOfMemoryError full) {
        ModelException refusal = new ModelException(work + " does not fit in memory; allow more with -Xmx");
        refusal.initCause(full);
        return refusal;
    }

    /** Returns an error as one of a larger whole, at the same place. */
    static ModelException within(String whole, RuntimeException cause) {
        ModelException placed = cause instanceof ModelException own
                ? new ModelException(whole + ": " + own.getMessage(), own.phase, own.state, own.action, own.rowSum)
                : new ModelException(
                        whole + ": " + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause));
        placed.initCause(cause);
        return placed;
    }

    static long checkedBudget(long bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("the memory budget must be at least 1 byte, not " + bytes);
        }
        return bytes;
    }

    /** {@return the phase at fault, if one is} */
    public OptionalInt phase() {
        return phase == NONE ? OptionalInt.empty() : OptionalInt.of(phase);
    }

    /** {@return the state at fault, if one is} */
    public OptionalInt state() {
        return state == NONE ? OptionalInt.empty() : OptionalInt.of(state);
    }

    /** {@return the action at fault, if one is} */
    public OptionalInt action() {
        return action == null ? OptionalInt.empty() : OptionalInt.of(action);
    }

    /** {@return whether the fault is a row of probabilities that does not sum to 1} */
    public boolean isRowSum() {
        return rowSum;
    }
}
