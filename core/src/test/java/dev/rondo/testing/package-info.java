/** Generators, references and a fuzzer for testing Rondo. They use its public API alone, and ship as its test jar. */
@NullMarked
package dev.rondo.testing;

import org.jspecify.annotations.NullMarked;
