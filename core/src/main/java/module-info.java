/** Solves Markov decision processes, above all periodic ones, with proven bounds. */
module dev.rondo {
    requires static transitive org.jspecify;
    requires transitive ejml.core;
    requires dev.rondo.kernels;
    requires ejml.ddense;
    requires ejml.dsparse;
    requires it.unimi.dsi.fastutil.core;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.statistics.distribution;
    requires hipparchus.core;
    requires hipparchus.optim;

    exports dev.rondo;
    exports dev.rondo.examples;
    exports dev.rondo.internal.lent to
            dev.rondo.formats;
    exports dev.rondo.internal.sum to
            dev.rondo.formats;
}
