package dev.rondo;

import dev.rondo.internal.build.RowRules;
import dev.rondo.internal.prepare.DeadEnds;
import dev.rondo.internal.ring.Ring;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What a {@link Model.Builder} has been told. */
final class BuildPlan {
    final List<DeclaredPhase> declaredPhases = new ArrayList<>();
    IntFunction<String> actionLabels = Integer::toString;
    Map<String, Model.Rewards> measures = Map.of();
    DoubleConsumer progress = share -> {};
    OptionalDouble discount = OptionalDouble.empty();

    @Nullable
    ForkJoinPool pool;

    boolean minimizes;
    boolean allowsLeaks;
    boolean normalizes;
    RowRules.Idle idle = RowRules.Idle.REFUSED;

    Time time = Time.STEPS;
    boolean allowsDeadEnds;

    /** The phases that repeat the one before. */
    final BitSet repeats = new BitSet();

    RowRules rules() {
        if (time != Time.STEPS && declaredPhases.size() > 1) {
            throw new ModelException("a model of " + time + " has one phase, not " + declaredPhases.size()
                    + "; where they change with the time of day, cut time into equal steps");
        }
        if (time == Time.RATES && normalizes) {
            throw new ModelException("rates need not sum to 1, and cannot be normalised");
        }
        return new RowRules(
                minimizes, allowsLeaks, normalizes, idle, RowRules.Clock.valueOf(time.name()), allowsDeadEnds);
    }

    void repeatLast(int times) {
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

    Model build() {
        Assembler assembler = new Assembler(this);
        return model(assembler.assemble(), assembler.labels, assembler.sawLeak());
    }

    Model model(Ring ring, Labels labels, boolean leaks) {
        Ring plain = allowsDeadEnds ? DeadEnds.unmarked(ring) : ring;
        return new Model(
                plain,
                plain,
                labels,
                rules(),
                leaks,
                discount,
                allowsDeadEnds ? DeadEnds.NONE.marked(ring, phase -> true) : DeadEnds.NONE);
    }
}
