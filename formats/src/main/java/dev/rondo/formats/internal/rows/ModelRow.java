package dev.rondo.formats.internal.rows;

import dev.rondo.Choices;
import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.Outcomes;
import dev.rondo.StateSet;
import dev.rondo.formats.internal.source.Sink;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** One choice of a model at a time, multiplied out, for the writers. */
public final class ModelRow implements Choices, Outcomes {
    public final IntArrayList targets = new IntArrayList();
    public final DoubleArrayList probabilities = new DoubleArrayList();
    public final DoubleArrayList discounts = new DoubleArrayList();
    /** Empty unless the model has durations. */
    public final DoubleArrayList durations = new DoubleArrayList();

    public int phase;
    public int state;
    public int action;
    public double reward;

    private final Consumer<ModelRow> visitor;
    private boolean open;

    /** That of the transitions to come, or NaN until one is given. */
    private double duration = Double.NaN;

    private ModelRow(Consumer<ModelRow> visitor) {
        this.visitor = visitor;
    }

    public static void forEach(Model model, Consumer<ModelRow> visitor) {
        forEach(model, model::decisions, visitor);
    }

    /** Visits the choices that some other decisions give the model's states. */
    public static void forEach(Model model, IntFunction<Decisions> ofPhase, Consumer<ModelRow> visitor) {
        for (int phase = 0; phase < model.phases(); phase++) {
            forEach(phase, model.states(phase), ofPhase.apply(phase), visitor);
        }
    }

    public static void forEach(int phase, int states, Decisions decisions, Consumer<ModelRow> visitor) {
        ModelRow row = new ModelRow(visitor);
        row.phase = phase;
        for (row.state = 0; row.state < states; row.state++) {
            decisions.describe(row.state, row);
            row.close();
        }
    }

    public boolean isDiscounted() {
        return discounts.doubleStream().anyMatch(discount -> discount < 1);
    }

    @Override
    public Outcomes toAndEnd(int next, double probability) {
        return to(next, probability, RowChains.ARRIVES);
    }

    private void close() {
        if (open) {
            visitor.accept(this);
        }
        open = false;
        reward = 0;
        targets.clear();
        probabilities.clear();
        discounts.clear();
        durations.clear();
        duration = Double.NaN;
    }

    @Override
    public Outcomes action(int next) {
        close();
        open = true;
        action = next;
        return this;
    }

    @Override
    public Outcomes lasting(double time) {
        duration = time;
        return this;
    }

    @Override
    public Outcomes reward(double amount) {
        reward += amount;
        return this;
    }

    @Override
    public Outcomes to(int next, double probability) {
        return to(next, probability, 1);
    }

    @Override
    public Outcomes to(int next, double probability, double discount) {
        targets.add(next);
        probabilities.add(probability);
        discounts.add(discount);
        if (!Double.isNaN(duration)) {
            durations.add(duration);
        }
        return this;
    }

    /** Returns the probability that the process ends, where that is more than rounding. */
    public double leak() {
        double leak = 1 - probabilities.doubleStream().sum();
        return leak > (targets.size() + 2) * 0x1p-50 ? leak : 0;
    }

    /** Returns each phase's first state, where they are numbered phase after phase, and one more entry. */
    public static int[] firstStates(Model model) {
        int[] firsts = new int[model.phases() + 1];
        for (int phase = 0; phase < model.phases(); phase++) {
            firsts[phase + 1] = firsts[phase] + model.states(phase);
        }
        return firsts;
    }

    /** Returns the members of a set in that numbering. */
    public static BitSet members(Model model, StateSet set) {
        BitSet members = new BitSet();
        for (int phase = 0, at = 0; phase < model.phases(); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                members.set(at++, set.contains(phase, state));
            }
        }
        return members;
    }

    public static List<String> stateLabels(Model model) {
        List<String> labels = new ArrayList<>();
        for (int phase = 0; phase < model.phases(); phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                labels.add(model.stateLabel(phase, state));
            }
        }
        return labels;
    }

    /** Writes where each of some rows starts, and one more entry. */
    public static void putStarts(Sink sink, Consumer<Consumer<ModelRow>> rows) {
        long[] end = {0};
        sink.putLong(0);
        rows.accept(row -> {
            end[0] += row.targets.size();
            sink.putLong(end[0]);
        });
    }
}
