package dev.rondo.internal.method;

import dev.rondo.internal.ring.Fault;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.RowSource;
import dev.rondo.internal.sweep.Bellman;
import java.util.function.DoubleSupplier;

/** The weight of overrelaxation, which keeps the sweep monotone up to {@code 1 / (1 - β min p_ii)}. */
public final class Overrelaxation implements DoubleSupplier {
    private final Bellman bellman;
    private final double given;
    private final double leastSelfLoop;

    /** Uses the {@code given} weight, or the greatest safe one if that is NaN. */
    public Overrelaxation(Bellman bellman, double given) {
        this.bellman = bellman;
        this.given = given;
        leastSelfLoop =
                bellman.ring().period() > 1 ? 0 : leastSelfLoop(bellman.ring().phase(0));
    }

    private static double leastSelfLoop(Phase phase) {
        RowSource rows = RowSource.of(phase);
        double least = 1;
        for (int state = 0; state < phase.size() && least > 0; state++) {
            for (int choice = rows.seek(state) - 1; choice >= 0; choice--) {
                rows.load(choice);
                double stay = 0;
                for (int k = 0; k < rows.width(); k++) {
                    stay += rows.target(k) == state ? rows.weight(k) : 0;
                }
                least = Math.min(least, stay);
            }
        }
        return least;
    }

    @Override
    public double getAsDouble() {
        double limit = 1 / (1 - bellman.discount() * leastSelfLoop);
        if (given > limit * (1 + 1e-9)) {
            throw new Fault("omega " + given + " could diverge: this model's self-loops allow at most " + limit);
        }
        return Double.isNaN(given) ? limit : given;
    }
}
