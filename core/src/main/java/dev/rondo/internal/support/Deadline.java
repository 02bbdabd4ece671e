package dev.rondo.internal.support;

import dev.rondo.kernels.CallScope;

/** Tells long work that its time is up or that its thread was interrupted. */
@FunctionalInterface
public interface Deadline {
    /** For work that must finish, unless an interrupt abandons the whole call. */
    Deadline NONE = () -> {
        CallScope.current().heedInterrupt();
        return false;
    };

    Deadline INTERRUPTED = () -> Thread.currentThread().isInterrupted();

    boolean hasPassed();

    /** Returns {@link #NONE} for threads that work for the call in hand, and are not of its team. */
    static Deadline ofThisCall() {
        CallScope call = CallScope.current();
        return () -> {
            call.heedInterrupt();
            return false;
        };
    }

    /** Abandons work that has no use for half a result. */
    default void check() {
        if (hasPassed()) {
            throw new Passed();
        }
    }

    /** Thrown by {@link #check}, and caught by whoever set the deadline. */
    final class Passed extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Passed() {
            super(null, null, false, false);
        }
    }
}
