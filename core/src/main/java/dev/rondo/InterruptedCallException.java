package dev.rondo;

/**
 * Ends a long call that has no use for half a result, such as a build, when its thread is interrupted. Nothing is wrong
 * with the model, and the thread stays interrupted. A solve returns {@link Status#INTERRUPTED} instead.
 */
public final class InterruptedCallException extends ModelException {
    private static final long serialVersionUID = 1;

    InterruptedCallException(String message) {
        super(message);
    }
}
