package dev.rondo.internal.build;

import dev.rondo.internal.model.BuiltModel;
import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.DeadEnds;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.KeptOutcomes;
import dev.rondo.internal.model.Labels;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.CallScope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What a builder has been told. */
public final class BuildPlan {
    public final List<DeclaredPhase> declaredPhases = new ArrayList<>();
    public IntFunction<String> actionLabels = Integer::toString;
    public Map<String, ChoiceNumbers> measures = Map.of();
    public DoubleConsumer progress = share -> {};
    public OptionalDouble discount = OptionalDouble.empty();

    public @Nullable ForkJoinPool pool;

    public boolean minimizes;
    public boolean allowsLeaks;
    public boolean normalizes;
    public RowRules.Idle idle = RowRules.Idle.REFUSED;

    public Clock time = Clock.STEPS;
    public boolean allowsDeadEnds;
    public boolean keepsOutcomes;
    public int leadIn;
    public long memoryBudget = CallScope.NO_BUDGET;

    /** The phases that repeat the one before. */
    final BitSet repeats = new BitSet();

    public final Labels.Errors errors;

    public BuildPlan(Labels.Errors errors) {
        this.errors = errors;
    }

    RowRules rules() {
        if (time != Clock.STEPS && declaredPhases.size() > 1) {
            throw new Fault("a model of " + time + " has one phase, not " + declaredPhases.size()
                    + "; where they change with the time of day, cut time into equal steps");
        }
        if (leadIn > 0 && leadIn >= declaredPhases.size()) {
            throw new Fault("a lead-in of " + leadIn + " leaves no cycle, since the model has " + declaredPhases.size()
                    + (declaredPhases.size() == 1 ? " phase" : " phases"));
        }
        if (time == Clock.RATES && normalizes) {
            throw new Fault("rates need not sum to 1, and cannot be normalised");
        }
        return new RowRules(minimizes, allowsLeaks, normalizes, idle, time, allowsDeadEnds);
    }

    public void repeatLast(int times) {
        if (declaredPhases.isEmpty() || times < 1) {
            throw new IllegalArgumentException(
                    times < 1
                            ? "a phase must come at least once, not " + times + " times"
                            : "there is no phase to repeat yet");
        }
        DeclaredPhase last = declaredPhases.remove(declaredPhases.size() - 1);
        repeats.set(declaredPhases.size() + 1, declaredPhases.size() + times);
        for (int i = 1; i <= times; i++) {
            declaredPhases.add(new DeclaredPhase(
                    last.name().isEmpty() ? "" : last.name() + " #" + i,
                    last.states(),
                    last.decisions(),
                    last.stages()));
        }
    }

    public boolean isRepeat(int phase) {
        return repeats.get(phase);
    }

    public void leadIn(int phases) {
        if (phases < 0) {
            throw new IllegalArgumentException("a lead-in cannot have " + phases + " phases");
        }
        leadIn = phases;
    }

    /** Returns these settings for other rows of the same phases, to be built on one thread and in silence. */
    public BuildPlan withPhases(List<DeclaredPhase> others) {
        BuildPlan plan = new BuildPlan(errors);
        plan.declaredPhases.addAll(others);
        plan.repeats.or(repeats);
        plan.actionLabels = actionLabels;
        plan.measures = measures;
        plan.discount = discount;
        plan.minimizes = minimizes;
        plan.allowsLeaks = allowsLeaks;
        plan.normalizes = normalizes;
        plan.idle = idle;
        plan.time = time;
        plan.leadIn = leadIn;
        plan.allowsDeadEnds = allowsDeadEnds;
        plan.memoryBudget = memoryBudget;
        return plan;
    }

    public BuiltModel build() {
        Assembler assembler = assembler();
        return model(assembler.assemble(), assembler.labels, assembler.sawLeak())
                .with(assembler.outcomes);
    }

    /** Checks the settings and the phases' shapes, and returns what builds the rows. */
    public Assembler assembler() {
        try {
            return new Assembler(this);
        } catch (Fault fault) {
            throw errors.of(fault.reason());
        }
    }

    /** Returns the model of the rows that were built from this plan. */
    public BuiltModel model(Ring ring, Labels labels, boolean leaks) {
        Ring plain = allowsDeadEnds ? DeadEnds.unmarked(ring) : ring;
        DeadEnds deadEnds = allowsDeadEnds ? DeadEnds.NONE.marked(ring, phase -> true) : DeadEnds.NONE;
        return new BuiltModel(
                new Dynamics(plain, plain, time, 0, minimizes, leaks, deadEnds),
                labels,
                rules(),
                discount,
                KeptOutcomes.NONE);
    }
}
