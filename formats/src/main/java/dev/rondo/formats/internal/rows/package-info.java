/** A model's rows on their way into or out of a file. */
@NullMarked
package dev.rondo.formats.internal.rows;

import org.jspecify.annotations.NullMarked;
