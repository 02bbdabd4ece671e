package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.StateSet;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The flags that choose a criterion. */
final class CriterionOptions {
    final @Nullable Double discount;
    final boolean average;
    final boolean total;
    final @Nullable Integer horizon;
    final @Nullable String startPhase;
    final @Nullable Path terminal;
    final @Nullable Path weights;
    final boolean reach;
    final List<String> goals;
    final WeighingOptions weighing;
    private final List<String> avoided;
    private final boolean allowsInfinite;
    private final boolean least;

    /** Whether a goal may stand beside any criterion, or none, to ask when it is reached. */
    private final boolean watchesGoal;

    CriterionOptions(Arguments arguments) {
        discount = arguments.find(Flag.DISCOUNT, Double.class);
        average = arguments.isOn(Flag.AVERAGE);
        total = arguments.isOn(Flag.TOTAL);
        horizon = arguments.find(Flag.HORIZON, Integer.class);
        startPhase = arguments.find(Flag.START_PHASE, String.class);
        terminal = arguments.find(Flag.TERMINAL, Path.class);
        weights = arguments.find(Flag.WEIGHTS, Path.class);
        reach = arguments.isOn(Flag.REACH);
        goals = List.of(arguments.get(Flag.GOAL, new String[0]));
        avoided = List.of(arguments.get(Flag.AVOID, new String[0]));
        allowsInfinite = arguments.isOn(Flag.ALLOW_INFINITE);
        least = arguments.isOn(Flag.MINIMIZE);
        weighing = new WeighingOptions(arguments);
        watchesGoal = arguments.verb() == Verb.DISTRIBUTION;
    }

    /** Returns whether some flag names a criterion. */
    boolean isGiven() {
        return discount != null || average || total || horizon != null || reach;
    }

    /** Refuses what is wrong whatever the model, before it is read. */
    void check() {
        if ((average ? 1 : 0) + (total ? 1 : 0) + (discount != null || horizon != null ? 1 : 0) > 1) {
            throw new IllegalArgumentException(
                    "give only one of --discount, --average, --total and --horizon; only --horizon may take --discount too");
        }
        checkGoals();
        weighing.check();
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

    private void checkGoals() {
        require(
                !reach || !(average || total || discount != null || terminal != null),
                "--reach goes with none of --discount, --average, --total and --terminal");
        require(!reach || !goals.isEmpty(), "--reach needs --goal");
        require(goals.isEmpty() || reach || total || watchesGoal, "--goal needs --reach or --total");
        require(avoided.isEmpty() || !goals.isEmpty(), "--avoid needs --goal");

        require(
                weights == null || (goals.isEmpty() && !allowsInfinite),
                "--weights goes with neither --goal nor --allow-infinite");
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException(complaint);
        }
    }

    /** Returns the goal as it was named, or nothing. */
    String describeGoal() {
        return String.join(" or ", goals)
                + (avoided.isEmpty() ? "" : ", without entering " + String.join(" or ", avoided));
    }

    Criterion withGoal(Model model) {
        StateSet goal = NamedStates.of(model, goals);
        Criterion criterion =
                total ? Criterion.totalUntil(goal) : least ? Criterion.leastReach(goal) : Criterion.reach(goal);
        criterion = avoided.isEmpty() ? criterion : criterion.avoiding(NamedStates.of(model, avoided));
        return horizon == null ? criterion : criterion.within(horizon).startPhase(startPhase(model));
    }

    private static Criterion discounted(double perStep) {
        if (perStep == 1) {
            throw new IllegalArgumentException(
                    "a discount of 1 needs --horizon; without end, use --average for reward per step or --total for the sum");
        }
        return Criterion.discounted(perStep);
    }

    Criterion criterion(Model model, ReadFlags files) throws IOException {
        return weighing.applyTo(plain(model, files), model);
    }

    private Criterion plain(Model model, ReadFlags files) throws IOException {
        if (!goals.isEmpty() && (reach || total)) {
            return withGoal(model);
        }
        if (horizon != null) {
            Criterion finite =
                    Criterion.horizon(horizon, discount == null ? 1 : discount).startPhase(startPhase(model));
            finite = allowsInfinite ? finite.allowInfinite() : finite;
            return terminal == null
                    ? finite
                    : finite.terminal(files.states(terminal).terminalValues(model, finite));
        }
        if (average) {
            return Criterion.average();
        }
        if (total) {
            return weights != null
                    ? Criterion.total(files.states(weights).weights(model))
                    : allowsInfinite ? Criterion.total().allowInfinite() : Criterion.total();
        }
        return discounted(
                discount != null
                        ? discount
                        : model.discount()
                                .orElseThrow(
                                        () -> new IllegalArgumentException(
                                                "the model stores no discount (in an archive, beta); give --discount B, --average, --total or --horizon N")));
    }

    int startPhase(Model model) {
        return find("phase", startPhase, model.phases(), model::phaseLabel);
    }

    /** Returns the item with a label, or the first if there is no label. */
    static int find(String what, @Nullable String label, int count, IntFunction<String> labels) {
        if (label == null) {
            return 0;
        }
        int[] found = IntStream.range(0, count)
                .filter(item -> labels.apply(item).equals(label))
                .toArray();
        if (found.length != 1) {
            throw new IllegalArgumentException(
                    found.length > 1
                            ? found.length + " " + what + "s are called '" + label + "'; give each a label of its own"
                            : "there is no " + what + " '" + label + "'; the " + what + "s are "
                                    + Text.list(count, labels));
        }
        return found[0];
    }
}
