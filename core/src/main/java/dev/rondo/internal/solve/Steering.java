package dev.rondo.internal.solve;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Start values that lead every state towards the best one found so far. A policy may have several wells with different
 * gains, and improving it moves their border by only a few states at a time. Routing all states to the best class is
 * from Haviv and Puterman (Annals of Operations Research 28, 1991).
 */
final class Steering {
    /** An action changes the chance of a step by only a fraction, and that must still decide. */
    private static final double OUTWEIGHS = 100;

    private Steering() {}

    /**
     * Returns values that fall with the distance to the state of the greatest value, over the same range as those given; or
     * null if a step's share of that range would not outweigh the rewards, as where the policy has one well.
     */
    static double @Nullable [][] towardsTheBest(Ring ring, FlatModel model, double[][] values) {
        int best = 0;
        double least = values[0][0];
        for (int state = 0; state < values[0].length; state++) {
            best = values[0][state] > values[0][best] ? state : best;
            least = Math.min(least, values[0][state]);
        }
        int[] distances = distances(model, best);
        int farthest = Arrays.stream(distances).max().orElseThrow();
        double slope = (values[0][best] - least) / (farthest + 1);
        if (!(slope > OUTWEIGHS * ring.rewardMagnitude()) || model.choices() == model.states()) {
            return null;
        }
        double[][] start = ring.newValues();
        for (int phase = 0, first = 0; phase < start.length; phase++) {
            for (int state = 0; state < start[phase].length; state++) {
                int distance = distances[first + state];
                start[phase][state] = -slope * (distance < 0 ? farthest + 1 : distance);
            }
            for (Layer layer : ring.phase(phase).layers()) {
                first += layer.size();
            }
        }
        return start;
    }

    /** Returns the fewest steps from each state to a goal, or -1. */
    private static int[] distances(FlatModel model, int goal) {
        Predecessors before = model.predecessors();
        int[] distances = new int[model.states()];
        Arrays.fill(distances, -1);
        distances[goal] = 0;
        int[] queue = new int[distances.length];
        queue[0] = goal;
        for (int head = 0, end = 1; head < end; head++) {
            model.heedDeadline(head);
            for (int i = before.first(queue[head]); i < before.first(queue[head] + 1); i++) {
                int owner = model.owner(before.choice(i));
                if (distances[owner] < 0) {
                    distances[owner] = distances[queue[head]] + 1;
                    queue[end++] = owner;
                }
            }
        }
        return distances;
    }
}
