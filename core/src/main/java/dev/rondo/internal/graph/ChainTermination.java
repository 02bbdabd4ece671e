package dev.rondo.internal.graph;

import dev.rondo.internal.ring.Ring;

/** Where a Markov chain has nothing more to earn, and where it can neither get there nor end. */
public final class ChainTermination {
    private final int[] firstState;
    private final int[] toReward;
    private final int[] toEnd;

    public ChainTermination(Ring chain) {
        FlatModel model = new FlatModel(chain.unrolled(), "simulating total reward");
        Predecessors predecessors = model.predecessors();
        firstState = model.firstTimedStates();
        int[] earning = predecessors.routes(choice -> model.reward(choice) != 0, choice -> true);
        toReward = earning;
        toEnd = predecessors.routes(
                choice -> model.leaks(choice) || earning[model.owner(choice)] == Predecessors.NONE, choice -> true);
    }

    public boolean isOver(int phase, int state) {
        return toReward[firstState[phase] + state] == Predecessors.NONE;
    }

    public boolean isEndless(int phase, int state) {
        return toEnd[firstState[phase] + state] == Predecessors.NONE;
    }
}
