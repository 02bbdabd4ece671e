package dev.rondo.internal.simulate;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.LayerOutcomes;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.model.StageLabels;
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
    @Nullable
    RowOutcomes of(int phase, int layer, int state, int node, Cursor row) {
        // A goal leaves its states rows without transitions.
        if (layers.length == 0 || !layers[phase][layer].keeps || (row.width() == 0 && row.discounted() == null)) {
            return null;
        }
        StageLabels.Drawn drawn = layer == 0 ? null : stages.get(phase).get(layer - 1).drawn;
        return drawn != null
                ? layers[phase][layer].of(state, drawn.actions()[node])
                : layers[phase][layer].of(node, layer == 0 ? row.action() : 0);
    }

    /** Returns the state that draws each node of a layer whose nodes are a random policy's choices, and nothing for any other. */
    int[] owners(Phase rows, int phase, int layer) {
        if (layers.length == 0 || layer == 0 || stages.get(phase).get(layer - 1).drawn == null) {
            return new int[0];
        }
        int[] before = owners(rows, phase, layer - 1);
        int[] owners = new int[rows.layers()[layer].size()];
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
