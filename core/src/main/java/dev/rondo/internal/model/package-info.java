/** A built model without its public face: rows, how time passes in them, and names. */
@NullMarked
package dev.rondo.internal.model;

import org.jspecify.annotations.NullMarked;
