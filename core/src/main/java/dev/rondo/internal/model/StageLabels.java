package dev.rondo.internal.model;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What a built model remembers of a stage, which is known by this very object. It holds no callback for rows. */
public final class StageLabels {
    public final Names nodes;
    public final Map<String, IntToDoubleFunction> measures;

    /** For the step of an axis's chain, the axis's place in the grid that the nodes are; otherwise -1. */
    public final int chainAxis;

    /** Where the nodes are the choices that a random policy draws, the action of each and what actions are called. */
    public final @Nullable Drawn drawn;

    /** The actions that the nodes of a stage stand for. */
    public record Drawn(int[] actions, IntFunction<String> labels) {}

    public StageLabels(Names nodes, Map<String, IntToDoubleFunction> measures, int chainAxis, @Nullable Drawn drawn) {
        this.nodes = nodes;
        this.measures = measures;
        this.chainAxis = chainAxis;
        this.drawn = drawn;
    }
}
