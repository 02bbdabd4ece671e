package dev.rondo;

import dev.rondo.internal.build.DeclaredStage;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.ring.Layer;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A chance move between a phase's decision and the next phase. A transition that is a product of a few sparse
 * stages is stored and swept as those stages, and never multiplied out. The discount applies once, after the last.
 *
 * <p>A stage that several phases use is built and stored once. Stages that differ only in probabilities or rewards
 * share their targets.
 *
 * <pre>{@code
 * Stage demand = Stage.of(21, (shelf, outcomes) -> outcomes.to(shelf, 0.5).to(Math.max(0, shelf - 1), 0.5));
 * builder.phase(21, (stock, choices) -> choices.action(0).to(stock, 1), demand);
 * }</pre>
 */
public final class Stage {
    /** Describes where each node of a stage leads. */
    @FunctionalInterface
    public interface Chance {
        /**
         * Lists a node's transitions and its reward, if any.
         *
         * @param node the node, counted from 0
         * @param outcomes takes its transitions; valid only during this call
         */
        void describe(int node, Outcomes outcomes);
    }

    private final Chance chance;
    private final StageLabels labels;
    final DeclaredStage declared;

    Stage(StageLabels labels, Chance chance) {
        this.labels = labels;
        this.chance = Objects.requireNonNull(chance);
        declared = new DeclaredStage(
                labels, new CallbackRows((node, choices) -> chance.describe(node, choices.action(0))));
    }

    /**
     * {@return a stage that starts from numbered nodes}
     *
     * @param nodes the nodes, or their number
     * @param chance where each leads; kept, and called when a model is built
     */
    public static Stage of(int nodes, Chance chance) {
        return of(States.numbered(nodes), chance);
    }

    /**
     * {@return a stage that starts from labelled nodes, such as {@link Tuples}}
     *
     * @param nodes the nodes, or their number
     * @param chance where each leads; kept, and called when a model is built
     */
    public static Stage of(States nodes, Chance chance) {
        return new Stage(new StageLabels(CallbackRows.names(nodes), Map.of(), -1, null), chance);
    }

    /**
     * {@return a stage like this one whose nodes add to a {@link Measures measure}}
     *
     * @param name the measure's name, which other stages and the choices may add to as well
     * @param amounts what each node adds on average, such as its chance of a stock-out; kept, and read when the measure is
     * @throws IllegalArgumentException if the name is blank, or this stage has it already
     */
    public Stage measuring(String name, IntToDoubleFunction amounts) {
        return new Stage(
                new StageLabels(
                        labels.nodes, Measures.with(labels.measures, name, amounts), labels.chainAxis, labels.drawn),
                chance);
    }

    /**
     * {@return the stages of each phase of a model, as it stores them} Phases that share a stage get the same object.
     *
     * @param model the model
     */
    public static List<List<Stage>> allOf(Model model) {
        IdentityHashMap<Layer, Stage> known = new IdentityHashMap<>();
        return IntStream.range(0, model.phases())
                .mapToObj(phase -> IntStream.range(0, model.stages(phase))
                        .mapToObj(stage -> known.computeIfAbsent(
                                model.ring.phase(phase).layers()[stage + 1],
                                stored -> replay(
                                        stored,
                                        model.labels.stages().get(phase).get(stage),
                                        model.stored.dynamics().sign())))
                        .toList())
                .toList();
    }

    private static Stage replay(Layer layer, StageLabels labels, int sign) {
        Decisions rows = new RowReplay(layer, sign, new BitSet());
        return new Stage(labels, (node, outcomes) -> {
            synchronized (rows) {
                rows.describe(node, action -> outcomes);
            }
        });
    }

    /** {@return the number of nodes} */
    public int size() {
        return declared.size();
    }

    /**
     * Lists a node's transitions and its reward, if any.
     *
     * @param node the node, counted from 0
     * @param outcomes takes its transitions; valid only during this call
     */
    public void describe(int node, Outcomes outcomes) {
        chance.describe(node, outcomes);
    }
}
