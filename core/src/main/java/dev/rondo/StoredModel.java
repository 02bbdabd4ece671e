package dev.rondo;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.ring.Ring;
import java.util.Map;

/** What a {@link Model} holds. It is that class's superclass in release 0.3.0, and so must stay. */
abstract sealed class StoredModel permits Model {
    final BuiltModel stored;
    final Ring ring;
    final Labels labels;
    final Map<String, StateSet> sets;

    StoredModel(BuiltModel stored, Map<String, StateSet> sets) {
        this.stored = stored;
        ring = stored.ring();
        labels = stored.labels();
        this.sets = sets;
    }
}
