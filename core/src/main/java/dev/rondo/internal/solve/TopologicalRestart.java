package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.flow.FlowStart;
import dev.rondo.internal.method.Iterate;
import dev.rondo.internal.method.Shortcut;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Route;
import dev.rondo.internal.sweep.Engine;
import org.jspecify.annotations.Nullable;

/**
 * Turns a slow discounted solve to the graph. Where values spread from a goal, as in a maze, each new policy is right
 * only a little further out, while sweeps in place along the graph carry them all the way.
 */
final class TopologicalRestart implements Shortcut {

    private final Iterate iterate;
    private final Bounds bounds;
    private final Engine engine;
    private @Nullable Boolean sinks;
    private @Nullable FlowStart flow;
    private boolean analysed;
    private boolean taken;

    private Deadline limits = Deadline.NONE;

    TopologicalRestart(Iterate iterate, Bounds bounds, Engine engine) {
        this.iterate = iterate;
        this.bounds = bounds;

        this.engine = engine;
    }

    void reset() {
        taken = false;
    }

    @Override
    public boolean take(Budget budget, double change) {
        if (sinks == null) {
            sinks = FlowStart.hasSinks(iterate.bellman().ownRing());
        }
        if (taken || !sinks) {
            return false;
        }
        taken = true;
        limits = budget;
        Route.Leg outer = budget.route().enter(Route.Leg.TOPOLOGICAL_RESTART);
        try {
            flow = analysed
                    ? flow
                    : FlowStart.of(iterate.bellman().ownRing(), engine.fullTeam(), () -> limits.hasPassed());
            analysed = true;
            if (flow != null) {
                flow.solve(iterate.bellman().discount(), change, budget, bounds.gap(), iterate.values());
            }
            return flow != null;
        } catch (Deadline.Passed late) {
            return false;
        } finally {
            budget.route().enter(outer);
        }
    }
}
