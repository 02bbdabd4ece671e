package dev.rondo.internal.problem;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.model.ChoiceNumbers;
import org.jspecify.annotations.Nullable;

/**
 * What is asked, and how closely. With neither kind of policy it is the best one.
 *
 * @param randomPolicy the chance of each action
 * @param slack by how much a maximum may fall short
 */
public record Request(
        @Nullable PolicyTable policy, @Nullable ChoiceNumbers randomPolicy, Tolerance tolerance, double slack) {
    /** For a problem that is only read, and not solved. */
    public static final Request NONE = within(Tolerance.absolute(0));

    /** Returns the request for the best policy, with exact maxima. */
    public static Request within(Tolerance tolerance) {
        return new Request(null, null, tolerance, 0);
    }

    public Request withAccuracy(Tolerance wanted, double shortfall) {
        return new Request(policy, randomPolicy, wanted, shortfall);
    }
}
