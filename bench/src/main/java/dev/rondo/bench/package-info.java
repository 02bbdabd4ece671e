/** Benchmarks, run by {@code bench/run}. docs/performance.md has their figures. */
@NullMarked
package dev.rondo.bench;

import org.jspecify.annotations.NullMarked;
