/** Takes a problem through its reductions to a solver, and the answer back. The public classes translate to this. */
@NullMarked
package dev.rondo.internal.run;

import org.jspecify.annotations.NullMarked;
