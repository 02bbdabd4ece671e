/** Reads and writes models and solutions. docs/formats.md describes each format and its limits. */
@NullMarked
package dev.rondo.formats;

import org.jspecify.annotations.NullMarked;
