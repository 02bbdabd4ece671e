package dev.rondo.internal.operator;

/** The worst chances within intervals: each outcome has its lower end, and the rest goes to the least worths first (Givan, Leach and Dean, 2000). */
final class GivenOutMass implements RowWeigher {
    private final OutcomeTable table;
    private final OutcomeOrder order;

    GivenOutMass(OutcomeTable table) {
        this.table = table;
        order = new OutcomeOrder(table);
    }

    @Override
    public double weigh(int choice, double[] x, int width) {
        int first = table.firsts[choice];
        order.sort(first, x, width);
        double[] bases = table.bases;
        double[] rooms = table.rooms;
        int[] places = order.places;
        double sum = 0;
        for (int k = 0, end = bases.length == 0 ? 0 : width; k < end; k++) {
            sum += bases[first + k] * x[k];
        }
        double left = table.spare[choice];
        int k = first;
        // The last outcome takes what rounding has left over.
        for (int last = first + width - 1; k < last; k++) {
            int outcome = places[k];
            double room = rooms[first + outcome];
            if (room >= left) {
                break;
            }
            sum += room * x[outcome];
            left -= room;
        }
        return sum + left * x[places[k]];
    }

    @Override
    public void chances(int choice, double[] x, int width, double[] chances) {
        int first = table.firsts[choice];
        order.sort(first, x, width);
        double left = table.spare[choice];
        for (int k = first; k < first + width; k++) {
            int outcome = order.places[k];
            double given = Math.min(left, table.rooms[first + outcome]);
            chances[outcome] = given + (table.bases.length == 0 ? 0 : table.bases[first + outcome]);
            left -= given;
        }
    }
}
