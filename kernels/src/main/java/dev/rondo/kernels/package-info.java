/** Row layouts and the loops over them. Shapes are checked by the caller, once, outside the loops. */
@NullMarked
package dev.rondo.kernels;

import org.jspecify.annotations.NullMarked;
