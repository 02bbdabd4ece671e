/** The methods. Each is a sweep that reports its residual, and a rule for where the next sweep starts. */
@NullMarked
package dev.rondo.internal.method;

import org.jspecify.annotations.NullMarked;
