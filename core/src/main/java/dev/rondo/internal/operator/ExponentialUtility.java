package dev.rondo.internal.operator;

/** The sure amount that is as good as a choice's outcomes, {@code -log E exp(-γ x) / γ} (Howard and Matheson, 1972). */
final class ExponentialUtility implements RowWeigher {
    /** Up to this product of γ and the spread of the worths, the exponentials are taken less 1, which keeps their digits. */
    static final double NEAR_ONE = 0.5;

    private final OutcomeTable table;
    private final double aversion;

    ExponentialUtility(OutcomeTable table, double aversion) {
        this.table = table;
        this.aversion = aversion;
    }

    @Override
    public double weigh(int choice, double[] x, int width) {
        double least = extreme(x, width, -1);
        boolean near = aversion * (extreme(x, width, 1) - least) <= NEAR_ONE;
        double sum = 0;
        for (int k = 0, first = table.firsts[choice]; k < width; k++) {
            double power = aversion * (least - x[k]);
            sum += table.bases[first + k] * (aversion == 0 ? x[k] - least : near ? Math.expm1(power) : Math.exp(power));
        }
        return aversion == 0 ? least + sum : least - (near ? Math.log1p(sum) : Math.log(sum)) / aversion;
    }

    private static double extreme(double[] x, int width, double side) {
        double most = side * x[0];
        for (int k = 1; k < width; k++) {
            most = side * x[k] > most ? side * x[k] : most;
        }
        return side * most;
    }

    @Override
    public void chances(int choice, double[] x, int width, double[] chances) {
        double least = extreme(x, width, -1);
        double sum = 0;
        for (int k = 0, first = table.firsts[choice]; k < width; k++) {
            chances[k] = table.bases[first + k] * (aversion == 0 ? 1 : Math.exp(aversion * (least - x[k])));
            sum += chances[k];
        }
        for (int k = 0; k < width; k++) {
            chances[k] /= sum;
        }
    }
}
