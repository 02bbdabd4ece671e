package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Risk;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The flags that ask for logit choice, uncertain probabilities or risk. */
final class WeighingOptions {
    private static final List<Flag> RISKS = List.of(Flag.ROBUST, Flag.CVAR, Flag.RISK_AVERSION);

    private final Arguments arguments;

    WeighingOptions(Arguments arguments) {
        this.arguments = arguments;
    }

    boolean needsOutcomes() {
        return RISKS.stream().anyMatch(arguments::has);
    }

    /** Returns the column that --robust names, unless that is a number. */
    Optional<String> column() {
        return Optional.ofNullable(arguments.find(Flag.ROBUST, String.class))
                .filter(text -> !text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"));
    }

    /** Refuses what is wrong whatever the model, before it is read. */
    void check() {
        if (RISKS.stream().filter(arguments::has).count() > 1) {
            throw new IllegalArgumentException(
                    "give only one of --robust, --cvar and --risk-aversion; --logit goes with any of them");
        }
        if (column().filter(text -> text.matches("[\\d.,%]+")).isPresent()) {
            throw new IllegalArgumentException("--robust takes a number such as 0.2, or the name of a column, not '"
                    + column().orElseThrow() + "'");
        }
        if (arguments.isOn(Flag.OPTIMISTIC) && needsOutcomes() && !arguments.has(Flag.ROBUST)) {
            throw new IllegalArgumentException("--optimistic is for intervals and --robust");
        }
    }

    Criterion applyTo(Criterion plain, Model model) {
        Criterion criterion = arguments.has(Flag.LOGIT) ? plain.logit(arguments.get(Flag.LOGIT, 0.0)) : plain;
        boolean optimistic = arguments.isOn(Flag.OPTIMISTIC);
        if (!needsOutcomes() && !model.hasIntervals()) {
            if (optimistic) {
                throw new IllegalArgumentException(
                        "--optimistic needs --robust, or a model with intervals that leave some room; beside a column probability, those need --column skip=probability");
            }
            return criterion;
        }
        Risk risk = arguments.has(Flag.CVAR)
                ? Risk.cvar(arguments.get(Flag.CVAR, 0.0))
                : arguments.has(Flag.RISK_AVERSION)
                        ? Risk.aversion(arguments.get(Flag.RISK_AVERSION, 0.0))
                        : arguments.has(Flag.ROBUST)
                                ? column().map(name -> Risk.robust(model, name))
                                        .orElseGet(
                                                () -> Risk.robust(Double.parseDouble(arguments.get(Flag.ROBUST, ""))))
                                : Risk.intervals();
        return criterion.facing(optimistic ? risk.optimistic() : risk);
    }

    /** Refuses the files that would rest on the best expectation, before a long solve. */
    void requireSuitableOutputs(Model model) {
        boolean risky = needsOutcomes() || model.hasIntervals();
        for (Flag flag : List.of(Flag.BIAS, Flag.EPSILON, Flag.ACTION_VALUES)) {
            if (arguments.has(flag) && (risky || (arguments.has(Flag.LOGIT) && flag != Flag.ACTION_VALUES))) {
                throw new IllegalArgumentException(
                        flag + " is not available with " + (risky ? "intervals or a risk" : "--logit"));
            }
        }
        if (arguments.has(Flag.OUTCOMES_OUT)
                && (!risky || IntStream.range(0, model.phases()).anyMatch(phase -> model.stages(phase) > 0))) {
            throw new IllegalArgumentException(
                    "--outcomes-out needs intervals, --robust, --cvar or --risk-aversion, and a model without stages");
        }
    }
}
