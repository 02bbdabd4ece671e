package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Estimate;
import dev.rondo.Model;
import dev.rondo.Simulation;
import dev.rondo.StateSet;
import dev.rondo.StateSets;
import dev.rondo.formats.SolutionWriter;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates what a policy earns by running it. */
final class SimulateCommand extends ModelCommand {
    final Path policy;
    final long seed;
    final int runs;
    final int steps;
    final @Nullable String startState;
    final @Nullable Path out;

    SimulateCommand(Arguments arguments) {
        super(arguments);
        policy = arguments.get(Flag.POLICY, Path.of(""));
        seed = arguments.get(Flag.SEED, 0L);
        runs = arguments.get(Flag.RUNS, 1000);
        steps = arguments.get(Flag.RUN_STEPS, 10_000);
        startState = arguments.find(Flag.START_STATE, String.class);
        out = arguments.find(Flag.RUN_OUT, Path.class);
    }

    @Override
    int run() throws IOException {
        if (out != null) {
            requireNotInput(out);
            SolutionWriter.check(out);
        }
        Model model = readModel();
        Criterion criterion = goal.criterion(model, files);
        int phase = goal.startPhase(model);
        StateSet initial = goal.goals.isEmpty() || startState != null
                ? null
                : StateSets.of(model).get("init");
        int state = initial != null
                ? IntStream.range(0, model.states(phase))
                        .filter(index -> initial.contains(phase, index))
                        .findFirst()
                        .orElse(0)
                : CriterionOptions.find(
                        "state", startState, model.states(phase), index -> model.stateLabel(phase, index));
        GivenPolicyFile given = GivenPolicyFile.read(files.states(policy), model, criterion);
        Simulation simulation =
                Simulation.of(given.model(), given.policy(), phase, state).steps(steps);
        simulation = arguments.isOn(Flag.PARALLEL) ? simulation.parallel() : simulation;
        terminal.stage("simulating");
        Estimate estimate = simulation.estimate(criterion, runs, seed);
        estimate.warning().ifPresent(warning -> terminal.note("warning: " + warning));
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
        estimate.warning().ifPresent(warning -> facts.put("warning", warning));
        double width = estimate.standardError() / 10;
        print(
                facts,
                () -> List.of(
                        "Simulated " + name + " (" + Text.goal(model, criterion) + ") from "
                                + Text.place(model, phase, state) + ": " + Text.count(runs) + " runs, seed " + seed
                                + ".",
                        "Mean " + Text.within(estimate.mean(), width) + "; 99% confidence interval "
                                + Text.within(estimate.lower(), width) + " to " + Text.within(estimate.upper(), width)
                                + "."));
        return DONE;
    }
}
