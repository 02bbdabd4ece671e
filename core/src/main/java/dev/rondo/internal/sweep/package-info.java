/** The Bellman operator of one phase, split over threads. */
@NullMarked
package dev.rondo.internal.sweep;

import org.jspecify.annotations.NullMarked;
