/** A horizon that is swept from the callbacks, without a model. */
@NullMarked
package dev.rondo.internal.stream;

import org.jspecify.annotations.NullMarked;
