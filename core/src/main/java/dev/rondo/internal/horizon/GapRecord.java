package dev.rondo.internal.horizon;

import dev.rondo.internal.bounds.Tolerance;

/** Remembers what a tolerance needs to know of a horizon's bounds, so that no step is computed again to judge them. */
final class GapRecord {
    private final Tolerance tolerance;
    double gap;
    private double largest;
    private boolean eachIsMet = true;

    GapRecord(Tolerance tolerance) {
        this.tolerance = tolerance;
    }

    void reset() {
        gap = 0;
        largest = 0;
        eachIsMet = true;
    }

    void note(double lower, double upper) {
        if (upper == Double.NEGATIVE_INFINITY) {
            return;
        }
        double magnitude = Tolerance.magnitude(lower, upper);
        gap = Math.max(gap, upper - lower);
        largest = Math.max(largest, magnitude);
        eachIsMet &= upper - lower <= tolerance.allowedGap(magnitude);
    }

    boolean isMet() {
        return tolerance.scale() == Tolerance.Scale.EACH ? eachIsMet : gap <= tolerance.allowedGap(largest);
    }
}
