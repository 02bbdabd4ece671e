package dev.rondo.internal.bounds;

import dev.rondo.internal.ring.Ring;

/**
 * Raises the tiny rewards of a total, so that a cycle's loss stands clear of the allowance for underflow. The factor is a
 * power of two, and small enough that the same allowance covers rounding the bounds back down.
 */
public final class TinyRewards {
    public static final double FACTOR = 0x1p100;
    private static final double TINY = 0x1p-800;

    private TinyRewards() {}

    /** Returns whether a ring has some, and no reward so large that it could overflow. */
    public static boolean areIn(Ring ring) {
        return ring.rewardMagnitude() < 1 / TINY && ring.smallestReward() < TINY;
    }

    public static Ring raised(Ring ring) {
        return ring.mapRewards(reward -> reward * FACTOR);
    }

    public static Tolerance raised(Tolerance tolerance) {
        return tolerance.scale() == Tolerance.Scale.ABSOLUTE ? tolerance.times(FACTOR) : tolerance;
    }

    /** Returns the answer for the rewards as they were. */
    public static Answer lowered(Answer raised) {
        return new Answer() {
            @Override
            public int choice(int phase, int state) {
                return raised.choice(phase, state);
            }

            @Override
            public double lower(int phase, int state) {
                return raised.lower(phase, state) / FACTOR;
            }

            @Override
            public double upper(int phase, int state) {
                return raised.upper(phase, state) / FACTOR;
            }

            @Override
            public double gap() {
                return raised.gap() / FACTOR + 2 * Double.MIN_VALUE;
            }
        };
    }
}
