package dev.rondo.internal.run;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.exact.NodeGraph;
import dev.rondo.internal.exact.Proof;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.Potential;
import dev.rondo.internal.solve.RecomputedTotals;
import dev.rondo.internal.solve.Settings;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Lends the verifier a solver, for the two things that it cannot find by itself. */
public final class ProofHelp implements Proof.Help {
    private static Settings settings(Ring ring) {
        return Settings.auxiliary(new Options().engine(ring), Tolerance.absolute(1e-6));
    }

    @Override
    public double @Nullable [] potential(FlatModel model, int sign, IntPredicate choices) {
        return Potential.of(model, sign, choices, settings(model.ring()));
    }

    @Override
    public double[] totals(
            NodeGraph own, NodeGraph widest, Termination termination, int side, double[] claims, BitSet states) {
        return new RecomputedTotals(own, side, termination, settings(own.ring)).bounds(widest, claims, states);
    }
}
