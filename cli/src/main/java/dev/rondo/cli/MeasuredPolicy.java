package dev.rondo.cli;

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
import java.util.Objects;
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
            int index = solution.byStep() ? 0 : start.phase();
            all.bounds.put(name, solution);
            all.atStart.put(
                    name, new double[] {solution.lower(index, start.state()), solution.upper(index, start.state())});
        }
        return all;
    }

    /** Takes further bounds on a measure into account. */
    void narrow(String name, double lower, double upper) {
        atStart.computeIfPresent(name, (same, known) ->
                new double[] {Math.max(lower, known[0]), Math.min(upper, known[1])});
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
        List<String> lines = new ArrayList<>();
        bounds.forEach((name, solution) -> {
            double[] pair = Objects.requireNonNull(atStart.get(name));
            lines.add("The measure " + name + ", " + Text.summed(solution.model(), solution.criterion()) + " from "
                    + Text.place(solution.model(), start.phase(), start.state()) + ": "
                    + Findings.between(pair[0], pair[1]) + ".");
        });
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
