package dev.rondo.report.internal;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solution;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.Status;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What a solution says, in the words that the summary and the page share. */
public final class Findings {
    private Findings() {}

    /** A state with its row of the solution. */
    public record Start(int index, int phase, int state, int count) {}

    /** Returns the first state of the set {@code init}, if there is one that the solution's first rows cover. */
    public static Optional<Start> initial(Solution solution) {
        List<Start> all = initialStates(solution);
        return all.stream()
                .findFirst()
                .map(first -> new Start(first.index, first.phase, first.state, (int)
                        all.stream().filter(start -> start.index == first.index).count()));
    }

    /** Returns the states of the set {@code init} with the least and the greatest value, if it has several. */
    public static List<Start> initialExtremes(Solution solution) {
        List<Start> all = initialStates(solution);
        Comparator<Start> byValue = Comparator.comparingDouble(start -> solution.value(start.index, start.state) + 0.0);
        return all.size() < 2 ? List.of() : List.of(Collections.min(all, byValue), Collections.max(all, byValue));
    }

    private static List<Start> initialStates(Solution solution) {
        Model model = solution.model();
        StateSet set = StateSets.of(model).get("init");
        List<Start> all = new ArrayList<>();
        for (int index = 0; set != null && index < (solution.byStep() ? 1 : model.phases()); index++) {
            int phase = solution.criterion().phaseAt(model, index);
            for (int state = 0, states = model.states(phase); state < states; state++) {
                if (set.contains(phase, state)) {
                    all.add(new Start(index, phase, state, 1));
                }
            }
        }
        return all;
    }

    /** Says what the value is from a state, with bounds that are rounded outwards. */
    public static String from(Solution solution, Start start) {
        double lower = solution.lower(start.index, start.state);
        double upper = solution.upper(start.index, start.state);
        double value = solution.value(start.index, start.state);
        int digits = lower == upper
                ? 12
                : Math.max(3, (int) Math.min(12, 1 + Math.ceil(Math.log10(Math.abs(value) / (upper - lower)))));
        return Text.place(solution.model(), start.phase, start.state) + ": "
                + Text.rounded(value, digits, RoundingMode.HALF_EVEN)
                + (lower == upper && Double.isInfinite(value)
                        ? ""
                        : ", between " + Text.rounded(lower, digits, RoundingMode.FLOOR) + " and "
                                + Text.rounded(upper, digits, RoundingMode.CEILING))
                + ".";
    }

    public static String verdict(Solution solution, boolean ofPolicy) {
        boolean least = solution.criterion().kind() == Criterion.Kind.REACH
                ? solution.criterion().toString().startsWith("least")
                : solution.model().minimizes();
        String what = ofPolicy ? "The policy's " : least ? "Least " : "Greatest ";
        String ending =
                switch (solution.status()) {
                    case CONVERGED -> "converged";
                    case MAX_CYCLES, MAX_STATES -> "stopped at the limit on cycles";
                    case TIME_LIMIT -> "stopped at the time limit";
                    case INTERRUPTED -> "interrupted";
                    case PRECISION -> "stopped at the finest precision that rounding and any --delta allow";
                    case STALLED -> "stopped because the gap no longer closed";
                };
        return what + Text.goal(solution.model(), solution.criterion()) + ": " + ending + ", gap "
                + Text.brief(solution.gap()) + (solution.status() == Status.CONVERGED ? "." : "; the bounds hold.");
    }

    public static String regret(double regret) {
        return "From its worst state it is at most " + Text.rounded(regret, 7, RoundingMode.UP) + " from the best.";
    }

    /** Returns a header and some rows. Bounds are rounded outwards, so they hold as printed. */
    public static List<List<String>> firstRows(Solution solution, int count) {
        Model model = solution.model();
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("step", "phase", "state", "action", "value", "lower", "upper"));
        for (int index = 0; index < solution.phases() && rows.size() <= count; index++) {
            int phase = solution.criterion().phaseAt(model, index);
            for (int state = 0; state < solution.states(index) && rows.size() <= count; state++) {
                double lower = solution.lower(index, state);
                double upper = solution.upper(index, state);
                // A value below the widest gap may still have digits of its own.
                boolean small = (lower > 0 || upper < 0) && Math.abs(lower) <= solution.gap();
                double gap = small && upper - lower < Math.abs(lower) ? upper - lower : solution.gap();
                rows.add(List.of(
                        Integer.toString(index),
                        model.phaseLabel(phase),
                        model.stateLabel(phase, state),
                        model.actionLabel(solution.action(index, state)),
                        Text.within(solution.value(index, state), gap),
                        Text.within(lower, gap, RoundingMode.FLOOR),
                        Text.within(upper, gap, RoundingMode.CEILING)));
            }
        }
        int first = solution.byStep() ? 0 : model.phases() > 1 ? 1 : 2;
        return rows.stream().map(row -> row.subList(first, row.size())).toList();
    }
}
