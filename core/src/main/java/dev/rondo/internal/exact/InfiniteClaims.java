package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.graph.Reachability;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides from the graph where one side of a total may be infinite, and where it must be. */
final class InfiniteClaims {

    private final FlatModel model;
    private final int sign;

    InfiniteClaims(FlatModel model, int sign) {
        this.model = model;
        this.sign = sign;
    }

    /** Returns the states from which some policy may miss the goal. */
    IntPredicate mayMiss(BitSet goal) {
        int[] routes = Reachability.routesThatMiss(model, goal, choice -> true);
        return state -> routes[state] != Predecessors.NONE;
    }

    /** Returns the states from which every policy may miss the goal. */
    IntPredicate mustRiskMissing(BitSet goal) {
        boolean[] safe = Reachability.safeChoices(
                model,
                choice -> goal.get(model.owner(choice)),
                choice -> !model.leaks(choice) || goal.get(model.owner(choice)));
        return state -> !Reachability.hasAny(model, state, safe);
    }

    /** Returns those of some states from which every policy may end up losing for ever, and none can do the opposite. */
    IntPredicate mustRiskLosing(IntPredicate claimed, Proof.Help help) {
        EndComponents idle = new EndComponents(model, choice -> model.reward(choice) == 0);
        boolean[] safe = Reachability.safeChoices(
                model, choice -> model.leaks(choice) || idle.isInternal(choice), choice -> true);
        BitSet reached = reachedFrom(claimed);
        EndComponents cycles = new EndComponents(model, choice -> reached.get(model.owner(choice)));
        boolean lose = IntStream.range(0, model.choices())
                        .noneMatch(choice -> cycles.isInternal(choice) && sign * model.reward(choice) > 0)
                || isPotential(help.potential(model, sign, cycles::isInternal), cycles);
        return state -> lose && !Reachability.hasAny(model, state, safe);
    }

    private BitSet reachedFrom(IntPredicate start) {
        BitSet reached = new BitSet();
        IntArrayList open =
                IntArrayList.toList(IntStream.range(0, model.states()).filter(start));
        open.forEach(reached::set);
        while (!open.isEmpty()) {
            int state = open.popInt();
            for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
                for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
                    if (!reached.get(model.target(entry))) {
                        reached.set(model.target(entry));
                        open.add(model.target(entry));
                    }
                }
            }
        }
        return reached;
    }

    /** With a potential, every recurrent class that has any reward loses. */
    private boolean isPotential(double @Nullable [] h, EndComponents cycles) {
        if (h == null || !Arrays.stream(h).allMatch(Double::isFinite)) {
            return false;
        }
        ExactSweep sweep = new ExactSweep(BuiltRows.of(model.ring()), sign, false);
        boolean[] holds = {true};
        sweep.sweep(
                0,
                sweep.exactly(Arrays.stream(h).map(value -> sign * value).toArray()),
                (phase, state, choice) -> cycles.isInternal(model.firstChoice(state) + choice),
                true,
                (state, choice, worth) -> {
                    // Several threads come here, so the flag is only ever cleared.
                    if (Objects.requireNonNull(worth).compare(Dyadic.of(h[state]))
                            >= (model.reward(model.firstChoice(state) + choice) == 0 ? 1 : 0)) {
                        holds[0] = false;
                    }
                });
        return holds[0];
    }
}
