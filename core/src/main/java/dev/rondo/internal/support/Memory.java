package dev.rondo.internal.support;

import dev.rondo.kernels.CallScope;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Refuses work that cannot fit in the call's budget, or else in what is left of the heap, before it starts. */
public final class Memory {
    /** The longest array that every JVM allows. */
    public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    private static final double USABLE_SHARE = 0.85;
    private static final double MIB = 1 << 20;

    /** What is advised for each byte that is expected, since the estimates are rough and a collector needs room. */
    private static final double MARGIN = 1.6;

    /** What the buffers of a build take, whatever its size. */
    private static final double WORKSPACE = 16 * MIB;

    private Memory() {}

    public static boolean fits(double bytes) {
        return fits(bytes, 0);
    }

    /** Returns whether so many bytes fit, of which the call has {@code taken} some already. */
    public static boolean fits(double bytes, double taken) {
        CallScope call = CallScope.current();
        if (bytes <= Math.min(MIB, (double) call.budget())) {
            return true;
        }
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (call.budget() != CallScope.NO_BUDGET || bytes > USABLE_SHARE * heap) {
            return bytes <= Math.min((double) call.budget(), USABLE_SHARE * heap);
        }
        return (call.heldByOthers() < 0 && bytes <= USABLE_SHARE * (heap - usedBesides(taken)))
                || bytes <= USABLE_SHARE * (heap - heldByOthers(taken));
    }

    private static double usedBesides(double taken) {
        return Math.max(
                0,
                (double) (Runtime.getRuntime().totalMemory()
                                - Runtime.getRuntime().freeMemory())
                        - taken);
    }

    /** Only a collection tells garbage from data. A call asks for one at most, and only where its work seems not to fit. */
    private static double heldByOthers(double taken) {
        CallScope call = CallScope.current();
        if (call.heldByOthers() >= 0) {
            return (double) call.heldByOthers();
        }
        System.gc();
        long held = (long) usedBesides(taken);
        call.noteHeldByOthers(held);
        return (double) held;
    }

    /** Throws a fault that says how much {@code what} needs, unless it fits. */
    public static void require(double bytes, String what) {
        if (!fits(bytes)) {
            throw refusal(bytes, what);
        }
    }

    /** Returns the fault of work that does not fit, with a size that would do. */
    public static Fault refusal(double bytes, String what) {
        long budget = CallScope.current().budget();
        double heap = (double) Runtime.getRuntime().maxMemory();
        String need = what + " would not fit: about " + size(bytes, RoundingMode.UP) + " of memory is needed and ";
        if (bytes > (double) budget && (double) budget <= USABLE_SHARE * heap) {
            return new Fault(need + "the budget is " + size((double) budget, RoundingMode.DOWN) + "; raise it to "
                    + size(MARGIN * bytes, RoundingMode.UP));
        }
        double held = budget == CallScope.NO_BUDGET ? heldByOthers(0) : usedBesides(0);
        return new Fault(need + size(USABLE_SHARE * (heap - held), RoundingMode.DOWN)
                + " can be had, since Java may use " + size(heap, RoundingMode.HALF_UP) + " and other data holds "
                + size(held, RoundingMode.HALF_UP) + "; allow more with "
                + heapFlag(Math.max(MARGIN * bytes + 1.2 * held + WORKSPACE, 1.25 * heap)));
    }

    private static String heapFlag(double bytes) {
        double mib = 64 * Math.ceil(bytes / MIB / 64);
        return mib < 4096
                ? String.format(Locale.ROOT, "-Xmx%.0fm", mib)
                : String.format(Locale.ROOT, "-Xmx%.0fg", Math.ceil(mib / 1024));
    }

    /** Three digits, rounded so that a need never reads as no more than the room for it. */
    private static String size(double bytes, RoundingMode mode) {
        int power = bytes >= 1024 * MIB ? 3 : bytes >= MIB ? 2 : 1;
        return BigDecimal.valueOf(Math.scalb(bytes, -10 * power))
                        .round(new MathContext(3, mode))
                        .stripTrailingZeros()
                        .toPlainString()
                + " " + "KMG".charAt(power - 1) + "iB";
    }
}
