/** Cells and what they hold: headers, labels and numbers. */
@NullMarked
package dev.rondo.formats.internal.cells;

import org.jspecify.annotations.NullMarked;
