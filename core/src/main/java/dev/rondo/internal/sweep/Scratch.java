package dev.rondo.internal.sweep;

/** One thread's buffers for the slice that it is working on. */
record Scratch(double[] worth, int[] awake) {
    Scratch(int rows) {
        this(new double[rows], new int[rows + 1]);
    }
}
