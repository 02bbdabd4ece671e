package dev.rondo;

import dev.rondo.kernels.Kernels;
import java.util.Locale;

/** Which inner loops the sweeps run. The two kinds may differ in the last bits, and both give bounds that hold. */
public enum Kernel {
    /** Vector for a model large enough, or a solve long enough, to repay its compilation, where that is available; otherwise scalar. */
    AUTO,
    /** The Vector API, which needs {@code --add-modules jdk.incubator.vector}. */
    VECTOR,
    /** Plain loops. */
    SCALAR;

    /** Returns whether this JVM runs the kernel at full speed. */
    public boolean isAvailable() {
        return this != VECTOR || Kernels.vector().isPresent();
    }

    /** Returns the name that the command line uses. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
