package dev.rondo.testing;

/** The families of generated models. The large ones are there to reach a layout, the vector lanes or the threads. */
public enum Shape {
    /** A few states, so that rational arithmetic can try every policy. */
    TINY,
    /** A few states with one or two successors each: several classes, transient states and policies with periods. */
    TINY_SPARSE,
    /** A few states and stages. */
    TINY_STAGED,
    /** Several phases given as one, in shuffled order. */
    HIDDEN_PERIOD,
    /** Rows and action sets of all lengths, and phases of different sizes. */
    RAGGED,
    /** Scattered rows of about one width, and enough of them for several threads. */
    SCATTERED,
    /** Long rows of consecutive targets, each with its own probabilities. */
    CONSECUTIVE,
    /** A few stencils, shifted from state to state. */
    STENCILS,
    /** Choices that pick among a few distinct rows. */
    EQUAL_ROWS,
    /** A choice of node, then stages made of stencils. */
    STAGED,
    /** Enough choices, or nodes of a stage, to fill several blocks, each of several slices. */
    MANY_BLOCKS,
    /** A short move along one axis, times a chain on the other that no action changes; sometimes all but one row. */
    EXOGENOUS,
    /** Many strongly connected components in a few levels, which are left slowly and end only at the bottom. */
    COMPONENTS,

    /** Moves to a few neighbours and back to one state, with repeated rows and uneven choices, so that states share vector lanes. */
    NEIGHBOURS;

    public boolean isTiny() {
        return compareTo(HIDDEN_PERIOD) <= 0;
    }
}
