package dev.rondo.internal.model;

import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Phase;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the kept outcomes of a row, in a model's own rows or in those that a goal has ended. Immutable. */
public final class OutcomeLookup {
    /** For rows whose rewards are not the model's, or whose steps are not its transitions. */
    public static final OutcomeLookup NONE = new OutcomeLookup(new LayerOutcomes[0][], List.of());

    private final LayerOutcomes[][] layers;
    private final List<List<StageLabels>> stages;

    private OutcomeLookup(LayerOutcomes[][] layers, List<List<StageLabels>> stages) {
        this.layers = layers;
        this.stages = stages;
    }

    public static OutcomeLookup of(BuiltModel model) {
        List<List<StageLabels>> stages = model.labels().stages();
        LayerOutcomes[][] layers = new LayerOutcomes[stages.size()][];
        Arrays.setAll(layers, phase -> model.outcomes().of(phase, stages.get(phase)));
        return new OutcomeLookup(layers, stages);
    }

    /** Returns the outcomes of the loaded row of a node, in a step from a state; or null if they all earn its reward. */
    public @Nullable RowOutcomes of(int phase, int layer, int state, int node, Cursor row) {
        return layers.length > 0 && layers[phase][layer].isRewarded ? listed(phase, layer, state, node, row) : null;
    }

    /** Does the same, even where their rewards have been replaced. */
    public @Nullable RowOutcomes listed(int phase, int layer, int state, int node, Cursor row) {
        // A goal leaves its states rows without transitions.
        if (state < 0 || !layers[phase][layer].hasAny() || (row.width() == 0 && row.discounted() == null)) {
            return null;
        }
        StageLabels.Drawn drawn = layer == 0 ? null : stages.get(phase).get(layer - 1).drawn;
        return drawn != null
                ? layers[phase][layer].of(state, drawn.actions()[node])
                : layers[phase][layer].of(node, layer == 0 ? row.action() : 0);
    }

    public LayerOutcomes layer(int phase, int layer) {
        return layers[phase][layer];
    }

    /** Returns how many of a phase's first layers are a random policy's draws. The next has the model's choices. */
    public int draws(int phase) {
        return (int)
                stages.get(phase).stream().filter(stage -> stage.drawn != null).count();
    }

    /** Returns the action of the loaded row of that next layer. */
    public int action(int phase, int layer, int node, Cursor row) {
        StageLabels.Drawn drawn = layer == 0 ? null : stages.get(phase).get(layer - 1).drawn;
        return drawn == null ? row.action() : drawn.actions()[node];
    }

    /** Returns the state that draws each node of a layer whose nodes are a random policy's choices, or -1 where a goal has ended the draw. Any other layer has none. */
    public int[] owners(Phase rows, int phase, int layer) {
        if (layers.length == 0 || layer == 0 || stages.get(phase).get(layer - 1).drawn == null) {
            return new int[0];
        }
        int[] before = owners(rows, phase, layer - 1);
        int[] owners = new int[rows.layers()[layer].size()];
        Arrays.fill(owners, -1);
        Cursor draw = new Cursor(rows.layers()[layer - 1]);
        for (int node = 0; node < rows.layers()[layer - 1].size(); node++) {
            draw.seek(node);
            draw.load(0);
            for (int k = 0; k < draw.width(); k++) {
                owners[draw.target(k)] = before.length == 0 ? node : before[node];
            }
        }
        return owners;
    }
}
