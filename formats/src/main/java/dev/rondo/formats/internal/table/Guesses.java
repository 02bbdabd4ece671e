package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.source.Source;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** What earlier passes over a model table have shown. Each change is followed by another pass. */
final class Guesses {
    /** How far the question has come whether a column such as {@code time} is the phase or a duration. */
    enum Trial {
        NOT_NEEDED,
        RUNNING,
        OVER
    }

    /** The place of the column that is taken as the phase though it has another name. */
    int phaseAt = TableSheet.ABSENT;

    final BitSet triedAsPhase = new BitSet();
    Trial trial = Trial.NOT_NEEDED;
    boolean percentages;

    /** Second spellings, each with the label that it stands for. */
    final Map<String, String> phases = new HashMap<>();

    final Map<String, String> states = new HashMap<>();
    final Map<String, String> actions = new HashMap<>();

    Source.Again tryPhase(int place) {
        phaseAt = place;
        if (place != TableSheet.ABSENT) {
            triedAsPhase.set(place);
        }
        return new Source.Again();
    }
}
