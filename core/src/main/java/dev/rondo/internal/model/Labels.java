package dev.rondo.internal.model;

import dev.rondo.internal.support.Fault;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What a model's phases, states and actions are called, and its measures. A phase without a name has the empty one here. */
public record Labels(
        List<String> phases,
        List<Names> states,
        IntFunction<String> actions,
        Map<String, ChoiceNumbers> measures,
        List<List<StageLabels>> stages,
        Errors errors) {
    /** Makes the public exception, which no internal package can see. A negative phase or state is none. */
    @FunctionalInterface
    public interface Errors {
        RuntimeException of(String message, int phase, int state, @Nullable Integer action, boolean rowSum);

        default RuntimeException of(String message) {
            return of(message, Fault.NOWHERE, Fault.NOWHERE, null, false);
        }
    }

    public Labels withMeasures(Map<String, ChoiceNumbers> others) {
        return new Labels(phases, states, actions, others, stages, errors);
    }

    public Labels withStages(List<List<StageLabels>> others) {
        return new Labels(phases, states, actions, measures, others, errors);
    }

    public String phase(int phase) {
        return phases.get(phase).isEmpty() ? Integer.toString(phase) : phases.get(phase);
    }

    /** Returns the start of a message about a phase, which is empty if there is no need to name it. */
    public String inPhase(int phase) {
        return phases.size() == 1 && phases.get(0).isEmpty() ? "" : "phase " + phase(phase) + ", ";
    }

    public String place(int phase, int state) {
        return inPhase(phase) + "state " + states.get(phase).label(state);
    }

    public RuntimeException error(int phase, int state, String reason) {
        return errors.of(place(phase, state) + ": " + reason, phase, state, null, false);
    }

    public RuntimeException error(int phase, int state, int action, String reason, boolean rowSum) {
        return errors.of(
                place(phase, state) + ", action " + actions.apply(action) + ": " + reason,
                phase,
                state,
                action,
                rowSum);
    }

    /** Restates an internal fault in the model's own labels. */
    public RuntimeException error(Fault fault) {
        return fault.state() == Fault.NOWHERE
                ? errors.of(fault.reason())
                : error(fault.phase(), fault.state(), fault.reason());
    }
}
