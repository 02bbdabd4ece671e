package dev.rondo.internal.flow;

import dev.rondo.internal.graph.FinitePart;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Predecessors;
import dev.rondo.internal.graph.Reachability;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/**
 * An order of a model's nodes in which each comes after those that it leads to, as far as cycles allow. Components lie
 * level by level, so those of one level are independent; within one, the order is that of a depth-first search if
 * few transitions run against it, as in a protocol, and otherwise the nodes nearest to a way out come first.
 */
final class FlowOrder {

    /** Each node's place in the order, or -1 if it has no usable choice and cannot stop. */
    final int[] placeOf;

    /** The first place of each component, and then the number of places. */
    final int[] componentStart;

    /** The first component of each level, and then the number of components. */
    final int[] levelStart;

    /** The most components of several nodes on any one path. */
    int depth;

    private final FinitePart reduced;
    private final FlatModel model;
    private final int[] strong;
    private int placed;

    FlowOrder(FinitePart reduced) {
        this.reduced = reduced;
        model = reduced.model();
        strong = reduced.strong();
        int count = 0;
        for (int component : strong) {
            count = Math.max(count, component + 1);
        }
        int[] firstMember = new int[count + 2];
        int[] members = sort(reduced.postorder(), strong, firstMember);
        int[] level = new int[count];
        int[] nested = new int[count];
        int levels = 0;
        for (int component = 0; component < count; component++) {
            model.heedDeadline(component);
            for (int i = firstMember[component]; i < firstMember[component + 1]; i++) {
                rise(members[i], level, nested);
            }
            nested[component] += firstMember[component + 1] - firstMember[component] > 1 ? 1 : 0;
            depth = Math.max(depth, nested[component]);
            levels = Math.max(levels, level[component] + 1);
        }
        int[] firstOfLevel = new int[levels + 2];
        int[] numbers = new int[count];
        Arrays.setAll(numbers, component -> component);
        int[] byLevel = sort(numbers, level, firstOfLevel);
        levelStart = Arrays.copyOf(firstOfLevel, levels + 1);
        placeOf = new int[reduced.quotient().nodes()];
        Arrays.fill(placeOf, -1);
        componentStart = new int[count + 1];
        boolean[] seen = new boolean[strong.length];
        int[] queue = new int[strong.length];
        for (int i = 0; i < count; i++) {
            int from = firstMember[byLevel[i]];
            int to = firstMember[byLevel[i] + 1];
            if (to - from == 1 || runsWithTheSearch(members, from, to, queue)) {
                for (int member = from; member < to; member++) {
                    place(members[member]);
                }
            } else {
                placeAlongTheFlow(members, from, to, seen, queue);
            }
            componentStart[i + 1] = placed;
            if (placed - componentStart[i] >= Tuning.FEWEST_SHARED_NODES) {
                gatherFronts(members, from, to, componentStart[i]);
            }
        }
    }

    /** Returns the items by their keys, and leaves each key's first place in {@code first}, which has two spare entries. */
    private static int[] sort(int[] given, int[] keys, int[] first) {
        for (int key : keys) {
            first[key + 2]++;
        }
        for (int key = 2; key < first.length; key++) {
            first[key] += first[key - 1];
        }
        int[] items = new int[keys.length];
        for (int item : given) {
            items[first[keys[item] + 1]++] = item;
        }
        return items;
    }

    private void rise(int state, int[] level, int[] nested) {
        int own = strong[state];
        for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
            for (int entry = model.firstEntry(choice);
                    reduced.usable()[choice] && entry < model.firstEntry(choice + 1);
                    entry++) {
                int other = strong[model.target(entry)];
                if (other != own) {
                    level[own] = Math.max(level[own], level[other] + 1);
                    nested[own] = Math.max(nested[own], nested[other]);
                }
            }
        }
    }

    private void place(int state) {
        int node = reduced.quotient().node(state);
        if (placeOf[node] < 0 && Reachability.hasAny(model, state, reduced.usable())) {
            placeOf[node] = placed++;
        }
    }

    /** Returns whether little of a component's probability leads to states that the search left later. */
    private boolean runsWithTheSearch(int[] members, int from, int to, int[] ranks) {
        double against = 0;
        int choices = 0;
        for (int i = from; i < to; i++) {
            ranks[members[i]] = i;
        }
        for (int i = from; i < to; i++) {
            for (int choice = model.firstChoice(members[i]); choice < model.firstChoice(members[i] + 1); choice++) {
                if (reduced.usable()[choice]) {
                    against += weightAgainst(choice, ranks);
                    choices++;
                }
            }
        }
        return against <= Tuning.MOST_AGAINST_THE_SEARCH * choices;
    }

    private double weightAgainst(int choice, int[] ranks) {
        int state = model.owner(choice);
        double against = 0;
        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
            int target = model.target(entry);
            against += strong[target] == strong[state] && ranks[target] > ranks[state] ? model.weight(entry) : 0;
        }
        return against;
    }

    private void placeAlongTheFlow(int[] members, int from, int to, boolean[] seen, int[] queue) {
        int end = 0;
        for (int i = from; i < to; i++) {
            if (canLeave(members[i]) || (end == 0 && i == to - 1)) {
                seen[members[i]] = true;
                queue[end++] = members[i];
            }
        }
        for (int head = 0; head < end; head++) {
            model.heedDeadline(head);
            place(queue[head]);
            end = enqueuePredecessors(queue[head], seen, queue, end);
        }
    }

    /**
     * Where transitions reach far, no sweep can follow close behind another, and so threads must share each one. This moves every
     * node as early as it can go without passing one that it reads or is read by, which changes no result of a sweep.
     */
    private void gatherFronts(int[] members, int from, int to, int first) {
        int[] stateAt = new int[placed - first];
        for (int i = from; i < to; i++) {
            int place = placeOf[reduced.quotient().node(members[i])];
            if (place >= 0) {
                stateAt[place - first] = members[i];
            }
        }
        int[] fronts = new int[stateAt.length];
        int reach = 0;
        for (int own = 0; own < stateAt.length; own++) {
            model.heedDeadline(own);
            reach = Math.max(reach, assignFront(stateAt[own], own, first, fronts));
        }
        if (reach > stateAt.length / Tuning.FEWEST_OVERLAPS) {
            int[] numbers = new int[stateAt.length];
            Arrays.setAll(numbers, own -> own);
            int[] sorted = sort(numbers, fronts, new int[fronts.length + 2]);
            for (int i = 0; i < sorted.length; i++) {
                placeOf[reduced.quotient().node(stateAt[sorted[i]])] = first + i;
            }
        }
    }

    /** Puts a node behind its earlier neighbours and its later ones behind it, and returns how far the furthest lies. */
    private int assignFront(int state, int own, int first, int[] fronts) {
        int start = model.firstEntry(model.firstChoice(state));
        int end = model.firstEntry(model.firstChoice(state + 1));
        int reach = 0;
        for (int entry = start; entry < end; entry++) {
            int other = placeOf[reduced.quotient().node(model.target(entry))] - first;
            if (other >= 0 && other < own) {
                fronts[own] = Math.max(fronts[own], fronts[other] + 1);
                reach = Math.max(reach, own - other);
            }
        }
        for (int entry = start; entry < end; entry++) {
            int other = placeOf[reduced.quotient().node(model.target(entry))] - first;
            if (other > own) {
                fronts[other] = Math.max(fronts[other], fronts[own] + 1);
                reach = Math.max(reach, other - own);
            }
        }
        return reach;
    }

    private int enqueuePredecessors(int state, boolean[] seen, int[] queue, int length) {
        Predecessors before = model.predecessors();
        int end = length;
        for (int i = before.first(state); i < before.first(state + 1); i++) {
            int owner = model.owner(before.choice(i));
            if (!seen[owner] && strong[owner] == strong[state] && reduced.usable()[before.choice(i)]) {
                seen[owner] = true;
                queue[end++] = owner;
            }
        }
        return end;
    }

    private boolean canLeave(int state) {
        boolean leaves = reduced.mayStop(state);
        for (int choice = model.firstChoice(state); !leaves && choice < model.firstChoice(state + 1); choice++) {
            leaves = reduced.usable()[choice] && !reduced.staysInItsComponent(choice);
        }
        return leaves;
    }
}
