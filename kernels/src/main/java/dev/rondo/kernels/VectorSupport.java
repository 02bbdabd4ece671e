package dev.rondo.kernels;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Decides whether the Vector API is present and compiled to real vector instructions. */
final class VectorSupport {
    private static final int FEWEST_LANES = 4;
    private static final int OPTIMISING_TIER = 4;

    private VectorSupport() {}

    static boolean isFast() {
        try {
            Module vectors = Class.forName("jdk.incubator.vector.Vector").getModule();
            // A requires clause would make javac warn every user of an incubator module.
            VectorSupport.class.getModule().addReads(vectors);
            return hasOptimisingCompiler() && VectorKernels.LANES >= FEWEST_LANES;
        } catch (ClassNotFoundException | LinkageError | IllegalArgumentException unavailable) {
            return false;
        }
    }

    private static boolean hasOptimisingCompiler() {
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return vm != null
                && Boolean.parseBoolean(vm.getVMOption("UseCompiler").getValue())
                && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue())
                && Integer.parseInt(vm.getVMOption("TieredStopAtLevel").getValue()) >= OPTIMISING_TIER;
    }
}
