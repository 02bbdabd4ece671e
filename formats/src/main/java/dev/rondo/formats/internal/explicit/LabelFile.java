package dev.rondo.formats.internal.explicit;

import dev.rondo.Model;
import dev.rondo.StateSets;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.numbered.Words;
import dev.rondo.formats.internal.rows.ModelRow;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Named sets of numbered states, in PRISM's form or in Storm's. */
public final class LabelFile {
    private static final Pattern DECLARED = Pattern.compile("(\\d{1,9})=\"([^\"]*)\"");

    private LabelFile() {}

    /** Returns a model with the sets of a file. A number means the states with that label or, where no label is a number, the one at that place. */
    public static Model addTo(Model model, Path file, ReadOptions options) throws BadFile {
        int[] firstStates = ModelRow.firstStates(model);
        Map<Integer, IntArrayList> places = new HashMap<>();
        for (int phase = 0; phase < model.phases(); phase++) {

            for (int state = 0; state < model.states(phase); state++) {
                long number = LabelOrder.integer(model.stateLabel(phase, state));
                if (number != LabelOrder.NO_INTEGER) {
                    places.computeIfAbsent((int) number, unseen -> new IntArrayList(1))
                            .add(firstStates[phase] + state);
                }
            }
        }
        Map<String, IntArrayList> sets =
                read(file, options, places.isEmpty() ? firstStates[model.phases()] : Limits.COUNT);
        for (Map.Entry<String, IntArrayList> set :
                places.isEmpty() ? Set.<Map.Entry<String, IntArrayList>>of() : sets.entrySet()) {
            IntArrayList members = new IntArrayList();
            for (int number : set.getValue().toIntArray()) {
                IntArrayList found = places.get(number);
                if (found == null) {
                    throw new BadFile(
                            file,
                            "the label " + BadFile.quote(set.getKey()) + " is on state " + number
                                    + ", which the model does not have");
                }
                members.addAll(found);
            }
            set.setValue(members);
        }
        return StateSets.add(model, NumberedModel.numberedSets(sets, firstStates));
    }

    static Map<String, IntArrayList> read(Path file, ReadOptions options, int states) throws BadFile {
        return Source.read(file, options, source -> {
            try (Words words = new Words(source, '#')) {
                if (source.head().stripLeading().startsWith("#DECLARATION")) {
                    return readStorms(words, states);
                }
                Section.LABELS.seek(words);
                return readPrisms(words, states);
            }
        });
    }

    /** Reads from the line that declares the labels to the end of the file, or to its next section. */
    static Map<String, IntArrayList> readPrisms(Words words, int states) throws IOException {
        Map<String, IntArrayList> sets = new LinkedHashMap<>();
        Int2ObjectOpenHashMap<IntArrayList> byNumber = new Int2ObjectOpenHashMap<>();
        DECLARED.matcher(words.rest(0))
                .results()
                .forEach(label -> byNumber.put(
                        Integer.parseInt(label.group(1)),
                        sets.computeIfAbsent(label.group(2), unseen -> new IntArrayList())));
        if (sets.isEmpty()) {
            throw words.error("labels start with a line such as 0=\"init\" 1=\"goal\", or with #DECLARATION");
        }
        while (Section.continues(words)) {
            int state = words.state(0, "state", states);
            if (words.first(1) != ':') {
                throw words.error("a colon must follow the state");
            }
            for (int place = 2; place < words.count(); place++) {
                IntArrayList set = byNumber.get(words.index(place, "label"));
                if (set == null) {
                    throw words.error("the label " + words.word(place) + " is not declared");
                }
                set.add(state);
            }
        }
        return sets;
    }

    private static Map<String, IntArrayList> readStorms(Words words, int states) throws IOException {
        Map<String, IntArrayList> sets = new LinkedHashMap<>();
        boolean declaring = true;
        while (words.next()) {
            declaring &= !words.comments().contains("END");
            int state = declaring ? 0 : words.state(0, "state", states);
            for (int place = declaring ? 0 : 1; place < words.count(); place++) {
                IntArrayList set = declaring
                        ? sets.computeIfAbsent(words.word(place), unseen -> new IntArrayList())
                        : sets.get(words.word(place));
                if (set == null) {
                    throw words.error("the label " + BadFile.quote(words.word(place)) + " is not declared");
                }
                if (!declaring) {
                    set.add(state);
                }
            }
        }
        if (declaring && !words.comments().contains("END")) {
            throw words.error("the declaration has no #END");
        }
        return sets;
    }

    /** Returns the .lab file beside a .tra, packed or not. */
    static Optional<Path> beside(Path transitions) {
        String stem = String.valueOf(transitions.getFileName()).replaceFirst("\\.tra(\\.(gz|xz|bz2))?$", "");
        return stem.equals(String.valueOf(transitions.getFileName()))
                ? Optional.empty()
                : Stream.of("", ".gz", ".xz", ".bz2")
                        .map(packed -> transitions.resolveSibling(stem + ".lab" + packed))
                        .filter(Files::isRegularFile)
                        .findFirst();
    }
}
