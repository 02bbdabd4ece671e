package dev.rondo.kernels;

/** What a piece of work found out about its values. Each job says what it puts where. */
public final class Tally {
    public final Range values = new Range();
    public final Range change = new Range();
    public double sum;
    public double otherSum;

    /** Creates an empty tally. */
    public Tally() {}

    public Tally clear() {
        values.clear();
        change.clear();
        sum = 0;
        otherSum = 0;
        return this;
    }

    void add(Tally other) {
        values.include(other.values.low(), other.values.high());
        change.include(other.change.low(), other.change.high());
        sum += other.sum;
        otherSum += other.otherSum;
    }
}
