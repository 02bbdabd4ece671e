package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.StateFunction;
import dev.rondo.formats.SolutionReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a criterion. */
final class CriterionOptions {
    @Option(
            names = "--discount",
            paramLabel = "B",
            description = "Discount per step, from 0 to below 1; up to 1 with --horizon.")
    @Nullable
    Double discount;

    @Option(names = "--average", description = "Long-run reward per step.")
    boolean average;

    @Option(names = "--total", description = "Total reward; probabilities may sum to less than 1.")
    boolean total;

    @Option(names = "--horizon", paramLabel = "N", description = "The sum over N steps.")
    @Nullable
    Integer horizon;

    @Option(
            names = "--start-phase",
            paramLabel = "PHASE",
            description = "The phase of the first step of a horizon or a simulation.")
    @Nullable
    String startPhase;

    @Option(
            names = "--terminal",
            paramLabel = "FILE",
            description = "With --horizon: the value of each state after the last step.")
    @Nullable
    Path terminal;

    @Option(
            names = "--weights",
            paramLabel = "FILE",
            description = "With --total: a weight per state; found if not given.")
    @Nullable
    Path weights;

    /** Refuses what is wrong whatever the model, before it is read. */
    void check() {
        if ((average ? 1 : 0) + (total ? 1 : 0) + (discount != null || horizon != null ? 1 : 0) > 1) {
            throw new IllegalArgumentException(
                    "give only one of --discount, --average, --total and --horizon; only --horizon may take --discount too");
        }
        if (terminal != null && horizon == null) {
            throw new IllegalArgumentException("--terminal needs --horizon");
        }
        if (weights != null && !total) {
            throw new IllegalArgumentException("--weights needs --total");
        }
        if (horizon == null && discount != null) {
            discounted(discount);
        }
    }

    private static Criterion discounted(double perStep) {
        if (perStep == 1) {
            throw new IllegalArgumentException(
                    "a discount of 1 needs --horizon; without end, use --average for reward per step or --total for the sum");
        }
        return Criterion.discounted(perStep);
    }

    Criterion criterion(Model model) throws IOException {
        if (horizon != null) {
            Criterion finite =
                    Criterion.horizon(horizon, discount == null ? 1 : discount).startPhase(startPhase(model));
            return terminal == null
                    ? finite
                    : finite.terminal(terminalValues(terminal, model, finite.phaseAt(model, horizon)));
        }
        if (average) {
            return Criterion.average();
        }
        if (total) {
            return weights == null ? Criterion.total() : Criterion.total(SolutionReader.values(weights, model));
        }
        return discounted(
                discount != null
                        ? discount
                        : model.discount()
                                .orElseThrow(
                                        () -> new IllegalArgumentException(
                                                "the model stores no discount (in an archive, beta); give --discount B, --average, --total or --horizon N")));
    }

    private static StateFunction terminalValues(Path file, Model model, int lastPhase) throws IOException {
        StateFunction values = SolutionReader.values(file, model);
        IntPredicate hasValues =
                phase -> IntStream.range(0, model.states(phase)).anyMatch(state -> values.of(phase, state) != 0);
        if (!hasValues.test(lastPhase) && IntStream.range(0, model.phases()).anyMatch(hasValues)) {
            throw new IllegalArgumentException(file + ": the last step leads into phase " + model.phaseLabel(lastPhase)
                    + ", but all its values are for other phases");
        }
        return values;
    }

    int startPhase(Model model) {
        return find("phase", startPhase, model.phases(), model::phaseLabel);
    }

    /** Returns the item with a label, or the first if there is no label. */
    static int find(String what, @Nullable String label, int count, IntFunction<String> labels) {
        return label == null
                ? 0
                : IntStream.range(0, count)
                        .filter(item -> labels.apply(item).equals(label))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("there is no " + what + " '" + label + "'; the "
                                + what + "s are " + Text.list(count, labels)));
    }
}
