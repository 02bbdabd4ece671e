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

    /** Whether a mixture of sure policies would keep them with room to spare. */
    final boolean hasRoom;

    NotKept(int limit, Interval least, boolean isCertain) {
        limits = List.of(limit);
        this.least = least;
        hasRoom = false;
        this.isCertain = isCertain;
    }

    NotKept(List<Integer> limits, boolean isCertain, boolean hasRoom) {
        this.hasRoom = hasRoom;
        this.limits = limits;
        least = Interval.ANY;
        this.isCertain = isCertain;
    }
}
