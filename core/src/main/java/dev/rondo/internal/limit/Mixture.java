package dev.rondo.internal.limit;

/** A policy that takes the second one's action with some chance, in each state in which two differ. Actions are by phase and state. */
public record Mixture(int[][] first, int[][] second, double chance) {
    public static Mixture sure(int[][] actions) {
        return new Mixture(actions, actions, 0);
    }

    public boolean isSure() {
        return chance == 0;
    }

    public double probability(int phase, int state, int action) {
        int one = first[phase][state];
        int other = second[phase][state];
        return action == one ? (one == other ? 1 : 1 - chance) : action == other ? chance : 0;
    }

    public int randomStates() {
        return isSure() ? 0 : differences();
    }

    int differences() {
        int count = 0;
        for (int phase = 0; phase < first.length; phase++) {
            for (int state = 0; state < first[phase].length; state++) {
                count += first[phase][state] == second[phase][state] ? 0 : 1;
            }
        }
        return count;
    }

    /** Returns the first policy with the second's action in the first so many states in which they differ. */
    int[][] hybrid(int count) {
        int[][] actions = new int[first.length][];
        for (int phase = 0, left = count; phase < first.length; phase++) {
            actions[phase] = first[phase].clone();
            for (int state = 0; left > 0 && state < first[phase].length; state++) {
                left -= first[phase][state] == second[phase][state] ? 0 : 1;
                actions[phase][state] = second[phase][state];
            }
        }
        return actions;
    }
}
