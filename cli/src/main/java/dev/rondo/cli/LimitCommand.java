package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Limit;
import dev.rondo.LimitedSolution;
import dev.rondo.Model;
import dev.rondo.Solver;
import dev.rondo.Status;
import dev.rondo.formats.SolutionWriter;
import dev.rondo.report.internal.Findings;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Solves within a limit on a measure. */
final class LimitCommand extends SolveCommand {
    private final @Nullable Path sureOut;

    LimitCommand(Arguments arguments) {
        super(arguments);
        sureOut = arguments.find(Flag.SURE_OUT, Path.class);
    }

    /** Returns the command that the flags of a solve ask for. */
    static SolveCommand orPlain(Arguments arguments) {
        return arguments.has(Flag.AT_MOST) || arguments.has(Flag.AT_LEAST)
                ? new LimitCommand(arguments)
                : new SolveCommand(arguments);
    }

    @Override
    void checkOutputs() throws IOException {
        for (Flag flag : List.of(
                Flag.HORIZON,
                Flag.REACH,
                Flag.ACTION_VALUES,
                Flag.BIAS,
                Flag.EPSILON,
                Flag.CHECKPOINT,
                Flag.START_FROM,
                Flag.DELTA)) {
            if (arguments.has(flag)) {
                throw new IllegalArgumentException("a limit on a measure does not go with " + flag);
            }
        }
        super.checkOutputs();
        if (sureOut != null) {
            requireNotInput(sureOut);
            SolutionWriter.check(sureOut);
            if (out != null && areOneOutput(out, sureOut)) {
                throw new IllegalArgumentException(out + ": --out and --sure-out need a file each");
            }
        }
    }

    @Override
    int deliver(Model model, Criterion criterion, Solver solver, MeasureOptions.Place start) throws IOException {
        Limit limit = measures.limit(start);
        terminal.stage("searching");
        long began = System.nanoTime();
        LimitedSolution best = shutdown.interruptibly(() -> solver.solveWithin(model, limit));
        Map<String, Double> seconds = seconds(0, secondsSince(began));
        if (out != null) {
            withAxes(SolutionWriter.ofRandom(model, best)).write(out);
        }
        if (sureOut != null) {
            withAxes(SolutionWriter.of(best.sure())).write(sureOut);
        }
        if (report != null) {
            page(best.sure(), measure(solver, model, best.sure(), start))
                    .remark("The page shows the best sure policy found with " + limit + ". "
                            + answer(model, criterion, limit, best))
                    .write(report);
        }
        MeasuredPolicy measured = measure(solver, best.applyTo(model), (phase, state) -> 0, start);
        measured.narrow(measures.limitedName(), best.measureLower(), best.measureUpper());
        double sureLower = best.sure().lower(start.phase(), start.state());
        double sureUpper = best.sure().upper(start.phase(), start.state());
        Map<String, Object> constrained = MeasuredPolicy.facts(best.lower(), best.upper());
        constrained.put("multiplier", best.multiplier());
        constrained.put("random_states", best.randomStates());

        constrained.put("sure", MeasuredPolicy.facts(sureLower, sureUpper));
        Map<String, Object> facts = facts(best.status(), criterion, model, model.period());
        facts.put("constrained", constrained);
        measured.addTo(facts);
        facts.put("gap", best.upper() == best.lower() ? 0 : best.upper() - best.lower());
        facts.put("seconds", seconds);
        explain(best.route());
        facts.putAll(furtherFacts);
        print(facts, () -> {
            List<String> lines = new ArrayList<>(List.of(
                    name + ": " + Text.size(model, model.period()) + ".",
                    answer(model, criterion, limit, best),
                    "That is from " + Text.place(model, start.phase(), start.state()) + ". The multiplier is "
                            + Text.rounded(best.multiplier(), 6, RoundingMode.HALF_EVEN) + "."));
            lines.addAll(measured.lines());
            lines.add("The policy is proven to keep the limit, and draws its action in "
                    + Text.counted(best.randomStates(), "state") + (out == null ? "; --out FILE writes it." : "."));
            if (best.status() != Status.CONVERGED) {
                lines.add("Only the " + (model.minimizes() ? "upper" : "lower")
                        + " bound is that policy's own; the other is what none can beat.");
            }
            if (best.status() == Status.STALLED && criterion.kind() == Criterion.Kind.AVERAGE) {
                lines.add("To reach that may take one toss of a coin at the start, between two policies; a policy file"
                        + " draws afresh in every step.");
            }
            lines.add("The best sure policy found has " + Findings.between(sureLower, sureUpper)
                    + (sureOut == null ? "; --sure-out FILE writes it." : "."));
            lines.addAll(furtherLines);
            return lines;
        });
        return best.status() == Status.CONVERGED ? DONE : STOPPED_SHORT;
    }

    private static String answer(Model model, Criterion criterion, Limit limit, LimitedSolution best) {
        return (model.minimizes() ? "Least " : "Greatest ") + Text.goal(model, criterion) + " with " + limit + ": "
                + Findings.between(best.lower(), best.upper()) + "; " + Findings.ending(best.status()) + ".";
    }
}
