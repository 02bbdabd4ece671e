package dev.rondo.cli;

import dev.rondo.Limit;
import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The flags that ask for measures or limit one, and say from which state. */
final class MeasureOptions {
    /** The measures asked for, the limited and the traded ones among them. */
    final List<String> names;

    /** The limits: those of {@code --at-most} in their order, and then those of {@code --at-least}. */
    final List<Stated> limits;

    private final Arguments arguments;

    /** A state, and its phase. */
    record Place(int phase, int state) {}

    /** One limit as it was typed. */
    record Stated(String name, boolean isMost, double amount) {
        static Stated of(Flag flag, String text) {
            String amount = "=\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*";
            // A name may hold an equals sign, but a comparison or a list is a slip.
            if (!text.matches("(?s).+" + amount)
                    || text.matches("(?s).*([<>=]\\s*" + amount + "|" + amount + "[,;].*)")) {
                throw new IllegalArgumentException(flag + " takes NAME=X, as in stock_out=0.05, not '" + text + "'");
            }
            int sign = text.lastIndexOf('=');
            return new Stated(
                    text.substring(0, sign).strip(),
                    flag == Flag.AT_MOST,
                    Double.parseDouble(text.substring(sign + 1)));
        }

        Limit limit() {
            return isMost ? Limit.atMost(name, amount) : Limit.atLeast(name, amount);
        }
    }

    MeasureOptions(Arguments arguments) {
        this.arguments = arguments;
        List<Stated> stated = new ArrayList<>();
        Set<String> all = new LinkedHashSet<>(List.of(arguments.get(Flag.MEASURE, new String[0])));
        for (Flag flag : List.of(Flag.AT_MOST, Flag.AT_LEAST)) {
            for (String text : arguments.get(flag, new String[0])) {
                Stated one = Stated.of(flag, text);
                stated.add(one);
                all.add(one.name);
            }
        }
        if (arguments.has(Flag.TRADE_OFF)) {
            all.add(arguments.get(Flag.TRADE_OFF, ""));
        }
        limits = List.copyOf(stated);
        names = List.copyOf(all);
    }

    Limit limit(Place start) {
        return limits.stream()
                .map(Stated::limit)
                .reduce(Limit::and)
                .orElseThrow()
                .from(start.phase, start.state);
    }

    /** Refuses a name that the model lacks, before any long work. */
    void requireIn(Model model) {
        List<String> known = Measures.of(model);
        for (String name : names) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("there is no measure '" + name + "'; "
                        + (known.isEmpty() ? "this model has none" : "the measures are " + String.join(", ", known)));
            }
        }
    }

    /** Returns the state that was named, else the initial one if that may serve, else the first. */
    Place start(Model model, CriterionOptions goal, boolean prefersInitial) {
        String label = arguments.find(Flag.START_STATE, String.class);
        StateSet initial = label == null && prefersInitial ? StateSets.of(model).get("init") : null;
        int phase = goal.startPhase(model);
        return new Place(
                phase,
                initial != null
                        ? IntStream.range(0, model.states(phase))
                                .filter(state -> initial.contains(phase, state))
                                .findFirst()
                                .orElse(0)
                        : CriterionOptions.find(
                                "state", label, model.states(phase), state -> model.stateLabel(phase, state)));
    }
}
