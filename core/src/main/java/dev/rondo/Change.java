package dev.rondo;

import dev.rondo.internal.build.ChangedLayers;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.kernels.CallScope;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * New probabilities for a part of a model. Only that part is built, with the checks and settings of the model's builder, and
 * the rest is shared. The states stay as they are. Immutable.
 *
 * <pre>{@code
 * Model tomorrow = Change.chain(price, forecast).applyTo(model);
 * Solution best = prepared.change(Change.chain(price, forecast)).startFrom(last).solve();
 * }</pre>
 */
public final class Change {
    private static final int EVERY_PHASE = -1;

    /** Gives the stage that takes the place of one, or null to keep that. */
    private final Function<StageLabels, @Nullable Stage> replacement;

    private final String missing;
    private final int onlyPhase;
    private final @Nullable Decisions decisions;
    private final List<Stage> stages;

    private Change(
            Function<StageLabels, @Nullable Stage> replacement,
            String missing,
            int onlyPhase,
            @Nullable Decisions decisions,
            List<Stage> stages) {
        this.replacement = replacement;
        this.missing = missing;
        this.onlyPhase = onlyPhase;
        this.decisions = decisions;
        this.stages = stages;
    }

    /**
     * {@return the change of one stage for another, wherever it stands} The measures are those of the new stage.
     *
     * @param old the very stage that the model was built with or last given, or one from {@link Stage#allOf}
     * @param other a stage with as many nodes; its callback runs on the calling thread
     */
    @SuppressWarnings("ReferenceEquality") // A stage is known by its identity.
    public static Change stage(Stage old, Stage other) {
        Objects.requireNonNull(other);
        return new Change(
                labels -> labels == old.declared.labels() ? other : null,
                "such stage; name the one that it was last given",
                EVERY_PHASE,
                null,
                List.of());
    }

    /**
     * {@return the change of an axis's chain, in every phase in which it has one}
     *
     * @param axis the axis, which is known by its name and size
     * @param chances a row for each level with the chance of each next one; copied
     * @throws IllegalArgumentException if the matrix is not square, of the axis's size
     */
    public static Change chain(Axis axis, double[][] chances) {
        double[][] chain = axis.following(chances).chain;
        return new Change(
                labels -> labels.chainAxis >= 0
                                && labels.nodes.given() instanceof Grid grid
                                && grid.axes().get(labels.chainAxis).name().equals(axis.name())
                                && grid.axes().get(labels.chainAxis).size() == axis.size()
                        ? measuring(grid.stage(labels.chainAxis, chain), labels)
                        : null,
                "chain on an axis " + axis + " of " + axis.size() + " levels",
                EVERY_PHASE,
                null,
                List.of());
    }

    private static Stage measuring(Stage chain, StageLabels old) {
        Stage stage = chain;
        for (Map.Entry<String, IntToDoubleFunction> measure : old.measures.entrySet()) {
            stage = stage.measuring(measure.getKey(), measure.getValue());
        }
        return stage;
    }

    /**
     * {@return the change of a whole phase} A stage that the model has is not built again. Measures keep their amount for each
     * choice, so one that was weighted by the old probabilities, as a table's is, must be given anew under another name.
     *
     * @param phase the phase, counted from 0
     * @param decisions the actions of each state; a grid's bring that grid's own chains, as in a builder
     * @param stages all the chance stages, in order
     */
    public static Change phase(int phase, Decisions decisions, Stage... stages) {
        return new Change(
                labels -> null,
                "",
                Objects.checkIndex(phase, Integer.MAX_VALUE),
                Objects.requireNonNull(decisions),
                List.of(stages));
    }

    /**
     * {@return this change in one phase alone} A chain is then the one that leads from that phase to the next.
     *
     * @param phase the phase, counted from 0
     */
    public Change inPhase(int phase) {
        return new Change(replacement, missing, Objects.checkIndex(phase, Integer.MAX_VALUE), decisions, stages);
    }

    /**
     * {@return the changed model} The given one stays as it is.
     *
     * @param model the model
     * @throws ModelException if a new row is invalid, or the model has nothing that this would change
     */
    public Model applyTo(Model model) {
        if (onlyPhase >= model.phases()) {
            throw new ModelException(
                    "the phase " + onlyPhase + " is not among the model's " + model.phases() + ", numbered from 0");
        }
        return ModelException.during(
                "the change",
                CallScope.current().budget(),
                model,
                () -> model.with(changed(model).model()));
    }

    private ChangedLayers changed(Model model) {
        ChangedLayers layers = new ChangedLayers(model.stored);
        if (decisions != null) {
            layers.replacePhase(
                    onlyPhase,
                    CallbackRows.phase(
                            onlyPhase,
                            model.labels.phases().get(onlyPhase),
                            model.labels.states().get(onlyPhase),
                            decisions,
                            stages.toArray(new Stage[0])));
            return layers;
        }
        IdentityHashMap<StageLabels, Stage> known = new IdentityHashMap<>();
        for (int phase = Math.max(0, onlyPhase); phase < (onlyPhase < 0 ? model.phases() : onlyPhase + 1); phase++) {
            for (int stage = 0; stage < model.stages(phase); stage++) {
                Stage other =
                        known.computeIfAbsent(model.labels.stages().get(phase).get(stage), replacement);
                if (other != null) {
                    layers.replaceStage(phase, stage, other.declared);
                }
            }
        }
        if (known.isEmpty()) {
            throw new ModelException(
                    (onlyPhase < 0 ? "the model" : "phase " + model.phaseLabel(onlyPhase)) + " has no " + missing);
        }
        return layers;
    }
}
