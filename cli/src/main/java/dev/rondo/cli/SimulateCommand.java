package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Estimate;
import dev.rondo.Model;
import dev.rondo.Simulation;
import dev.rondo.formats.SolutionReader;
import dev.rondo.formats.SolutionWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Estimates what a policy earns by running it. */
@Command(description = "Run a policy at random, and estimate what it earns.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class SimulateCommand extends ModelCommand {
    @Option(
            names = "--policy",
            paramLabel = "FILE",
            required = true,
            description = "A row per state: phase, state, action.")
    Path policy;

    @Option(names = "--seed", paramLabel = "N", description = "Default 0.")
    long seed;

    @Option(names = "--runs", paramLabel = "N", description = "Independent runs; default 1000.")
    int runs = 1000;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "With --average: the steps that a run averages; default 10000.")
    int steps = 10_000;

    @Option(names = "--start-state", paramLabel = "STATE", description = "Default: the first.")
    @Nullable
    String startState;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write each phase's long-run distribution, as .csv or .npz.")
    @Nullable
    Path out;

    @Override
    int run() throws IOException {
        if (out != null) {
            requireNotInput(out, policy);
            SolutionWriter.check(out);
        }
        Model model = readModel();
        Criterion criterion = goal.criterion(model);
        int phase = goal.startPhase(model);
        int state = CriterionOptions.find(
                "state", startState, model.states(phase), index -> model.stateLabel(phase, index));
        Simulation simulation = Simulation.of(model, SolutionReader.policy(policy, model, criterion), phase, state)
                .steps(steps);
        Estimate estimate = simulation.estimate(criterion, runs, seed);
        if (out != null) {
            double[][] shares = simulation.longRunDistribution();
            SolutionWriter.of(model)
                    .column("probability", (c, index) -> shares[c][index])
                    .write(out);
        }
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("criterion", criterion.kind());
        facts.putAll(sizes(model, model.period()));
        facts.put("phase", model.phaseLabel(phase));
        facts.put("state", model.stateLabel(phase, state));
        facts.put("seed", seed);
        facts.put("runs", runs);
        facts.put("mean", estimate.mean());
        facts.put("standard_error", estimate.standardError());
        facts.put("confidence", 0.99);
        facts.put("lower", estimate.lower());
        facts.put("upper", estimate.upper());
        double width = estimate.standardError() / 10;
        print(
                facts,
                () -> List.of(
                        "Simulated " + name + " (" + Text.goal(model, criterion) + ") from "
                                + (model.phases() > 1 ? "phase " + model.phaseLabel(phase) + ", " : "") + "state "
                                + model.stateLabel(phase, state) + ": " + Text.count(runs) + " runs, seed " + seed
                                + ".",
                        "Mean " + Text.within(estimate.mean(), width) + "; 99% confidence interval "
                                + Text.within(estimate.lower(), width) + " to " + Text.within(estimate.upper(), width)
                                + "."));
        return DONE;
    }
}
