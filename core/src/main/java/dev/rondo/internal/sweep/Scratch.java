package dev.rondo.internal.sweep;

/** One thread's buffers for the slice that it is working on. */
record Scratch(double[] worth, double[] window, double[] choices, int[] woken, int[] listed) {
    Scratch(int length) {
        this(new double[length], new double[length], new double[length], new int[length + 1], new int[length]);
    }
}
