package dev.rondo.internal.operator;

/** The values that one layer reads in a sweep. Under risk aversion with rewards by choice it also has their exponentials, one for each node. */
final class LayerInput {
    final double[] values;
    double discount;

    /** {@code exp(γ (least - β v))}, less 1 if {@link #isNearOne}; empty unless it is asked for. */
    final double[] powers;

    double least;
    boolean isNearOne;

    private final double aversion;

    /** Creates the input of so many nodes, with exponentials unless the aversion is 0. */
    LayerInput(int size, double aversion) {
        this.aversion = aversion;
        values = new double[size];
        powers = new double[aversion == 0 ? 0 : size];
    }

    /** Takes note that the values have been written. */
    void begin(double perStep) {
        discount = perStep;
        if (powers.length == 0) {
            return;
        }
        double low = values[0];
        double high = low;
        for (double value : values) {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        least = discount * low;
        isNearOne = aversion * (discount * high - least) <= ExponentialUtility.NEAR_ONE;
        for (int node = 0; node < powers.length; node++) {
            double power = aversion * (least - discount * values[node]);
            powers[node] = isNearOne ? Math.expm1(power) : Math.exp(power);
        }
    }
}
