package dev.rondo.internal.limit;

import dev.rondo.internal.run.StopReason;
import dev.rondo.internal.support.Fault;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the corners of the best reward as a function of one measure. It solves at the slope between two neighbours,
 * which gives a policy between them or proves that there is none (Aneja and Nair, Management Science 25, 1979). The
 * side with the widest gap comes first, so an early stop leaves an even curve.
 */
public final class CurveSearch {
    /** Where a total is infinite, multiples of the even multiplier stand in for the ends. */
    private static final double[] PROBES = {0x1p20, 1, 0x1p-20, -0x1p-20, -1};

    /** What a sure policy uses and earns. */
    public record Point(Interval use, Interval reward) {}

    /** The corners by rising use, and how far above the lines between them a policy's reward may be. */
    public record Curve(List<Point> corners, double gap, StopReason stop) {}

    /** No policy's reward less the price times its use exceeds {@code upper}. */
    private record Ceiling(double price, double upper) {
        double above(Point point) {
            double use = price > 0 ? point.use.upper() : point.use.lower();
            return Math.nextUp(Math.nextUp(Math.fma(price, use, upper)) - point.reward.lower());
        }
    }

    private final LimitedModel problem;
    private final InnerSolves solves;
    private final List<Ceiling> ceilings = new ArrayList<>();
    private final List<Point> corners = new ArrayList<>();
    private final Set<List<Point>> tried = new HashSet<>();
    private final Map<List<Point>, Double> gaps = new HashMap<>();
    private double allowed;
    private double magnitude;

    /** Takes a problem whose only limit is an upper one on the measure. */
    public CurveSearch(LimitedModel problem, InnerSolves solves) {
        this.problem = problem;
        this.solves = solves;
        allowed = problem.allowedGap(0);
    }

    public Curve run() {
        problem.check();
        boolean isFinite = solve(0, false);
        isFinite &= solve(1, true);
        isFinite &= solve(-1, true);
        for (int i = 0; !isFinite && i < PROBES.length && !problem.isOutOfTime(); i++) {
            solve(PROBES[i] * problem.evenMultiplier(0), false);
        }
        if (corners.isEmpty()) {
            throw new Fault((solves.wasCutShort() ? solves.cause() : "")
                    + "no policy was found whose value and measure are both finite");
        }
        for (List<Point> side = widest(); !side.isEmpty() && !problem.isOutOfTime(); side = widest()) {
            problem.report(gap(side));
            tried.add(side);
            solve(slope(side.get(0), side.get(1)), false);
        }
        double gap = sides().stream().mapToDouble(this::gap).max().orElseThrow();
        return new Curve(List.copyOf(corners), gap, solves.end(gap, gap <= allowed && !solves.wasCutShort(), false));
    }

    /** Returns whether the best policy at a price has finite totals. */
    private boolean solve(double price, boolean useAlone) {
        LimitProblem.Optimum optimum;
        try {
            optimum = problem.maximise(new double[] {price}, useAlone, useAlone ? 0 : LimitSearch.SHARE * allowed);
        } catch (LimitProblem.Undefined refused) {
            if (price == 0 && refused.getCause() instanceof Fault fault) {
                throw fault;
            }
            return false;
        }
        if (!useAlone) {
            Ceiling ceiling = new Ceiling(price, optimum.upper());
            ceilings.add(ceiling);
            gaps.replaceAll((side, gap) -> Math.min(gap, gap(side, ceiling)));
        }
        Mixture policy = Mixture.sure(optimum.actions());
        Point found = new Point(problem.use(0, policy, 0), problem.reward(policy, LimitSearch.SHARE * allowed));
        boolean isFinite = Double.isFinite(found.use.middle()) && Double.isFinite(found.reward.middle());
        if (isFinite) {
            magnitude = Math.max(magnitude, Math.abs(found.reward.middle()));
            allowed = problem.allowedGap(magnitude);
            add(found);
        }
        return isFinite;
    }

    /** Keeps the upper hull, without the points that rounding alone may have put on it. */
    private void add(Point found) {
        for (Point same : corners) {
            if (same.use.meets(found.use) && found.reward.lower() <= same.reward.upper()) {
                return;
            }
        }
        corners.removeIf(same -> same.use.meets(found.use));
        corners.add(found);
        corners.sort(Comparator.comparingDouble(point -> point.use.middle()));
        for (int i = 1; i + 1 < corners.size(); i++) {
            Point left = corners.get(i - 1);
            Point own = corners.get(i);
            double line =
                    left.reward.middle() + slope(left, corners.get(i + 1)) * (own.use.middle() - left.use.middle());
            if (own.reward.middle() - line <= Math.max(2 * LimitSearch.SHARE * allowed, own.reward.width())) {
                corners.remove(i);
                i = Math.max(0, i - 2);
            }
        }
    }

    /** Returns the reward that a unit of use gains between two points. */
    public static double slope(Point left, Point right) {
        return (right.reward.middle() - left.reward.middle()) / (right.use.middle() - left.use.middle());
    }

    /** Returns each pair of neighbours, or a lone corner. */
    private List<List<Point>> sides() {
        List<List<Point>> sides = new ArrayList<>();
        for (int i = 0; i < Math.max(1, corners.size() - 1); i++) {
            sides.add(List.copyOf(corners.subList(i, Math.min(corners.size(), i + 2))));
        }
        return sides;
    }

    /** Returns the side that is furthest from being proven, or no points if none is left to try. */
    private List<Point> widest() {
        return sides().stream()
                .filter(side -> side.size() == 2 && gap(side) > allowed && !tried.contains(side))
                .max(Comparator.comparingDouble(this::gap))
                .orElse(List.of());
    }

    private double gap(List<Point> side) {
        return gaps.computeIfAbsent(
                side,
                unseen -> ceilings.stream()
                        .mapToDouble(ceiling -> gap(side, ceiling))
                        .min()
                        .orElseThrow());
    }

    /** Both the ceiling and the side are straight, so they are furthest apart at an end. */
    private static double gap(List<Point> side, Ceiling ceiling) {
        return Math.max(0, Math.max(ceiling.above(side.get(0)), ceiling.above(side.get(side.size() - 1))));
    }
}
