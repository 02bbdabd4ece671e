package dev.rondo.internal.limit;

import java.util.List;

/** No policy was shown to keep some limits together. */
final class NotKept extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient List<Integer> limits;

    /** For a single limit, bounds on the least use of any policy. */
    final transient Interval least;

    /** Whether it is proven that none keeps them. */
    final boolean isCertain;

    /** What stood in the way of a proof. */
    final Obstacle obstacle;

    enum Obstacle {
        ROUNDING,
        /** A mixture of sure policies would keep them with room to spare. */
        ONE_TOSS,
        /** A sum grows without bound in a cycle. */
        CYCLE
    }

    NotKept(int limit, Interval least, boolean isCertain) {
        limits = List.of(limit);
        this.least = least;
        obstacle = Obstacle.ROUNDING;
        this.isCertain = isCertain;
    }

    NotKept(List<Integer> limits, boolean isCertain, Obstacle obstacle) {
        this.obstacle = obstacle;
        this.limits = limits;
        least = Interval.ANY;
        this.isCertain = isCertain;
    }
}
