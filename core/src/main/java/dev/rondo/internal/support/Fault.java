package dev.rondo.internal.support;

/** Something wrong with a model or a request, located by indices that the public layer turns into labels. */
public final class Fault extends RuntimeException {
    /** The phase and state of a fault that has no place. */
    public static final int NOWHERE = -1;

    private static final long serialVersionUID = 1;

    private final int phase;
    private final int state;
    private final String reason;

    public Fault(String reason) {
        this(NOWHERE, NOWHERE, reason);
    }

    public Fault(int phase, int state, String reason) {
        super(reason);
        this.phase = phase;
        this.state = state;
        this.reason = reason;
    }

    public int phase() {
        return phase;
    }

    public int state() {
        return state;
    }

    public String reason() {
        return reason;
    }

    /** Returns a state's number, or throws if that is not finite. */
    public static double requireFinite(double number, int phase, int state, String what) {
        if (!Double.isFinite(number)) {
            throw new Fault(phase, state, "its " + what + " " + number + " is not a finite number");
        }
        return number;
    }
}
