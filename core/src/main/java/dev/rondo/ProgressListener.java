package dev.rondo;

/** Hears of each maximising sweep, on the thread that solves. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Takes the cycles so far, the narrowest gap proven, and the time since the solve began.
     *
     * @param cycles the maximising sweeps so far
     * @param gap the narrowest gap known so far; for a total or a chance, which is proven component by component, an
     *     early stop may prove a narrower one
     * @param seconds the time since the solve began
     */
    void onCycle(long cycles, double gap, double seconds);
}
