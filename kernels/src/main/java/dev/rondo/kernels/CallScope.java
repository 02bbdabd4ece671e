package dev.rondo.kernels;

import org.jspecify.annotations.Nullable;

/**
 * What holds during one call into the library, on its thread and on a {@link Team}'s helpers: the memory that it may take, and
 * whether an interrupt abandons it. A call within a callback has a scope of its own.
 */
public final class CallScope {
    /** The budget of a call that was given none. */
    public static final long NO_BUDGET = Long.MAX_VALUE;

    /** A call that is over this soon completes on a thread that an earlier solve has left interrupted. */
    private static final long GRACE_NANOS = 40_000_000;

    private static final CallScope NONE = new CallScope(NO_BUDGET, false);
    private static final ThreadLocal<CallScope> CURRENT = new ThreadLocal<>();

    private final long budget;
    private final boolean abandons;
    private @Nullable Thread owner;
    private long began;

    /** The heap that others held after a collection, or -1 if this call has not measured that. */
    private volatile long heldByOthers = -1;

    /** Thrown where an interrupt abandons a call. The thread stays interrupted. */
    public static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1;

        /** Creates it. */
        public Interrupted() {
            super("the thread was interrupted");
        }
    }

    /** Creates a scope, which serves one call at a time. */
    public CallScope(long budget, boolean abandons) {
        this.budget = budget;
        this.abandons = abandons;
    }

    /** Returns the scope of the call that this thread is working for. */
    public static CallScope current() {
        CallScope scope = CURRENT.get();
        return scope == null ? NONE : scope;
    }

    /** Begins a call on this thread, and returns what to {@link #resume} after it. */
    public CallScope enter() {
        return enter(Thread.currentThread());
    }

    /** Does the same for a part of the call that another thread made. */
    public CallScope enter(Thread caller) {
        owner = caller;
        began = abandons ? System.nanoTime() : 0;
        heldByOthers = -1;
        return resume();
    }

    /** Makes this the thread's scope, and returns the one that was. */
    @SuppressWarnings("ReferenceEquality") // A host's thread must not keep the library's classes alive.
    public CallScope resume() {
        CallScope outer = current();
        CURRENT.set(this == NONE ? null : this);
        return outer;
    }

    /** Throws if the call is to be abandoned. */
    public void heedInterrupt() {
        if (abandons && owner != null && owner.isInterrupted() && System.nanoTime() - began > GRACE_NANOS) {
            throw new Interrupted();
        }
    }

    /** Returns whether work that only saves time should be dropped, since the call is about to end. Throws if the call is to be abandoned. */
    public boolean isEnding() {
        heedInterrupt();
        return !abandons && owner != null && owner.isInterrupted();
    }

    public boolean abandons() {
        return abandons;
    }

    public long budget() {
        return budget;
    }

    public long heldByOthers() {
        return heldByOthers;
    }

    /** Keeps a measurement for the rest of the call. */
    public void noteHeldByOthers(long bytes) {
        heldByOthers = owner == null ? -1 : bytes;
    }
}
