package dev.rondo;

import dev.rondo.internal.distribution.Propagation;
import dev.rondo.internal.model.MeasureRows;
import java.util.List;

/**
 * The probability of each state at one step of a {@link Forecast}, with what has happened until then. It advances in
 * place and keeps no earlier step, so any number of steps take the same memory. For one thread at a time.
 *
 * <p>The process stops in a goal, a state to avoid or a dead end, and earns nothing there. In steps it is in such a
 * state for one step and has then {@link #ended}; with rates it stays. Nothing is discounted.
 *
 * <pre>{@code
 * for (Distribution day = forecast.atStep(0); day.step() < 28; day.advance()) {
 *     System.out.println(day.measure("stock"));
 * }
 * }</pre>
 */
public final class Distribution {
    private final Forecast forecast;
    private final Propagation moving;
    private final List<String> measures;

    Distribution(Forecast forecast, Propagation moving) {
        this.forecast = forecast;
        this.moving = moving;
        measures = Measures.of(forecast.model());
    }

    /**
     * Moves on by one step. If that fails, it stays where it was.
     *
     * @throws IllegalArgumentException if the horizon has ended
     * @throws ModelException if the policy takes an action that a state lacks, or the thread is interrupted during a long step
     */
    public void advance() {
        forecast.requireStep(step() + 1);
        forecast.during(() -> {
            moving.advance();
            return this;
        });
    }

    /** {@return the model} */
    public Model model() {
        return forecast.model();
    }

    /** {@return the step, where 0 is the start} */
    public int step() {
        return moving.step();
    }

    /** {@return the phase of this step} */
    public int phase() {
        return moving.phase();
    }

    /** {@return the time of this step: its number, or with rates its time, or the expected sum of the durations before it} */
    public double time() {
        return switch (model().time()) {
            case STEPS -> step();
            case RATES -> forecast.timeAt(step());
            case DURATIONS -> moving.elapsed();
        };
    }

    /**
     * {@return the probability of being in a state at this step}
     *
     * @param state the state, counted from 0 within this step's phase
     */
    public double probability(int state) {
        return moving.mass()[state];
    }

    /** {@return the probability of each state of this step's phase, in a new array} With {@link #ended} they sum to 1. */
    public double[] probabilities() {
        return moving.mass().clone();
    }

    /**
     * {@return the expected visits to a state from step 0 to this one, both included; or with rates the expected time in it}
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     */
    public double visits(int phase, int state) {
        return moving.visits(phase, state);
    }

    /** {@return the probability that the process has ended before this step, and so is in no state} */
    public double ended() {
        return moving.ended();
    }

    /**
     * {@return the probability that the goal is first reached at this step, or with rates since the one before} A start in
     * the goal counts for step 0.
     */
    public double firstReached() {
        return moving.firstReached();
    }

    /** {@return the probability that the goal has been reached, at this step or before} */
    public double reached() {
        return moving.reached();
    }

    /** {@return the probability that a state to avoid has been entered before the goal, at this step or before} */
    public double avoided() {
        return moving.avoided();
    }

    /** {@return the probability that a dead end has been entered, at this step or before} */
    public double deadEnd() {
        return moving.deadEnd();
    }

    /** {@return with rates, a bound on the probability in the tails that uniformization has left out; otherwise 0} It does not cover rounding. */
    public double omitted() {
        return moving.omitted();
    }

    /**
     * {@return the mean reward or cost of this step, or with rates that per unit of time} A process that has ended counts
     * as 0. It is NaN at the end of a horizon, where no action is taken.
     */
    public double reward() {
        return mean(0);
    }

    /**
     * {@return the mean of a measure in this step, as {@link #reward} is of the reward}
     *
     * @param name the measure
     * @throws ModelException if there is no such measure
     */
    public double measure(String name) {
        return mean(amount(name));
    }

    /** {@return the expected sum of the rewards or costs before this step} */
    public double totalReward() {
        return moving.total(0);
    }

    /**
     * {@return the expected sum of a measure before this step}
     *
     * @param name the measure
     * @throws ModelException if there is no such measure
     */
    public double totalMeasure(String name) {
        return moving.total(amount(name));
    }

    private double mean(int amount) {
        return forecast.decidesAt(step()) ? forecast.during(() -> moving.mean(amount)) : Double.NaN;
    }

    private int amount(String name) {
        if (!measures.contains(name)) {
            throw MeasureRows.missing(model().stored, name);
        }
        return 1 + measures.indexOf(name);
    }
}
