package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Estimate;
import dev.rondo.Model;
import dev.rondo.SamplePath;
import dev.rondo.Simulation;
import dev.rondo.Solver;
import dev.rondo.Time;
import dev.rondo.formats.PathWriter;
import dev.rondo.formats.SolutionWriter;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Estimates what a policy earns by running it. */
final class SimulateCommand extends ModelCommand {
    private static final int PATH_STEPS = 100;

    private static final List<Double> SHARES = List.of(0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99);

    final long seed;
    final int runs;
    final int steps;
    private final @Nullable Path paths;
    private final MeasureOptions measures;
    final @Nullable Path out;

    SimulateCommand(Arguments arguments) {
        super(arguments);

        seed = arguments.get(Flag.SEED, 0L);
        runs = arguments.get(Flag.RUNS, 1000);
        steps = arguments.get(Flag.RUN_STEPS, 10_000);
        paths = arguments.find(Flag.PATHS, Path.class);
        measures = new MeasureOptions(arguments);
        out = arguments.find(Flag.RUN_OUT, Path.class);
    }

    @Override
    int run() throws IOException {
        for (Path file : new Path[] {out, paths}) {
            if (file != null) {
                requireNotInput(file);
                SolutionWriter.check(file);
            }
        }
        if (out != null && paths != null && areOneOutput(out, paths)) {
            throw new IllegalArgumentException(out + ": --out and --paths need a file each");
        }
        Model model = readModel();
        Criterion criterion = goal.criterion(model, files);
        measures.requireIn(model);
        MeasureOptions.Place start = measures.start(model, goal, !goal.goals.isEmpty());
        GivenPolicyFile given = GivenPolicyFile.read(this, model, criterion);
        Simulation simulation = Simulation.of(given.model(), given.policy(), start.phase(), start.state())
                .steps(steps);
        simulation = arguments.isOn(Flag.PARALLEL) ? simulation.parallel() : simulation;
        terminal.stage("simulating");
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("criterion", criterion.kind());
        facts.putAll(sizes(model, model.period()));
        facts.put("phase", model.phaseLabel(start.phase()));
        facts.put("state", model.stateLabel(start.phase(), start.state()));
        facts.put("seed", seed);
        facts.put("runs", runs);
        List<String> lines = new ArrayList<>(List.of("Simulated " + name + " (" + Text.goal(model, criterion)
                + ") from " + Text.place(model, start.phase(), start.state()) + ": " + Text.counted(runs, "run")
                + ", seed " + seed + "."));
        if (paths == null) {
            Estimate estimate = estimate(simulation, criterion, facts, lines);
            if (model.time() == Time.STEPS) {
                addQuantiles("the runs", estimate::quantile, facts, lines);
            }
        } else {
            writePaths(paths, simulation, criterion, facts, lines);
        }
        lines.add(
                "A step earns the expected reward of its choice and of the nodes it passes, so single outcomes may spread further.");
        if (out != null) {
            double[][] shares = simulation.longRunDistribution();
            SolutionWriter.of(model)
                    .column("probability", (c, index) -> shares[c][index])
                    .write(out);
        }
        MeasuredPolicy measured =
                MeasuredPolicy.of(measures.names, Solver.of(criterion), given.model(), given.policy(), start);
        measured.addTo(facts);
        lines.addAll(measured.lines());
        print(facts, () -> lines);
        return DONE;
    }

    private Estimate estimate(
            Simulation simulation, Criterion criterion, Map<String, Object> facts, List<String> lines) {
        Estimate estimate = simulation.estimate(criterion, runs, seed);
        estimate.warning().ifPresent(warning -> terminal.note("warning: " + warning));
        facts.put("mean", estimate.mean());
        facts.put("standard_error", estimate.standardError());
        facts.put("confidence", 0.99);
        facts.put("lower", estimate.lower());
        facts.put("upper", estimate.upper());
        estimate.warning().ifPresent(warning -> facts.put("warning", warning));
        double width = estimate.standardError() / 10;
        lines.add("Mean " + Text.within(estimate.mean(), width) + "; 99% confidence interval "
                + Text.within(estimate.lower(), width) + " to " + Text.within(estimate.upper(), width) + ".");
        return estimate;
    }

    /** Paths are cut off after some steps, so their totals estimate nothing else. */
    private void writePaths(
            Path file, Simulation simulation, Criterion criterion, Map<String, Object> facts, List<String> lines)
            throws IOException {
        int length = arguments.get(Flag.RUN_STEPS, criterion.steps() > 0 ? criterion.steps() : PATH_STEPS);
        List<SamplePath> all = simulation.paths(criterion, runs, length, seed);
        terminal.stage("writing");
        PathWriter.write(all, file);
        facts.put("steps", length);
        lines.add("Wrote " + file + ", with "
                + Text.counted(all.stream().mapToLong(SamplePath::steps).sum(), "step") + ".");
        addQuantiles(
                "the runs' " + (criterion.discount() < 1 ? "discounted " : "") + "totals over up to "
                        + Text.counted(length, "step"),
                share -> SamplePath.quantile(all, share),
                facts,
                lines);
    }

    private static void addQuantiles(
            String what, DoubleUnaryOperator quantile, Map<String, Object> facts, List<String> lines) {
        Map<Double, Double> quantiles = new TreeMap<>();
        SHARES.forEach(share -> quantiles.put(share, quantile.applyAsDouble(share)));
        facts.put("quantiles", quantiles);
        lines.add(quantiles.entrySet().stream()
                .map(entry -> Math.round(100 * entry.getKey()) + "% "
                        + Text.rounded(entry.getValue(), 5, RoundingMode.HALF_EVEN))
                .collect(Collectors.joining(", ", "Quantiles of " + what + ": ", ".")));
    }
}
