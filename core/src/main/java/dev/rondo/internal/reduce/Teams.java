package dev.rondo.internal.reduce;

import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;

/** Gives the threads for work on some rows. */
@FunctionalInterface
public interface Teams {
    /** For work on the calling thread alone. */
    Teams NONE = ring -> Team.alone();

    Team of(Ring ring);
}
