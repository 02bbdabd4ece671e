package dev.rondo.internal.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A policy that draws among the actions of some sure ones, each by its share times its visits to the state. A state
 * that none visits has the first one's action. All is by phase, or under a horizon by step, and then by state.
 *
 * @param visits by policy; none if all states count alike
 */
public record Mixture(List<int[][]> policies, double[] shares, double[][][] visits) {
    private static final double[][][] ALIKE = new double[0][][];

    public static Mixture sure(int[][] actions) {
        return byChance(List.<int[][]>of(actions), new double[] {1});
    }

    /** Returns the policy that takes either action half the time, in every state. */
    static Mixture byChance(int[][] first, int[][] second) {
        return byChance(List.of(first, second), new double[] {0.5, 0.5});
    }

    static Mixture byChance(List<int[][]> policies, double[] shares) {
        return new Mixture(policies, shares, ALIKE);
    }

    /** Joins mixtures that each know their own visits, by their shares. If one does not, all states count alike. */
    static Mixture joined(List<Mixture> parts, double[] shares) {
        List<int[][]> policies = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        List<double[][]> visits = new ArrayList<>();
        for (int k = 0; k < shares.length; k++) {
            Mixture part = parts.get(k);
            policies.addAll(part.policies);
            visits.addAll(Arrays.asList(part.visits));
            for (double own : part.shares) {
                weights.add(shares[k] * own);
            }
        }
        return new Mixture(
                policies,
                MasterProgram.row(weights.size(), weights::get),
                visits.size() == policies.size() ? visits.toArray(ALIKE) : ALIKE);
    }

    public int[][] first() {
        return policies.get(0);
    }

    int[][] second() {
        return policies.get(1);
    }

    public boolean isSure() {
        return shares.length == 1;
    }

    private double weight(int which, int index, int state) {
        return visits.length == 0 ? shares[which] : shares[which] * visits[which][index][state];
    }

    /** Returns the second policy's weight in a state over the first's. */
    double odds(int index, int state) {
        double odds = weight(1, index, state) / weight(0, index, state);
        return odds > 0 ? odds : 0;
    }

    /** Returns whether all its policies take the same action in a state. */
    boolean agreesIn(int index, int state) {
        for (int which = 1; which < shares.length; which++) {
            if (policies.get(which)[index][state] != first()[index][state]) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether they do in all states of a phase or step. */
    boolean agreesIn(int index) {
        return policies.stream().allMatch(actions -> Arrays.equals(actions[index], first()[index]));
    }

    public double probability(int index, int state, int action) {
        double own = 0;
        double all = 0;
        for (int which = 0; which < shares.length; which++) {
            double weight = weight(which, index, state);
            own += policies.get(which)[index][state] == action ? weight : 0;
            all += weight;
        }
        return all > 0 && all < Double.POSITIVE_INFINITY ? own / all : action == first()[index][state] ? 1 : 0;
    }

    public int randomStates() {
        int count = 0;
        for (int index = 0; index < first().length; index++) {
            for (int state = 0, states = agreesIn(index) ? 0 : first()[index].length; state < states; state++) {
                count += !agreesIn(index, state) && drawsIn(index, state) ? 1 : 0;
            }
        }
        return count;
    }

    private boolean drawsIn(int index, int state) {
        return policies.stream()
                        .mapToInt(actions -> actions[index][state])
                        .distinct()
                        .filter(action -> probability(index, state, action) > 0)
                        .count()
                > 1;
    }

    /** Returns in how many states the first two policies differ. */
    int differences() {
        int count = 0;
        for (int index = 0; index < first().length; index++) {
            int[] one = first()[index];
            int[] other = second()[index];
            for (int state = 0; state < one.length; state++) {
                count += one[state] == other[state] ? 0 : 1;
            }
        }
        return count;
    }

    /** Turns an even mixture of two into the one in which the second has this share. */
    Mixture withShare(double share) {
        return new Mixture(policies, new double[] {1 - share, share}, visits);
    }
}
