package dev.rondo.internal.flow;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Rounding;
import dev.rondo.kernels.RowLoops;
import java.util.Arrays;

/**
 * Rows that are kept for sums of differences from a node's own value, which are exact wherever the values are level; so
 * self-loops are left out, and a row that is nothing else is dropped.
 */
class DifferenceRows {
    private static final double LONGEST_STAY = 1e290;

    final int[] firstChoice;
    int[] firstEntry = new int[1];
    int[] targets = new int[0];
    double[] weights = new double[0];
    double[] rewards = new double[0];

    /** The chance that a choice ends the process: exactly 1 only if it has no transition, and 0 only if it does not leak. */
    double[] leaks = new double[0];

    /** The expected steps until a choice leaves its node. */
    double[] stays = new double[0];

    /** Each choice's number where it came from, or {@link Quotient#STOP}. */
    int[] sources = new int[0];

    /** Twice the relative error in one term, which also covers what the verifier allows for a row that was rounded. */
    final double termError;

    /** Otherwise a choice that ends the process for certain is worth exactly its reward. */
    private final boolean rewardsAreRounded;

    int choices;
    int entries;
    private double mass;
    private double moving;

    DifferenceRows(int nodes, Ring unrolled) {
        firstChoice = new int[nodes + 1];
        termError = FlatModel.termError(unrolled);
        rewardsAreRounded = unrolled.hasRoundedRewards();
    }

    /** Makes room for this many more choices and entries. */
    final void reserve(int moreChoices, int moreEntries) {
        if (choices + moreChoices > rewards.length) {
            int length = 2 * choices + moreChoices;
            firstEntry = Arrays.copyOf(firstEntry, length + 1);
            rewards = Arrays.copyOf(rewards, length);
            leaks = Arrays.copyOf(leaks, length);
            stays = Arrays.copyOf(stays, length);
            sources = Arrays.copyOf(sources, length);
        }
        if (entries + moreEntries > targets.length) {
            targets = Arrays.copyOf(targets, 2 * entries + moreEntries);
            weights = Arrays.copyOf(weights, targets.length);
        }
    }

    /** Adds a transition to the open row of the node {@code own}. */
    final void add(int own, int target, double weight) {
        mass += weight;
        if (target != own) {
            targets[entries] = target;
            weights[entries++] = weight;
            moving += weight;
        }
    }

    /** Closes that row, and returns whether it can leave its node. A discount, {@code factor}, must be in its weights already. */
    final boolean endRow(int source, double reward, boolean leaking, int width, double factor) {
        double leak = !leaking
                ? 1 - factor
                : width == 0 ? 1 : Math.max(Double.MIN_NORMAL, Math.min(1 - mass, Math.nextDown(1.0)));
        boolean leaves = leak > 0 || entries > firstEntry[choices];
        if (leaves) {
            sources[choices] = source;
            rewards[choices] = reward;
            leaks[choices] = leak;
            stays[choices] = Math.min(LONGEST_STAY, 1 / (moving + leak));
            firstEntry[++choices] = entries;
        }
        mass = 0;
        moving = 0;
        return leaves;
    }

    final void addStop() {
        endRow(Quotient.STOP, 0, true, 0, 1);
    }

    /** Returns by how much a choice would move its node's value from {@code own}, were it taken until it leaves. */
    final double step(int choice, double[] values, double own) {
        return step(choice, rewards[choice], values, own);
    }

    /** Does the same with another reward. */
    final double step(int choice, double reward, double[] values, double own) {
        return RowLoops.differences(
                        reward - leaks[choice] * own,
                        targets,
                        weights,
                        firstEntry[choice],
                        firstEntry[choice + 1],
                        values,
                        own)
                * stays[choice];
    }

    /** Returns a number that is positive if the exact worth of a choice could lie beyond {@code own} on this side. */
    final double excess(int choice, double[] values, double own, int side) {
        double doubt = leaks[choice] < 1 || rewardsAreRounded ? Math.abs(own) : 0;
        return RowLoops.excess(
                targets,
                weights,
                firstEntry[choice],
                firstEntry[choice + 1],
                values,
                own,
                rewards[choice],
                leaks[choice],
                doubt,
                side,
                termError,
                Rounding.UNDERFLOW);
    }

    /** Returns what a choice that earns this much is worth if it is repeated until it ends or enters a node below {@code end}; or NaN if it never does. */
    final double worthBelow(int end, int choice, double reward, double[] values, double pivot) {
        return RowLoops.meanBelow(
                end,
                reward,
                leaks[choice],
                targets,
                weights,
                firstEntry[choice],
                firstEntry[choice + 1],
                values,
                pivot);
    }
}
