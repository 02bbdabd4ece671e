/** A file's bytes and text, what the caller says about it, and the limits on it. */
@NullMarked
package dev.rondo.formats.internal.source;

import org.jspecify.annotations.NullMarked;
