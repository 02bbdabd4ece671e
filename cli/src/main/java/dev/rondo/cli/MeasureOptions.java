package dev.rondo.cli;

import dev.rondo.Limit;
import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The flags that ask for measures or limit one, and say from which state. */
final class MeasureOptions {
    /** The measures asked for, the limited one among them. */
    final List<String> names;

    private final Arguments arguments;
    private final @Nullable String limit;

    /** A state, and its phase. */
    record Place(int phase, int state) {}

    MeasureOptions(Arguments arguments) {
        this.arguments = arguments;
        if (arguments.has(Flag.AT_MOST) && arguments.has(Flag.AT_LEAST)) {
            throw new IllegalArgumentException("give only one of --at-most and --at-least; one limit can be kept");
        }
        limit = arguments.has(limitFlag()) ? arguments.get(limitFlag(), new String[0])[0] : null;
        if (limit != null && !limit.matches("(?s).+=\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*")) {
            throw new IllegalArgumentException(
                    limitFlag() + " takes NAME=X, as in stock_out=0.05, not '" + limit + "'");
        }
        names = Stream.concat(
                        Stream.of(arguments.get(Flag.MEASURE, new String[0])),
                        limit == null ? Stream.empty() : Stream.of(limitedName()))
                .distinct()
                .toList();
    }

    private Flag limitFlag() {
        return arguments.has(Flag.AT_MOST) ? Flag.AT_MOST : Flag.AT_LEAST;
    }

    String limitedName() {
        return Objects.requireNonNull(limit)
                .substring(0, limit.lastIndexOf('='))
                .strip();
    }

    Limit limit(Place start) {
        String text = Objects.requireNonNull(limit);
        double amount = Double.parseDouble(text.substring(text.lastIndexOf('=') + 1));
        return (limitFlag() == Flag.AT_MOST
                        ? Limit.atMost(limitedName(), amount)
                        : Limit.atLeast(limitedName(), amount))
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
