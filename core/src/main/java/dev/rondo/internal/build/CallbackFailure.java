package dev.rondo.internal.build;

/** Carries what a grid's rules threw to the builder, which knows the place. */
public final class CallbackFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CallbackFailure(RuntimeException thrown) {
        super(thrown);
    }
}
