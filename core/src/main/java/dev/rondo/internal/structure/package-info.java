/** A model as it was declared, and other numbers for the same rows. */
@NullMarked
package dev.rondo.internal.structure;

import org.jspecify.annotations.NullMarked;
