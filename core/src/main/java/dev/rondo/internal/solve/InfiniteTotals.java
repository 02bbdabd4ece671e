package dev.rondo.internal.solve;

import dev.rondo.internal.graph.EndComponents;
import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.Reachability;
import dev.rondo.internal.graph.SubModel;
import dev.rondo.internal.graph.SureArrival;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the states whose total is infinite, with a choice that attains it, and refuses a total that is undefined. */
final class InfiniteTotals {

    /** Each state's infinity, or 0 where it has none. */
    final byte[] signs;

    /** The flat choice of each state whose total is plus infinity. */
    private int[] routes = new int[0];

    private final SubModel part;
    private final FlatModel model;
    private final Termination termination;
    private final Settings settings;
    private final Budget budget;

    /** What is left once the infinite states are gone. */
    final FinitePart reduced;

    /** Thrown where doubles cannot tell whether some cycle gains or loses. */
    static final class Undecided extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    InfiniteTotals(SubModel part, Termination termination, Settings settings, Budget budget) {
        this.part = part;
        model = part.model;
        this.termination = termination;
        this.settings = settings;
        this.budget = budget;
        signs = new byte[model.states()];
        reduced = !termination.hasGoal()
                ? withoutGoal()
                : termination.missGains() ? whereMissesGain(part.goal) : whereMissesLose(part.goal);
    }

    int route(int state) {
        return signs[state] > 0 ? routes[state] : model.firstChoice(state);
    }

    /** Where every policy is sure to reach the goal, none can stay in a cycle. */
    private FinitePart whereMissesGain(BitSet goal) {
        FinitePart whole = SureArrival.endsOnlyIn(goal, model) ? FinitePart.whole(model) : null;
        if (whole != null && SureArrival.plainlyEnds(whole)) {
            return whole;
        }
        routes = Reachability.routesThatMiss(model, goal, choice -> true);
        boolean[] usable = withoutRouted(FinitePart.everyChoice(model));
        return whole != null && Arrays.equals(usable, whole.usable()) ? whole : FinitePart.uncollapsed(model, usable);
    }

    private boolean[] withoutRouted(boolean[] usable) {
        for (int state = 0; state < signs.length; state++) {
            if (routes[state] != Predecessors.NONE) {
                signs[state] = 1;
                Arrays.fill(usable, model.firstChoice(state), model.firstChoice(state + 1), false);
            }
        }
        return usable;
    }

    private FinitePart whereMissesLose(BitSet goal) {
        boolean[] safe = Reachability.safeChoices(
                model,
                choice -> goal.get(model.owner(choice)),
                choice -> !model.leaks(choice) || goal.get(model.owner(choice)));
        markLost(safe);
        FinitePart rest = FinitePart.of(model, safe, false);
        BitSet gaining = gainingChoices(rest);
        if (!gaining.isEmpty()) {
            throw part.fault(state -> owns(state, gaining), Termination.UNBOUNDED);
        }
        return rest;
    }

    private void markLost(boolean[] safe) {
        for (int state = 0; state < signs.length; state++) {
            signs[state] = (byte) (Reachability.hasAny(model, state, safe) ? 0 : -1);
        }
    }

    private boolean owns(int state, BitSet choices) {
        int next = choices.nextSetBit(model.firstChoice(state));
        return next >= 0 && next < model.firstChoice(state + 1);
    }

    private FinitePart withoutGoal() {
        FinitePart whole = FinitePart.of(model, FinitePart.everyChoice(model), true);
        if (termination.greatest() - termination.least() < Double.POSITIVE_INFINITY) {
            return whole;
        }
        BitSet gaining = gainingChoices(whole);
        if (!gaining.isEmpty() && !termination.allowsInfinite()) {
            throw part.fault(state -> owns(state, gaining), Termination.GAINS);
        }
        EndComponents idle = whole.quotient().components();
        IntPredicate ends = choice -> model.leaks(choice) || idle.isInternal(choice) || gaining.get(choice);
        boolean[] safe = Reachability.safeChoices(model, ends, choice -> true);
        markLost(safe);
        if (gaining.isEmpty() && Arrays.equals(safe, whole.usable())) {
            return whole;
        }
        if (!termination.allowsInfinite()) {
            int[] toAnEnd = model.predecessors().routes(ends, choice -> true);
            EndComponents traps = new EndComponents(model, choice -> toAnEnd[model.owner(choice)] == Predecessors.NONE);
            throw part.fault(state -> traps.of(state) != EndComponents.NONE, Termination.LOSES);
        }
        routes = model.predecessors().routes(gaining::get, choice -> safe[choice]);
        withoutRouted(safe);
        int[] risky = model.predecessors().routes(gaining::get, choice -> true);
        if (!Arrays.equals(routes, risky)) {
            IntPredicate torn = state -> risky[state] != Predecessors.NONE && signs[state] <= 0;
            if (IntStream.range(0, signs.length).anyMatch(torn)) {
                throw part.fault(torn, Termination.TORN);
            }
        }
        return FinitePart.of(model, safe, true);
    }

    /** Returns one choice for each of some states, which keep the process among them and gaining; at least one such class wherever there is any. */
    private BitSet gainingChoices(FinitePart rest) {
        BitSet gaining = new BitSet();
        boolean[] usable = rest.usable();
        boolean any = false;
        for (int choice = 0; choice < usable.length && !any; choice++) {
            any = usable[choice] && model.reward(choice) > 0 && rest.staysInItsComponent(choice);
        }
        if (!any) {
            return gaining;
        }
        EndComponents cycles = new EndComponents(model, choice -> usable[choice] && rest.staysInItsComponent(choice));
        EndComponents free = cycles.count() == 0
                ? cycles
                : new EndComponents(model, choice -> cycles.isInternal(choice) && model.reward(choice) >= 0);
        int[] toReward = model.predecessors()
                .routes(choice -> free.isInternal(choice) && model.reward(choice) > 0, free::isInternal);
        BitSet decided = new BitSet();
        for (int state = 0; state < toReward.length; state++) {
            if (toReward[state] != Predecessors.NONE) {
                gaining.set(toReward[state]);
                decided.set(cycles.of(state));
            }
        }
        BitSet mixed = new BitSet();
        for (int choice = 0; choice < usable.length; choice++) {
            if (cycles.isInternal(choice) && model.reward(choice) > 0 && !decided.get(cycles.of(model.owner(choice)))) {
                mixed.set(cycles.of(model.owner(choice)));
            }
        }
        if (!mixed.isEmpty()) {
            weighGainsAgainstLosses(
                    rest.quotient(),
                    choice -> cycles.isInternal(choice) && mixed.get(cycles.of(model.owner(choice))),
                    gaining);
        }
        return gaining;
    }

    private void weighGainsAgainstLosses(Quotient quotient, IntPredicate inside, BitSet gaining) {
        Ring nodes = quotient.ring(component -> Double.NaN, model::reward, inside);
        EndComponents cycles = new EndComponents(new FlatModel(nodes, TotalSolver.PURPOSE), choice -> true);
        int[] actions = new int[quotient.nodes()];
        Arrays.fill(actions, Quotient.STOP);
        for (int component = 0; component < cycles.count(); component++) {
            Ring cycle = cycles.ring(component);
            EndComponentGain gain = new EndComponentGain(cycle, settings, budget);
            int[] members = cycles.members(component);
            if (gain.cancels()) {
                throw part.fault(
                        state -> Arrays.binarySearch(members, quotient.node(state)) >= 0,
                        "the total is undefined: from here the process can go on for ever with gains and losses that cancel out, to within rounding");
            }
            if (!gain.loses() && !gain.gains()) {
                throw new Undecided();
            }
            for (int i = 0; gain.gains() && i < members.length; i++) {
                int choice = gain.gainingChoice(i);
                if (choice >= 0) {
                    actions[members[i]] = nodes.phase(0)
                            .decision()
                            .action(
                                    members[i],
                                    cycle.phase(0).decision().action(i, choice)
                                            - cycles.model().firstChoice(members[i]));
                }
            }
        }
        int[] lifted = quotient.lift(node -> actions[node], model::firstChoice);
        for (int state = 0; state < lifted.length; state++) {
            if (actions[quotient.node(state)] != Quotient.STOP) {
                gaining.set(model.firstChoice(state) + lifted[state]);
            }
        }
    }
}
