package dev.rondo.internal.operator;

/** The worst chances within an L1 distance: half of it moves from the greatest worths to the least (Strehl and Littman, 2008). */
final class MovedMass implements RowWeigher {
    private final OutcomeTable table;
    private final OutcomeOrder order;

    MovedMass(OutcomeTable table) {
        this.table = table;
        order = new OutcomeOrder(table);
    }

    @Override
    public double weigh(int choice, double[] x, int width) {
        int first = table.firsts[choice];
        order.sort(first, x, width);
        double[] bases = table.bases;
        int[] places = order.places;
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += bases[first + k] * x[k];
        }
        double least = x[places[first]];
        double left = table.spare[choice];
        for (int k = first + width - 1; k > first; k--) {
            int outcome = places[k];
            double chance = bases[first + outcome];
            if (chance >= left) {
                return sum - left * (x[outcome] - least);
            }
            sum -= chance * (x[outcome] - least);
            left -= chance;
        }
        return sum;
    }

    @Override
    public void chances(int choice, double[] x, int width, double[] chances) {
        int first = table.firsts[choice];
        order.sort(first, x, width);
        System.arraycopy(table.bases, first, chances, 0, width);
        double left = table.spare[choice];
        for (int k = first + width - 1; k > first; k--) {
            double moved = Math.min(left, chances[order.places[k]]);
            chances[order.places[k]] -= moved;
            chances[order.places[first]] += moved;
            left -= moved;
        }
    }
}
