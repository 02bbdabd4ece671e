package dev.rondo.internal.graph;

/** A graph as the search for components reads it: each state's successors, in one or more parts. One thread at a time. */
public abstract class Successors {
    /** What {@link #load} returns after a state's last part. */
    public static final int LAST = -1;

    /** The part that was loaded: a range of this array, which need not be a copy. */
    protected int[] targets = new int[0];

    protected int from;
    protected int to;

    protected abstract int states();

    /** Returns the state from which a search starts in this turn, if that is still unseen. */
    protected int root(int turn) {
        return turn;
    }

    /** Loads a part, of which the first is 0, and returns the next one or {@link #LAST}. */
    protected abstract int load(int state, int part);
}
