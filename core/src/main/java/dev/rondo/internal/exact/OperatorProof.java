package dev.rondo.internal.exact;

import dev.rondo.internal.model.StateNumbers;
import dev.rondo.internal.operator.Weighable;
import dev.rondo.internal.problem.Asked;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Ring;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks one side of a claim under another operator. All is in rewards, and a side of 1 is the upper. */
final class OperatorProof {

    private static final int CARRIED_DIGITS = 40;

    private final Problem problem;

    private final Ring ring;
    private final LongOperator operator;
    private final int side;
    private final StateNumbers claim;
    private final @Nullable PolicyTable policy;

    /** Takes the bounds of a side, which are on what a policy earns or, without one, on the optimum. */
    OperatorProof(
            Problem problem, Weighing.Applied weighing, int side, StateNumbers claim, @Nullable PolicyTable policy) {
        this.problem = problem;

        this.side = side;
        this.claim = claim;
        this.policy = policy;
        Weighable.require(problem, weighing);
        ring = problem.ring();
        operator = new LongOperator(problem, weighing, side);
    }

    long firstFailure(StateNumbers relative) {
        return problem.objective().isFinite()
                ? overHorizon()
                : problem.kind() == Objective.Kind.AVERAGE ? ofGain(relative) : ofValues();
    }

    private @Nullable IntUnaryOperator choices(int index) {
        PolicyTable given = policy;
        return given == null ? null : state -> given.choice(problem, index, state);
    }

    /** Returns whether a state's bound says no more than holds for any. */
    private boolean saysNothing(double bound) {
        boolean isChance = problem.kind() == Objective.Kind.REACH;
        return side * bound >= (isChance ? Math.max(0, side * problem.sign()) : Double.POSITIVE_INFINITY);
    }

    private boolean holds(double bound, @Nullable BigDecimal worth) {
        return saysNothing(bound)
                || (Double.isFinite(bound)
                        && (worth == null
                                ? side > 0 && problem.kind() == Objective.Kind.TOTAL && !operator.missGains
                                : side * new BigDecimal(bound).compareTo(worth) >= 0));
    }

    private long overHorizon() {
        MathContext carried = new MathContext(CARRIED_DIGITS, side > 0 ? RoundingMode.CEILING : RoundingMode.FLOOR);
        int last = problem.phaseAt(problem.objective().steps());
        @Nullable BigDecimal[] values = new BigDecimal[ring.size(last)];
        for (int state = 0; state < values.length; state++) {
            values[state] = problem.objective().goal() == null
                    ? new BigDecimal(problem.objective().terminal()[state])
                    : operator.atTheEnd(last, state);
        }
        long first = Proof.NONE;
        for (int step = problem.objective().steps() - 1; step >= 0; step--) {
            values = operator.step(problem.phaseAt(step), values, choices(step));
            for (int state = values.length - 1; state >= 0; state--) {
                first = holds(claim.of(step, state), values[state]) ? first : Proof.place(step, state);
                values[state] = Objects.requireNonNull(values[state]).round(carried);
            }
        }
        return first;
    }

    /** The mean over the cycle of each phase's most extreme change bounds every gain. */
    private long ofGain(StateNumbers relative) {
        StateNumbers values = (phase, state) -> problem.sign() * relative.of(phase, state);
        BigDecimal sum = BigDecimal.ZERO;
        boolean known = first((phase, state) -> phase >= ring.leadIn() && !Double.isFinite(values.of(phase, state)))
                == Proof.NONE;
        for (int phase = ring.leadIn(); known && phase < ring.period(); phase++) {
            int own = phase;
            @Nullable BigDecimal[] worths = operator.step(phase, exact(values, ring.next(phase)), choices(phase));
            sum = sum.add(IntStream.range(0, worths.length)
                    .mapToObj(state ->
                            Objects.requireNonNull(worths[state]).subtract(new BigDecimal(values.of(own, state))))
                    .max((a, b) -> side * a.compareTo(b))
                    .orElseThrow());
        }
        BigDecimal gain = known
                ? sum.divide(
                        BigDecimal.valueOf(ring.steps()),
                        new MathContext(CARRIED_DIGITS, side > 0 ? RoundingMode.CEILING : RoundingMode.FLOOR))
                : null;
        return first((phase, state) -> !holds(claim.of(phase, state), gain));
    }

    private @Nullable BigDecimal[] exact(StateNumbers values, int phase) {
        return IntStream.range(0, ring.size(phase))
                .mapToObj(state ->
                        Double.isFinite(values.of(phase, state)) ? new BigDecimal(values.of(phase, state)) : null)
                .toArray(BigDecimal[]::new);
    }

    private long first(Asked.States fails) {
        for (int phase = 0; phase < ring.period(); phase++) {
            for (int state = 0; state < ring.size(phase); state++) {
                if (fails.contains(phase, state)) {
                    return Proof.place(phase, state);
                }
            }
        }
        return Proof.NONE;
    }

    /** Infinite values of a total are left to the ordinary proof, since they depend on the graph alone. */
    private long ofValues() {
        boolean ends = problem.kind() != Objective.Kind.DISCOUNTED;

        List<@Nullable BigDecimal[]> worths = new ArrayList<>();
        for (int phase = 0; phase < ring.period(); phase++) {

            worths.add(operator.step(phase, exact(claim, ring.next(phase)), choices(phase)));
        }
        BitSet unproven = ends ? new IdleStates(problem, side, claim, policy).unproven() : new BitSet();
        // A sweep passes over a choice that leads to a bound of plus infinity, and so proves nothing from above.
        if (!ends && side > 0 && first((phase, state) -> saysNothing(claim.of(phase, state))) != Proof.NONE) {
            unproven.set(0, (int) ring.unrolled().states());
        }
        int[] firsts = ring.firstUnrolledStates();
        return first((phase, state) -> {
            double bound = claim.of(phase, state);
            boolean isLeft = problem.kind() == Objective.Kind.TOTAL && Double.isInfinite(bound);
            return !isLeft
                    && !saysNothing(bound)
                    && (unproven.get(firsts[phase] + state) || !holds(bound, worths.get(phase)[state]));
        });
    }
}
