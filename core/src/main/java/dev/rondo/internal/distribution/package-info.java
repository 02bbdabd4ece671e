/** Moves a distribution of states forwards under a policy, by steps or through continuous time. It knows no bounds. */
@NullMarked
package dev.rondo.internal.distribution;

import org.jspecify.annotations.NullMarked;
