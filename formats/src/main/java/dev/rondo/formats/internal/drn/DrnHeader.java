package dev.rondo.formats.internal.drn;

import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.numbered.Words;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The keys of a DRN file, up to {@code @model}. */
final class DrnHeader {
    final List<String> rewardNames = new ArrayList<>();
    final Map<String, Double> placeholders = new HashMap<>();
    int states = -1;
    int choices = -1;
    boolean isChain;
    boolean hasRates;
    private final Source source;

    DrnHeader(Words words) throws IOException {
        source = words.source;
        String key = "";
        boolean typed = false;
        while (words.next() && !words.word(0).equals("@model")) {
            if (words.first(0) != '@') {
                readValue(words, key);
                continue;
            }
            key = words.word(0);
            String value = words.rest(2);
            switch (key) {
                case "@type" -> {
                    NumberedModel.requireSupported(words.source, value);
                    if (!List.of("MDP", "DTMC", "CTMC").contains(value)) {
                        throw words.error("the type " + BadFile.quote(value) + " is none of MDP, DTMC and CTMC");
                    }
                    typed = true;
                    isChain = !value.equals("MDP");
                    hasRates = value.equals("CTMC");
                }
                case "@value_type" -> NumberedModel.requireSupported(words.source, value);
                case "@parameters", "@placeholders", "@reward_models", "@nr_states", "@nr_choices" -> {}
                default -> throw words.error("DRN has no key " + BadFile.quote(key));
            }
        }
        if (words.ended() || !typed || states < 0) {
            throw words.error("the header needs @type, @nr_states and then @model; the file may be truncated");
        }
    }

    /** Returns the names of this many reward structures. One without a name shows only in the spaces around the others. */
    List<String> rewardNames(int count) throws IOException {
        if (rewardNames.isEmpty() || rewardNames.size() >= count) {
            return rewardNames;
        }
        Matcher line = Pattern.compile("@reward_models\\h*\\R(.*)").matcher(source.head());
        List<String> spaced = line.find() ? List.of(line.group(1).split("[ \t]", -1)) : List.of();
        if (spaced.size() < count || !spaced.subList(0, count).containsAll(rewardNames)) {
            throw source.error("it has " + count + " reward structures, and the header does not show which of them "
                    + BadFile.list(rewardNames) + " name");
        }
        return spaced.subList(0, count);
    }

    private void readValue(Words words, String key) throws BadFile {
        switch (key) {
            case "@parameters" -> NumberedModel.requireSupported(words.source, "parametric");
            case "@placeholders" -> placeholders.put(words.word(0), words.number(words.rest(2), "placeholder"));
            case "@reward_models" ->
                IntStream.range(0, words.count()).mapToObj(words::word).forEach(rewardNames::add);
            case "@nr_states" -> states = words.index(0, "number of states");
            case "@nr_choices" -> choices = words.index(0, "number of choices");
            default -> throw words.error(BadFile.quote(words.word(0)) + " belongs to no key of the header");
        }
    }
}
