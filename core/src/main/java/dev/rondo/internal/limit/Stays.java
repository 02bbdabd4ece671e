package dev.rondo.internal.limit;

import static dev.rondo.internal.limit.MasterProgram.row;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Seeks one more column where a priced total is unbounded. An endless policy is a ray of the program. One that follows
 * it for long, and then a policy that ends, is a point far out on that ray.
 */
final class Stays {
    /** The chances in a step of leaving an endless policy. The longer a stay, the wider its bounds. */
    private static final double[] LEAVING = {0x1p-4, 0x1p-10, 0x1p-16, 0x1p-22, 0x1p-28};

    /** The shares by which prices are lowered until the total is finite. */
    private static final double[] EASINGS = {0x1p-44, 0x1p-32, 0x1p-24, 0x1p-18, 0x1p-12, 0x1p-8, 0x1p-4, 0.25, 0.5, 1};

    /** Prices this many times the even ones all but ignore the reward, which still makes an idle cycle lose. */
    private static final double STEEP = 0x1p12;

    private final SeveralLimitsSearch search;
    private final LimitProblem problem;
    private final List<Evaluated> columns;
    private final ToDoubleFunction<Evaluated> merit;
    private final Predicate<Evaluated> improves;
    private final List<int[][]> tried = new ArrayList<>();

    /** Adds to {@code columns} (input and output) only a policy that {@code improves}. */
    Stays(
            SeveralLimitsSearch search,
            List<Evaluated> columns,
            ToDoubleFunction<Evaluated> merit,
            Predicate<Evaluated> improves) {
        this.search = search;
        problem = search.problem;
        this.columns = columns;
        this.merit = merit;
        this.improves = improves;
    }

    /** Returns the weights with a share taken off those of the limits that an endless policy keeps by an infinite amount. */
    static double[] eased(double[] weights, Evaluated endless, double share) {
        return row(
                weights.length,
                i -> weights[i] * (endless.uses().get(i).upper() == Double.NEGATIVE_INFINITY ? 1 - share : 1));
    }

    /** Returns whether it added a column, given the endless policy, if any, that is best at some prices. */
    boolean addsBelow(double[] prices, @Nullable Evaluated endless) {
        return addsAlong(endless, share -> row(prices.length, i -> (1 - share) * prices[i]));
    }

    /** The same for weights of the uses alone. */
    boolean addsNear(double[] weights, Evaluated endless) {
        double scale = IntStream.range(0, weights.length)
                .mapToDouble(i -> STEEP * problem.evenMultiplier(i) / weights[i])
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        return addsAlong(endless, share -> eased(row(weights.length, i -> scale * weights[i]), endless, share));
    }

    /** A solve gives any cycle that gains, so lower prices may show a better one. The ceiling is best where the last ceases to. */
    private boolean addsAlong(@Nullable Evaluated endless, DoubleFunction<double[]> pricesAt) {
        if (!problem.mayBeEndless()) {
            return false;
        }
        if (adds(endless)) {
            return true;
        }
        double infinite = 0;
        double finite = Double.POSITIVE_INFINITY;
        for (int k = 0; infinite < 1 && finite - infinite > EASINGS[0] && !search.isOver(); k++) {
            double share = finite > 1 ? EASINGS[k] : infinite / 2 + finite / 2;
            Evaluated found = search.bestAt(pricesAt.apply(share), 0);
            if (adds(found)) {
                return true;
            }
            if (found != null && found.isFinite()) {
                finite = share;
            } else {
                infinite = share;
            }
        }
        return false;
    }

    private boolean adds(@Nullable Evaluated found) {
        if (found == null || found.isFinite()) {
            return found != null && improves.test(found) && columns.add(found);
        }
        int[][] endless = found.policy().first();
        Optional<Evaluated> ending =
                columns.stream().filter(column -> column.policy().isSure()).max(Comparator.comparingDouble(merit));
        if (ending.isEmpty() || tried.stream().anyMatch(old -> Arrays.deepEquals(old, endless))) {
            return false;
        }
        tried.add(endless);
        List<int[][]> both = List.of(ending.get().policy().first(), endless);
        for (int k = 0; k < LEAVING.length && !problem.isOutOfTime(); k++) {
            Evaluated stay = search.offer(problem.byFrequency(both, new double[] {0.5, 0.5}, LEAVING[k]));
            if (stay.isFinite() && improves.test(stay)) {
                return columns.add(stay);
            }
        }
        return false;
    }
}
