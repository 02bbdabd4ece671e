package dev.rondo.cli;

import java.util.function.DoubleFunction;
import dev.rondo.report.internal.Findings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.report.Report;
import dev.rondo.Solution;
import dev.rondo.Solver;
import dev.rondo.report.internal.Text;
/** The measures that were asked for under one policy, as the summary, JSON and the report give them. */
record MeasuredPolicy(Map<String, Solution> bounds, MeasureOptions.Place start) {
    static MeasuredPolicy of(List<String> names, Solver solver, Model model, Policy policy, MeasureOptions.Place start) {
        Map<String, Solution> bounds = new LinkedHashMap<>();
        names.forEach(name -> bounds.put(name, solver.measure(model, policy, name)));
        return new MeasuredPolicy(bounds, start);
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

    private Findings.Start startOf(Solution solution) {
        return Findings.start(solution, start.phase(), start.state());
    }

    void addTo(Map<String, Object> facts) {
        Map<String, Object> all = new LinkedHashMap<>();
        bounds.forEach((name, solution) -> all.put(name, facts(solution.lower(startOf(solution).index(), start.state()), solution.upper(startOf(solution).index(), start.state()))));
        if (!all.isEmpty()) {
            facts.put("measures", all);
        }
    }

    List<String> lines() {
        return bounds.entrySet().stream().map(measure -> "The measure " + measure.getKey() + ", " + Text.summed(measure.getValue().criterion()) + " from " + Findings.from(measure.getValue(), startOf(measure.getValue()))).toList();
    }

    Report addTo(Report report) {
        Report page = report.from(start.phase(), start.state());
        for (Map.Entry<String, Solution> measure : bounds.entrySet()) {
            page = page.measure(measure.getKey(), measure.getValue());
        }
        return page;
    }
}
