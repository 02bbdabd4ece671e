package dev.rondo.internal.exact;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.graph.Reachability;
import dev.rondo.internal.ring.Ring;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides from the graph where one side of a total may be infinite, and where it must be. */
public final class InfiniteClaims {
    /** Proposes a potential: values h with {@code r + P h <= h} for some choices, strictly where r is not zero. It is not trusted. */
    @FunctionalInterface
    public interface Potentials {
        /** Returns h for each state of the model, for the rewards times {@code sign}, or null if it finds none. */
        double @Nullable [] find(FlatModel model, int sign, IntPredicate choices);
    }

    private final FlatModel model;
    private final int sign;
    private final IntPredicate covered;

    InfiniteClaims(FlatModel model, int sign, IntPredicate covered) {
        this.model = model;
        this.sign = sign;
        this.covered = covered;
    }

    /** Returns the states from which some covered policy may miss the goal. */
    IntPredicate mayMiss(BitSet goal) {
        int[] routes = Reachability.routesThatMiss(model, goal, covered);
        return state -> routes[state] != Predecessors.NONE;
    }

    /** Returns the states from which every covered policy may miss the goal. */
    IntPredicate mustRiskMissing(BitSet goal) {
        boolean[] safe = Reachability.safeChoices(
                model,
                choice -> goal.get(model.owner(choice)),
                choice -> covered.test(choice) && (!model.leaks(choice) || goal.get(model.owner(choice))));
        return state -> !Reachability.hasAny(model, state, safe);
    }

    /** Returns those of some states from which every covered policy may end up losing for ever, and none can do the opposite. */
    IntPredicate mustRiskLosing(IntPredicate claimed, Potentials potentials) {
        EndComponents idle = new EndComponents(model, choice -> covered.test(choice) && model.reward(choice) == 0);
        boolean[] safe =
                Reachability.safeChoices(model, choice -> model.leaks(choice) || idle.isInternal(choice), covered);
        BitSet reached = reachedFrom(claimed);
        EndComponents cycles =
                new EndComponents(model, choice -> covered.test(choice) && reached.get(model.owner(choice)));
        boolean lose = IntStream.range(0, model.choices())
                        .noneMatch(choice -> cycles.isInternal(choice) && sign * model.reward(choice) > 0)
                || isPotential(potentials.find(model, sign, cycles::isInternal), cycles);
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
                for (int entry = model.firstEntry(choice);
                        covered.test(choice) && entry < model.firstEntry(choice + 1);
                        entry++) {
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
        Ring ring = model.ring();
        ExactSweep sweep = new ExactSweep(ring, sign, null, List.of());
        boolean[] holds = {true};
        for (int phase = 0; phase < ring.period(); phase++) {
            int first = model.firstState(phase);
            int next = ring.next(phase);
            double[] later = Arrays.stream(h, model.firstState(next), model.firstState(next + 1))
                    .map(value -> sign * value)
                    .toArray();
            sweep.sweep(phase, later, 1, true, (state, choice, worth) -> {
                int flat = model.firstChoice(first + state) + choice;
                // Several threads come here, so the flag is only ever cleared.
                if (cycles.isInternal(flat)
                        && Objects.requireNonNull(worth).compare(Dyadic.of(h[first + state]))
                                >= (model.reward(flat) == 0 ? 1 : 0)) {
                    holds[0] = false;
                }
            });
        }
        return holds[0];
    }
}
