package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Ring;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of the proof of a total with intervals that one sweep cannot give: what it means for a bound that the process may go on for ever. */
final class IdleStates {
    private final Problem problem;

    private final FlatModel model;
    private final int side;

    /** By node: its claim, which is NaN for a draw; and the choice that a policy takes, or -1 if any may be taken. */
    private final double[] bounds;

    private final int[] taken;
    private final BitSet ends = new BitSet();

    IdleStates(Problem problem, int side, StateNumbers claim, @Nullable PolicyTable policy) {
        this.problem = problem;
        this.side = side;
        Ring ring = problem.ring();
        model = new FlatModel(ring.unrolled(), "verifying");
        bounds = new double[model.states()];
        taken = new int[bounds.length];
        Arrays.fill(bounds, Double.NaN);
        Arrays.fill(taken, -1);
        Goal goal = problem.objective().goal();
        int[] firsts = ring.firstUnrolledStates();
        for (int phase = 0; phase < firsts.length; phase++) {
            for (int state = 0; state < ring.size(phase); state++) {
                bounds[firsts[phase] + state] = claim.of(phase, state);
                ends.set(
                        firsts[phase] + state,
                        goal != null
                                && (goal.isReachedIn(phase, state)
                                        || goal.avoided().get(phase).get(state)));
                taken[firsts[phase] + state] = policy == null ? -1 : policy.choices()[phase][state];
            }
        }
    }

    private boolean isTaken(int choice) {
        int owner = model.owner(choice);
        return !ends.get(owner) && (taken[owner] < 0 || choice == model.firstChoice(owner) + taken[owner]);
    }

    /** Returns the nodes, numbered through the unrolled ring, whose finite bound an endless stay or an unbounded successor contradicts. */
    BitSet unproven() {
        Goal goal = problem.kind() == Objective.Kind.TOTAL ? problem.objective().goal() : null;
        double stay = goal == null
                ? 0
                : goal.missGains(problem.dynamics()) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        // Any other cycle contradicts the sweep, or else favours the claim; but a miss that gains is a gain wherever it
        // stays.
        EndComponents idle = new EndComponents(
                model,
                choice -> isTaken(choice)
                        && (model.reward(choice) == 0 || problem.objective().goal() != null));
        BitSet unproven = new BitSet();
        for (int node = 0; node < bounds.length; node++) {
            unproven.set(node, idle.of(node) != EndComponents.NONE && side * bounds[node] < side * stay);
        }
        int[] routes = model.predecessors()
                .routes(choice -> side > 0 && bounds[model.owner(choice)] == Double.POSITIVE_INFINITY, this::isTaken);
        IntStream.range(0, bounds.length)
                .filter(node -> routes[node] != Predecessors.NONE && bounds[node] != Double.NEGATIVE_INFINITY)
                .forEach(unproven::set);
        return unproven;
    }
}
