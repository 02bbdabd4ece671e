package dev.rondo.internal.structure;

import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.CallScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The patterns of a structure's distinct layers, and where each stands in the ring. Immutable. */
public final class RingPattern {
    public final LayerPattern[] layers;

    /** For each layer of each phase, its place among those. */
    public final int[][] places;

    RingPattern(List<Transcript> transcripts, int[][] places, RowRules rules) {
        this.places = places;
        layers = new LayerPattern[transcripts.size()];
        for (int place = 0; place < layers.length; place++) {
            CallScope.current().heedInterrupt();
            layers[place] = new LayerPattern(transcripts.get(place), rules);
        }
    }

    /** Returns the entries and rows of the distinct layers. */
    public long size() {
        long size = 0;
        for (LayerPattern layer : layers) {
            size += (long) layer.targets.length + layer.actions.length;
        }
        return size;
    }

    /** Returns a layer for each pattern, over its weights. */
    public Layer[] layersOver(double[][] weights) {
        Layer[] made = new Layer[layers.length];
        Arrays.setAll(made, place -> layers[place].over(weights[place]));
        return made;
    }

    /** Returns the ring of such layers. */
    public Ring ringOf(Layer[] distinct) {
        List<Phase> phases = new ArrayList<>();
        for (int[] ofPhase : places) {
            phases.add(new Phase(
                    Arrays.stream(ofPhase).mapToObj(place -> distinct[place]).toArray(Layer[]::new)));
        }
        return new Ring(phases);
    }
}
