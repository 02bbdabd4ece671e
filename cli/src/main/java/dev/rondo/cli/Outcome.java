package dev.rondo.cli;

import dev.rondo.Solution;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * A finished run, as the summary and the report show it.
 *
 * @param seconds the time of each stage, by its JSON key
 * @param regret for a given policy, how much it may lose against the best
 */
record Outcome(Solution solution, Map<String, Double> seconds, OptionalDouble regret) {}
