package dev.rondo.formats.internal.explicit;

import dev.rondo.formats.internal.numbered.Words;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the comments above a line say that it begins, in a file of PRISM's. */
enum Section {
    NONE,
    STATES,
    LABELS,
    STATE_REWARDS,
    TRANSITION_REWARDS;

    private static final Pattern NAME = Pattern.compile("Reward structure:?\\h+\"?([^\"]*)\"?");

    static Section at(Words words) {
        Section found = NONE;
        for (int i = 0; i < words.comments().size(); i++) {
            found = switch (words.comments().get(i)) {
                case "States" -> STATES;
                case "Labels" -> LABELS;
                case "State rewards" -> STATE_REWARDS;
                case "Transition rewards" -> TRANSITION_REWARDS;
                default -> found;
            };
        }
        return found;
    }

    /** Moves to the next line, and returns whether that is of the same section. */
    static boolean continues(Words words) throws IOException {
        return words.next() && at(words) == NONE;
    }

    /** Moves to the first line of a file or, if it is a combined one, of this section. */
    void seek(Words words) throws IOException {
        boolean combined = ExplicitTransitions.recognises(words.source.head());
        do {
            if (!words.next()) {
                throw words.source.error("the file has no " + name().toLowerCase(Locale.ROOT));
            }
        } while (combined && at(words) != this);
    }

    /** Returns the name of the reward structure that begins here, or nothing. */
    static String rewardName(Words words) {
        return words.comments().stream()
                .map(NAME::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1))
                .findFirst()
                .orElse("");
    }
}
