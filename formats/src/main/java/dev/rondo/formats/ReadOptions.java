package dev.rondo.formats;

import dev.rondo.Model;
import dev.rondo.ModelException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What the caller says about a model file. */
record ReadOptions(
        List<Path> rewards, boolean minimizes, boolean allowsLeaks, boolean normalizes, Consumer<String> notes) {
    private static final double SUM_TOLERANCE = 1.0000001e-6;

    Model.Builder builder(boolean costs) {
        Model.Builder builder = Model.builder();
        if (minimizes || costs) {
            builder.minimize();
        }
        if (allowsLeaks) {
            builder.allowLeaks();
        }
        if (normalizes) {
            builder.normalize();
        }
        return builder;
    }

    /** Returns whether a number marks an action as unavailable: minus infinity, or an infinite cost. */
    boolean forbids(double reward) {
        return reward == Double.NEGATIVE_INFINITY || (minimizes && reward == Double.POSITIVE_INFINITY);
    }

    /** Returns whether the builder will scale a row of this sum to 1. */
    boolean scales(double mass) {
        return mass > 0 && (normalizes || Math.abs(mass - 1) <= SUM_TOLERANCE);
    }

    /** Returns a row's expected reward from the sum of its rewards times their probabilities as written. */
    double expected(double weightedSum, double mass) {
        return scales(mass) ? weightedSum / mass : weightedSum;
    }

    /** Builds the model; {@code lineOf} gives the line of a fault that names an action, or 0. */
    Model build(Source source, Model.Builder builder, ToLongFunction<ModelException> lineOf) throws FormatException {
        try {
            return builder.build();
        } catch (ModelException invalid) {
            String reason = invalid.getMessage()
                    + (invalid.isRowSum()
                            ? "; repeated transitions add up, --normalize rescales a row, and under --total a sum below 1 means that the process may end"
                            : "");
            long line = invalid.action().isPresent() ? lineOf.applyAsLong(invalid) : 0;
            throw line > 0 ? source.error(line, reason) : source.error(reason);
        }
    }

    /** Says what is wrong with a probability, or returns null. */
    static @Nullable String complaint(double probability) {
        return probability >= 0 && probability <= Double.MAX_VALUE
                ? null
                : "the probability " + probability + (probability < 0 ? " is negative" : " is not a finite number");
    }
}
