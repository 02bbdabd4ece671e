package dev.rondo.report.internal;

import dev.rondo.Solution;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a page is to show. It is changed only on a copy, before the report that holds it exists. */
public final class Contents {
    public final Solution solution;
    public final Map<String, Solution> measures = new LinkedHashMap<>();
    public Findings.@Nullable Start start;
    public String title = "Solution";
    public String remark = "";
    public String goal = "";
    public OptionalDouble regret = OptionalDouble.empty();

    /** Pairs of a cycle and the logarithm of its gap. */
    public List<double[]> gaps = List.of();

    public Contents(Solution solution) {
        this.solution = solution;
    }

    public Contents copy() {
        Contents copy = new Contents(solution);
        copy.measures.putAll(measures);
        copy.start = start;
        copy.title = title;
        copy.remark = remark;
        copy.goal = goal;
        copy.regret = regret;
        copy.gaps = gaps;
        return copy;
    }
}
