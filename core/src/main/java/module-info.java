/** Solves Markov decision processes, above all periodic ones, with proven bounds. */
module dev.rondo {
    requires static transitive org.jspecify;
    requires transitive ejml.core;
    requires dev.rondo.kernels;
    requires ejml.ddense;
    requires it.unimi.dsi.fastutil.core;

    exports dev.rondo;
    exports dev.rondo.examples;
}
