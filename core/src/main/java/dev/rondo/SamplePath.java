package dev.rondo;

import dev.rondo.internal.model.MeasureRows;
import dev.rondo.internal.model.StageLabels;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.DiscountedRow;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One simulated run, step by step. A step earns what the outcomes that it draws do, if the builder {@linkplain Model.Builder#keepOutcomes
 * kept} those, and otherwise their mean; the same holds for measures. Immutable.
 *
 * <pre>{@code
 * SamplePath path = Simulation.of(model, best, 0, 0).paths(criterion, 1, 52, seed).get(0);
 * int stockInWeekTen = path.state(10);
 * }</pre>
 */
public final class SamplePath {
    private final Model model;
    private final int firstPhase;
    private final List<String> measures;
    private final int mostStages;
    private final int sign;

    /** For each step, its state, its action and its nodes; and its reward and its measures. */
    private final IntArrayList places = new IntArrayList();

    private final DoubleArrayList amounts = new DoubleArrayList();
    private final DoubleArrayList times = new DoubleArrayList();
    private final double total;

    /** Makes the run. In steps the sampler's rows end at any goal, and {@code terminal} has the rewards after a horizon. */
    SamplePath(
            Model model,
            Problem asked,
            double[] terminal,
            Sampler sampler,
            Policy policy,
            int phase,
            int first,
            int steps,
            RandomGenerator random) {
        this.model = model;
        firstPhase = phase;
        sign = asked.sign();
        measures = Measures.of(model);
        mostStages = IntStream.range(0, model.phases()).map(model::stages).max().orElseThrow();
        boolean inSteps = model.time() == Time.STEPS;
        Goal goal = asked.objective().goal();
        double discount = asked.objective().discount();
        double time = 0;
        double sum = 0;
        double weight = 1;
        int state = first;
        for (int step = 0; step < steps && state != Sampler.END && weight > 0; step++) {
            int now = phaseAt(step);
            int action = policy.action(policy.byStep() ? step : now, state);
            boolean hasEnded = goal != null && goal.endsIn(now, state);
            boolean moves = inSteps || !hasEnded;
            places.add(state);
            places.add(action);
            times.add(time);
            int from = state;
            state = moves ? sampler.next(now, state, action, random) : Sampler.END;
            for (int stage = 0; stage < mostStages; stage++) {
                places.add(moves && stage < model.stages(now) ? sampler.node(stage) : Sampler.END);
            }
            double reward = inSteps || goal == null ? sampler.reward() : timedReward(asked, goal, sampler, from, state);
            amounts.add(reward);
            for (String name : measures) {
                amounts.add(hasEnded ? 0 : sampler.measure(name));
            }
            double duration = moves ? sampler.duration() : 0;
            sum += weight * (discount < 1 ? sampler.discountedReward(discount) : reward);
            time += duration;
            weight = sampler.discount() == 0 || Double.isInfinite(duration)
                    ? 0
                    : Math.max(
                            Double.MIN_VALUE,
                            weight * (discount == 1 ? 1 : Math.pow(discount, duration)) * sampler.discount());
        }
        times.add(time);
        boolean isWhole = state != Sampler.END
                && weight > 0
                && steps() == asked.objective().steps();
        total = sum + (isWhole ? weight * asked.sign() * terminal[state] : 0);
    }

    private double timedReward(Problem asked, Goal goal, Sampler sampler, int from, int to) {
        boolean hasEnded = goal.endsIn(0, from);
        if (asked.kind() != Objective.Kind.REACH) {
            return hasEnded ? 0 : sampler.reward();
        }
        if (!hasEnded && model.isDeadEnd(0, from)) {
            return asked.sign() * Double.NEGATIVE_INFINITY;
        }
        boolean arrives =
                !hasEnded && to != Sampler.END && Double.compare(sampler.discount(), DiscountedRow.ARRIVES) == 0;
        return goal.isReachedIn(0, arrives ? to : from) ? 1 : 0;
    }

    private int phaseAt(int step) {
        return model.ring.phaseAt((long) firstPhase + step);
    }

    private int place(int step, int offset) {
        return places.getInt(Objects.checkIndex(step, steps()) * (2 + mostStages) + offset);
    }

    /**
     * {@return the least {@link #total} that at least some share of some runs did not exceed}
     *
     * @param paths one run or more
     * @param share from 0 to 1, such as 0.5 for the median
     * @throws IllegalArgumentException if the share is out of range
     */
    public static double quantile(List<SamplePath> paths, double share) {
        return Estimate.quantile(
                paths.stream().mapToDouble(SamplePath::total).sorted().toArray(), share);
    }

    /**
     * {@return the mean {@link #total} of the worst share of some runs, as {@link Estimate#tail} has it}
     *
     * @param paths one run or more
     * @param share above 0 and at most 1
     * @throws IllegalArgumentException if the share is out of range
     */
    public static double tail(List<SamplePath> paths, double share) {
        return Estimate.tail(
                paths.stream().mapToDouble(SamplePath::total).sorted().toArray(), share, paths.get(0).sign);
    }

    /** {@return the model that was run} */
    public Model model() {
        return model;
    }

    /** {@return the number of steps, which is less than was asked for if the process or the horizon ended} */
    public int steps() {
        return places.size() / (2 + mostStages);
    }

    /** {@return the sum of the steps' rewards, discounted as the criterion says, with the terminal value if a horizon was run to its end} */
    public double total() {
        return total;
    }

    /**
     * {@return the phase of a step}
     *
     * @param step the step, counted from 0
     */
    public int phase(int step) {
        return phaseAt(Objects.checkIndex(step, steps()));
    }

    /**
     * {@return the time at which a step begins, counted from 0} It is the step's number unless the model has rates or durations.
     *
     * @param step the step, counted from 0; {@link #steps} gives the end of the last
     */
    public double time(int step) {
        return times.getDouble(step);
    }

    /**
     * {@return the state in which a step begins}
     *
     * @param step the step, counted from 0
     */
    public int state(int step) {
        return place(step, 0);
    }

    private StageLabels.@Nullable Drawn drawn(int step) {
        List<StageLabels> stages = model.labels.stages().get(phase(step));
        return stages.isEmpty() || node(step, 0) == Sampler.END ? null : stages.get(0).drawn;
    }

    /**
     * {@return a step's action} In a model from {@link RandomPolicy#applyTo} it is the one that was drawn.
     *
     * @param step the step, counted from 0
     */
    public int action(int step) {
        StageLabels.Drawn drawn = drawn(step);
        return drawn == null ? place(step, 1) : drawn.actions()[node(step, 0)];
    }

    /**
     * {@return the name of a step's action}
     *
     * @param step the step, counted from 0
     */
    public String actionLabel(int step) {
        StageLabels.Drawn drawn = drawn(step);
        return (drawn == null ? model.labels.actions() : drawn.labels()).apply(action(step));
    }

    /**
     * {@return the node at which a step entered a stage, or {@link Sampler#END} if it had ended before}
     *
     * @param step the step, counted from 0
     * @param stage the stage of that step's phase, counted from 0
     */
    public int node(int step, int stage) {
        return place(step, 2 + Objects.checkIndex(stage, model.stages(phase(step))));
    }

    /**
     * {@return what a step earned or cost, undiscounted}
     *
     * @param step the step, counted from 0
     */
    public double reward(int step) {
        return amounts.getDouble(Objects.checkIndex(step, steps()) * (1 + measures.size()));
    }

    /**
     * {@return what a step added to a measure, undiscounted}
     *
     * @param step the step, counted from 0
     * @param name the measure
     * @throws ModelException if there is no such measure
     */
    public double measure(int step, String name) {
        if (!measures.contains(name)) {
            throw MeasureRows.missing(model.stored, name);
        }
        return amounts.getDouble(
                Objects.checkIndex(step, steps()) * (1 + measures.size()) + 1 + measures.indexOf(name));
    }
}
