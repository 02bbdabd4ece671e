package dev.rondo;

import dev.rondo.internal.limit.CurveSearch;
import dev.rondo.internal.limit.InnerSolves;
import dev.rondo.internal.limit.Interval;
import dev.rondo.internal.limit.LimitedModel;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.support.Route;
import java.util.List;

/**
 * The best value at each amount of one {@link Measures measure}, from one state and in the model's own sign. That curve
 * is straight between its corners, and each corner is what a sure policy earns and uses. Immutable.
 *
 * <pre>{@code
 * for (TradeOff.Corner corner : solver.tradeOff(model, "stock-out", 0, 0).corners()) {
 *     System.out.println(corner.measure() + " " + corner.value());
 * }
 * }</pre>
 */
public final class TradeOff {
    private final List<Corner> corners;
    private final double gap;
    private final Status status;
    private final List<Route.Entry> route;

    /**
     * Bounds on one policy's measure and on its value.
     *
     * @param measureLower a lower bound on the measure
     * @param measureUpper an upper bound on the measure
     * @param lower a lower bound on the value
     * @param upper an upper bound on the value
     */
    public record Corner(double measureLower, double measureUpper, double lower, double upper) {
        /** {@return the middle of the measure's bounds} */
        public double measure() {
            return measureLower / 2 + measureUpper / 2;
        }

        /** {@return the middle of the value's bounds} */
        public double value() {
            return lower / 2 + upper / 2;
        }
    }

    TradeOff(Solver solver, Model model, Limit measure) {
        solver.criterion.requireOrdinary(model, "a trade-off");
        Problem problem = solver.problem(model, LimitedSolution.allowingInfinite(solver.criterion), null);
        InnerSolves solves = new InnerSolves(solver.options);
        LimitedModel priced =
                new LimitedModel(model.stored, problem, measure.stated, measure.start(model, solver.criterion), solves);
        CurveSearch.Curve curve = LimitedSolution.searching(model, new CurveSearch(priced, solves)::run);
        corners = curve.corners().stream()
                .map(point -> {
                    Interval value = point.reward().times(problem.sign());
                    return new Corner(point.use().lower(), point.use().upper(), value.lower(), value.upper());
                })
                .toList();
        gap = curve.gap();
        status = Status.of(curve.stop());
        route = solves.route();
    }

    /**
     * {@return the corners by rising measure, in a list that cannot be changed} They go from the least measure that a
     * policy has to the greatest, or as far as totals are finite. Those within the tolerance of a line are left out.
     */
    public List<Corner> corners() {
        return corners;
    }

    /** {@return the most by which a policy's value can be better than the line between the corners around its measure} */
    public double gap() {
        return gap;
    }

    /** {@return why the search ended} Whatever the reason, the corners' bounds and the gap hold. */
    public Status status() {
        return status;
    }

    /** {@return what the solves of the search did, each kind of step once and with its time in all of them} */
    public List<RouteStep> route() {
        return RouteStep.of(route);
    }

    @Override
    public String toString() {
        return "TradeOff[" + status + ", " + corners.size() + " corners, gap=" + gap + "]";
    }
}
