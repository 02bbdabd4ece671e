package dev.rondo.internal.ring;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;

/** The rows of a phase that other processes hold. */
public interface RemoteRows {
    /** Returns a solver's sweeps, which fill in its policy. */
    PhaseStep step(int[] policy, boolean vector);

    /** Returns a phase of some layers that those processes hold, and of any others, which this one then sweeps. */
    Phase withLayers(Layer[] layers);

    /** Returns the greatest result of a survey of the decisions, which is sent to them and sees a range of states at a time. */
    <S extends ToDoubleFunction<Layer> & Serializable> double greatest(S survey);

    /** Returns the phase with its rows restated where they are held. It must be its model's only one. */
    Phase rewritten(RowRewrite rule);

    static UnsupportedOperationException refusal() {
        return new UnsupportedOperationException(
                "this needs the model's rows, which are spread over a cluster. There Rondo solves and evaluates under a discount, the average or, for a model in steps, a horizon,"
                        + " by the methods auto, cycle, value-iteration and policy-iteration");
    }
}
