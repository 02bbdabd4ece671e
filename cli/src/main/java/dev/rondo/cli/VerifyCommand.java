package dev.rondo.cli;

import dev.rondo.Certificate;
import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Verifier;
import dev.rondo.formats.FormatException;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks a solution file in exact arithmetic. */
final class VerifyCommand extends ModelCommand {
    final Path solution;

    VerifyCommand(Arguments arguments) {
        super(arguments);
        solution = arguments.get(Flag.SOLUTION, Path.of(""));
    }

    @Override
    int run() throws IOException {
        Model model = readModel();
        Criterion criterion = goal.criterion(model, files);
        terminal.stage("verifying");
        Certificate claim = read(model, criterion);
        boolean policyOnly = arguments.has(Flag.POLICY_ONLY);
        if (policyOnly && arguments.has(Flag.LOGIT)) {
            terminal.note("--policy-only takes each state's likeliest action as a sure policy");
        }
        Optional<Verifier.Failure> failure = policyOnly
                ? Verifier.firstFailureOfPolicy(model, criterion, claim)
                : Verifier.firstFailure(model, criterion, claim)
                        .map(first -> explained(first, model, criterion, claim));
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("status", failure.isEmpty() ? "verified" : "failed");
        facts.put("criterion", criterion.kind());
        facts.putAll(sizes(model, model.period()));
        failure.ifPresent(first -> {
            int phase = criterion.phaseAt(model, first.phase());
            if (criterion.steps() > 0) {
                facts.put("step", first.phase());
            }
            facts.put("phase", model.phaseLabel(phase));
            facts.put("state", model.stateLabel(phase, first.state()));
            facts.put("message", first.message());
        });
        print(
                facts,
                () -> List.of(failure.map(first -> "Not verified: " + first.message() + ".")
                        .orElse("Verified in exact arithmetic: the bounds of all "
                                + (criterion.steps() > 0
                                        ? "states in all " + Text.count(criterion.steps()) + " steps"
                                        : Text.count(model.states()) + " states")
                                + " enclose "
                                + (policyOnly
                                        ? "what the policy earns."
                                        : arguments.has(Flag.LOGIT)
                                                ? "the optimum under logit choice. The chances were not checked; rondo evaluate bounds what they earn."
                                                : "the optimum and what the policy earns."))));
        return failure.isEmpty() ? DONE : CHECK_FAILED;
    }

    private Certificate read(Model model, Criterion criterion) throws FormatException {
        try {
            return files.states(solution).certificate(model, criterion);
        } catch (FormatException noClaim) {
            if (isRandomPolicy(model, criterion)) {
                throw new IllegalArgumentException(
                        solution + " holds a random policy and no bounds; evaluate --policy " + solution
                                + " bounds what it earns, and with --measure NAME a limit's measure",
                        noClaim);
            }
            throw noClaim;
        }
    }

    private boolean isRandomPolicy(Model model, Criterion criterion) {
        try {
            return files.states(solution).randomPolicy(model, criterion).isPresent();
        } catch (FormatException unreadable) {
            return false;
        }
    }

    /** A file does not say which claim it makes, so a failure of the one says if the other holds. */
    private static Verifier.Failure explained(
            Verifier.Failure first, Model model, Criterion criterion, Certificate claim) {
        return Verifier.firstFailureOfPolicy(model, criterion, claim).isPresent()
                ? first
                : new Verifier.Failure(
                        first.phase(),
                        first.state(),
                        first.message()
                                + " under some other action. The bounds do enclose what the file's own policy earns,"
                                + " which is all that evaluate and --sure-out claim: verify such a file with --policy-only");
    }
}
