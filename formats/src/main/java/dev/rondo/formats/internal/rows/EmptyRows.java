package dev.rondo.formats.internal.rows;

import dev.rondo.Model;
import dev.rondo.formats.internal.source.Source;
import java.util.ArrayList;
import java.util.List;

/** Notices the rows of zeros in a matrix, which people mean as unavailable and a total takes as free exits. */
public final class EmptyRows {
    private EmptyRows() {}

    public static Model noted(Source source, Model model) {
        List<String> first = new ArrayList<>();
        long[] count = {0};
        if (model.leaks() && model.stages(0) == 0) {
            ModelRow.forEach(model, row -> {
                if (row.targets.isEmpty() && count[0]++ == 0) {
                    first.add("state " + model.stateLabel(row.phase, row.state) + ", action "
                            + model.actionLabel(row.action));
                }
            });
        }
        if (count[0] > 0) {
            source.note(
                    first.get(0) + (count[0] > 1 ? " and " + (count[0] - 1) + " more have" : " has")
                            + " a row of zeros, which ends the process; to make an action unavailable, give it a reward of minus infinity (-inf) or an infinite cost");
        }
        return model;
    }
}
