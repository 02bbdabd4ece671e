package dev.rondo;

import java.util.Objects;

/**
 * A chance move between a phase's decision and the next phase. A transition that is a product of a few sparse stages
 * is stored and swept as those stages, and never multiplied out. The discount applies once, after the last.
 *
 * <p>A stage that several phases use is built and stored once. Stages that differ only in probabilities or rewards
 * share their targets.
 */
public final class Stage {
    /** Describes where each node of a stage leads. */
    @FunctionalInterface
    public interface Chance {
        /** Lists a node's transitions and its reward, if any. */
        void describe(int node, Outcomes outcomes);
    }

    final States nodes;
    final Chance chance;

    private Stage(States nodes, Chance chance) {
        this.nodes = Objects.requireNonNull(nodes);
        this.chance = Objects.requireNonNull(chance);
    }

    /** Returns a stage that starts from numbered nodes. */
    public static Stage of(int nodes, Chance chance) {
        return of(States.numbered(nodes), chance);
    }

    /** Returns a stage that starts from labelled nodes, such as {@link Tuples}. */
    public static Stage of(States nodes, Chance chance) {
        return new Stage(nodes, chance);
    }
}
