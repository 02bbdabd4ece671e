package dev.rondo.cli;

/** Turns the Vector API on for the launcher. With {@code --add-modules} the JVM would print a warning on every run. */
final class VectorModule {
    private VectorModule() {}

    static void loadIfAsked() {
        if (!Boolean.getBoolean("rondo.vector")
                || ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException unavailable) {
            System.err.println(
                    "note: using scalar kernels; add --add-modules jdk.incubator.vector to JAVA_OPTS if this Java has that module");
        }
    }
}
