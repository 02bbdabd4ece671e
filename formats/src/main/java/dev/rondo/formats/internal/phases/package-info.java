/** The order of a table's phases, and what their labels mean. */
@NullMarked
package dev.rondo.formats.internal.phases;

import org.jspecify.annotations.NullMarked;
