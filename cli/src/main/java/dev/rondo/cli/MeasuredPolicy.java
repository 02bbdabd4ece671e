package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.report.Report;
import dev.rondo.report.internal.Findings;
import dev.rondo.report.internal.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;

/**
 * The measures that were asked for under one policy, as the summary, JSON and the report give them.
 *
 * @param atStart each one's lower and upper bound from the start
 */
record MeasuredPolicy(Map<String, Solution> bounds, Map<String, double[]> atStart, MeasureOptions.Place start) {
    static MeasuredPolicy of(
            List<String> names, Solver solver, Model model, Policy policy, MeasureOptions.Place start) {
        MeasuredPolicy all = new MeasuredPolicy(new LinkedHashMap<>(), new LinkedHashMap<>(), start);
        for (String name : names) {
            Solution solution = solver.measure(model, policy, name);
            all.bounds.put(name, solution);
            all.atStart.put(name, atStart(solution, start));
        }
        return all;
    }

    /** Returns a solution's lower and upper bound from the start. */
    static double[] atStart(Solution solution, MeasureOptions.Place start) {
        int index = solution.byStep() ? 0 : start.phase();
        return new double[] {solution.lower(index, start.state()), solution.upper(index, start.state())};
    }

    /** Returns the JSON of two bounds. An infinite one is text. */
    static Map<String, Object> facts(double lower, double upper) {
        DoubleFunction<Object> number = given -> Double.isInfinite(given) ? Double.toString(given) : given;
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("value", number.apply(lower / 2 + upper / 2));
        facts.put("lower", number.apply(lower));
        facts.put("upper", number.apply(upper));
        return facts;
    }

    void addTo(Map<String, Object> facts) {
        Map<String, Object> all = new LinkedHashMap<>();
        atStart.forEach((name, pair) -> all.put(name, facts(pair[0], pair[1])));
        if (!all.isEmpty()) {
            facts.put("measures", all);
        }
    }

    List<String> lines() {
        return bounds.values().stream()
                .findFirst()
                .map(any -> lines(
                        any.model(),
                        any.criterion(),
                        any.byStep() ? any.criterion().phaseAt(any.model(), 0) : start.phase()))
                .orElse(List.of());
    }

    List<String> lines(Model model, Criterion criterion, int phase) {
        List<String> lines = new ArrayList<>();
        atStart.forEach(
                (name, pair) -> lines.add("The measure " + name + ", " + Text.summed(model, criterion) + " from "
                        + Text.place(model, phase, start.state()) + ": " + Findings.between(pair[0], pair[1]) + "."));
        return lines;
    }

    Report addTo(Report report) {
        Report page = report.from(start.phase(), start.state());
        for (Map.Entry<String, Solution> measure : bounds.entrySet()) {
            page = page.measure(measure.getKey(), measure.getValue());
        }
        return page;
    }
}
