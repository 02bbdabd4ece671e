/**
 * Build a {@link dev.rondo.Model}, pick a {@link dev.rondo.Criterion}, and give both to a {@link dev.rondo.Solver};
 * the {@link dev.rondo.Solution} has a policy and proven bounds.
 */
@NullMarked
package dev.rondo;

import org.jspecify.annotations.NullMarked;
