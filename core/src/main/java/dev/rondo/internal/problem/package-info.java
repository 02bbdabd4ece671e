/** What a solve is asked: rows, an objective and a request. Immutable, and free of the public types. */
@NullMarked
package dev.rondo.internal.problem;

import org.jspecify.annotations.NullMarked;
