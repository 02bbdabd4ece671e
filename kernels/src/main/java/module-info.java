/** Primitive arrays in, primitive arrays out. Not part of Rondo's promised API. */
module dev.rondo.kernels {
    requires static transitive org.jspecify;
    requires jdk.management;

    exports dev.rondo.kernels to
            dev.rondo;
}
