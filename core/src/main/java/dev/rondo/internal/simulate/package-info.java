/** Runs a policy at random, and checks what that finds against proven bounds. */
@NullMarked
package dev.rondo.internal.simulate;

import org.jspecify.annotations.NullMarked;
