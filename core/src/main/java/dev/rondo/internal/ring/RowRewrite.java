package dev.rondo.internal.ring;

import java.io.Serializable;

/** Restates a phase's rows wherever they are held, a range of states at a time. Equal rewrites give equal rows. */
public interface RowRewrite extends Serializable {
    /** Returns how many nodes a layer gains after its own; none for the decisions, or past the last layer. */
    int addedNodes(int layer);

    /** Restates the rows of some consecutive states or nodes of a layer. */
    Layer rewritten(int layer, Layer rows);

    /** Returns the rows of some of the nodes that a layer gains. */
    Layer added(int layer, int from, int to);
}
