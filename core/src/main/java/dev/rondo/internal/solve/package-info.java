/** The one solver loop, and what each criterion does around it. */
@NullMarked
package dev.rondo.internal.solve;

import org.jspecify.annotations.NullMarked;
