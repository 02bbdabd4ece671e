package dev.rondo;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.simulate.StepSampler;
import dev.rondo.internal.support.Fault;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * Draws single steps of a model, for callers' own simulations. It allocates nothing, and is for one thread at a
 * time.
 *
 * <pre>{@code
 * Sampler sampler = Sampler.of(model);
 * state = sampler.next(phase, state, best.action(phase, state), random);
 * total += sampler.reward();
 * }</pre>
 */
public final class Sampler {
    /** What {@link #next} returns when a row's leak, or a dead end, ends the process. */
    public static final int END = StepSampler.END;

    private final BuiltModel model;
    private final StepSampler steps;
    private final List<String> measures;
    private int lastPhase;
    private int lastState = END;
    private int lastAction;

    Sampler(BuiltModel model, OutcomeLookup outcomes) {
        this.model = model;
        steps = new StepSampler(model.dynamics(), outcomes);
        measures = MeasureRows.names(model);
    }

    /**
     * {@return a sampler of a model}
     *
     * @param model the model
     */
    public static Sampler of(Model model) {
        model.requireNoIntervals("a simulation");
        return new Sampler(model.stored, OutcomeLookup.of(model.stored));
    }

    /**
     * Takes an action, and returns the state reached in the next phase or {@link #END}.
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @param random the source of random numbers
     * @return the state reached
     * @throws ModelException if the state does not have this action
     */
    public int next(int phase, int state, int action, RandomGenerator random) {
        int choice;
        try {
            choice = model.dynamics()
                    .choiceOf(phase, Objects.checkIndex(state, model.ring().size(phase)), action);
        } catch (Fault fault) {
            throw model.labels().error(fault);
        }
        lastPhase = phase;
        lastState = state;
        lastAction = action;
        return steps.next(phase, state, choice, random);
    }

    /** {@return what the last step earned or cost: the rewards of its choice and of the nodes it passed} They are those of the outcomes
     * that were drawn if the builder {@linkplain Model.Builder#keepOutcomes kept} them, and otherwise their means. */
    public double reward() {
        return steps.reward();
    }

    /** {@return the time that the last step took} Under {@link Time#RATES} it is drawn, and rewards and measures are those of the whole stay. */
    public double duration() {
        return steps.duration();
    }

    /** {@return the last step's own discount, which is 1 unless the model has discounts per transition} */
    public double discount() {
        return steps.discount();
    }

    /**
     * {@return the node at which the last step entered a stage, or {@link #END} if it had ended before}
     *
     * @param stage the stage of that step's phase, counted from 0
     */
    public int node(int stage) {
        return steps.node(Objects.checkIndex(stage, stages()));
    }

    private int stages() {
        return model.ring().phase(lastPhase).layers().length - 1;
    }

    double discountedReward(double perUnit) {
        return steps.discountedReward(perUnit);
    }

    /**
     * {@return what the last step added to a {@link Measures measure}: the amount of its choice, and those of the nodes it passed}
     *
     * @param name the measure
     * @throws ModelException if there is no such measure
     */
    public double measure(String name) {
        if (!measures.contains(name)) {
            throw MeasureRows.missing(model, name);
        }
        double sum = lastState == END
                ? 0
                : steps.weighted(0, name, MeasureRows.ofChoice(model, name, lastPhase, lastState, lastAction));
        for (int stage = 0; lastState != END && stage < stages() && steps.node(stage) != END; stage++) {
            sum += steps.weighted(
                    stage + 1, name, MeasureRows.ofNode(model, name, lastPhase, stage, steps.node(stage)));
        }
        return sum;
    }
}
