/** Many models of one structure, in the lanes of the vectors. */
@NullMarked
package dev.rondo.internal.batch;

import org.jspecify.annotations.NullMarked;
