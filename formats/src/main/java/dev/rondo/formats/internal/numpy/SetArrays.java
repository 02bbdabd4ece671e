package dev.rondo.formats.internal.numpy;

import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.rows.ModelRow;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The arrays that hold a model's named sets of states. */
final class SetArrays {
    private SetArrays() {}

    static void write(ArchiveWriter archive, Model model) throws IOException {
        Map<String, StateSet> sets = StateSets.of(model);
        if (!sets.isEmpty()) {
            List<BitSet> members = sets.values().stream()
                    .map(set -> ModelRow.members(model, set))
                    .toList();
            archive.labels("set_names", List.copyOf(sets.keySet()));
            archive.ints(
                    "set_sizes", members.stream().mapToInt(BitSet::cardinality).toArray());
            archive.ints(
                    "set_states", members.stream().flatMapToInt(BitSet::stream).toArray());
        }
    }

    static Model read(Archive archive, Model model) throws IOException {
        if (!archive.hasOwn("set_names")) {
            return model;
        }
        List<String> names = archive.get("set_names").labels();
        int[] sizes = archive.get("set_sizes")
                .requireList(names.size(), "one for each name")
                .ints();
        int[] states = archive.get("set_states").ints();
        if (Arrays.stream(sizes).anyMatch(size -> size < 0)
                || Arrays.stream(sizes).asLongStream().sum() != states.length
                || Arrays.stream(states).anyMatch(state -> state < 0 || state >= model.states())) {
            throw archive.source.error("set_states does not go with set_sizes and the states of the model");
        }
        Map<String, IntArrayList> sets = new LinkedHashMap<>();
        for (int set = 0, first = 0; set < sizes.length; first += sizes[set++]) {
            sets.put(names.get(set), new IntArrayList(states, first, sizes[set]));
        }
        return StateSets.add(model, NumberedModel.numberedSets(sets, ModelRow.firstStates(model)));
    }
}
