package dev.rondo.internal.build;

import dev.rondo.internal.model.StageLabels;

/** One stage as it was declared. */
public record DeclaredStage(StageLabels labels, DeclaredRows rows) {
    public int size() {
        return labels.nodes.size();
    }
}
