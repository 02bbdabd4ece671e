/** Families of models for trying Rondo and for benchmarks. They use the public API alone. */
@NullMarked
package dev.rondo.examples;

import org.jspecify.annotations.NullMarked;
