package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Bounds;
import dev.rondo.internal.bounds.GreatestResidual;
import dev.rondo.internal.bounds.WeightedBounds;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.ring.Rounding;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Total reward where every policy either ends or loses at a known rate. It finds the weights that the bounds need. */
final class EndingPlan implements Plan {
    /** Rounding is paid once per step of life, so beyond this a ceiling, which ignores bad policies, is tried. */
    private static final double SHORT_LIFE = 1e3;

    private static final int LIFETIME_CYCLES = 200;
    private static final int BONUS_TRIALS = 5;
    private static final double BONUS_GROWTH = 1e3;

    private final Ring ring;
    private final Settings settings;
    private final double leastLoss;
    private @Nullable Loop loop;
    private double @Nullable [][] ceiling;
    private Stop searchStop = Stop.STALLED;

    /** Creates the plan; a policy that never ends loses at least {@code leastLoss} a step, infinite if there is none. */
    EndingPlan(Ring ring, Settings settings, double leastLoss) {
        this.ring = ring;
        this.settings = settings;
        this.leastLoss = leastLoss;
    }

    @Override
    public Stop solve(Budget budget, double discount, double @Nullable [][] start) {
        if (loop == null) {
            Bounds bounds = findBounds(budget);
            if (bounds == null) {
                return searchStop;
            }
            loop = new Loop(ring, settings, bounds, 1);
        }
        return loop.solve(budget, 1, start != null ? start : ceiling);
    }

    private @Nullable Bounds findBounds(Budget budget) {
        Bounds byLifetime = null;
        if (leastLoss == Double.POSITIVE_INFINITY) {
            GreatestResidual lifetimes =
                    search(ring.mapRewards(reward -> 0), 1, budget.inner(LIFETIME_CYCLES + ring.states()));
            if (lifetimes != null) {
                byLifetime = WeightedBounds.withWeights(ring, lifetimes.values(), Rounding.down(1 - lifetimes.gap()));
                if (Arrays.stream(lifetimes.values())
                        .flatMapToDouble(Arrays::stream)
                        .allMatch(steps -> steps <= SHORT_LIFE)) {
                    return byLifetime;
                }
            }
        }
        double bonus = leastLoss < Double.POSITIVE_INFINITY ? leastLoss / 2 : ring.smallestReward() / 2;
        for (int trial = 0; trial < BONUS_TRIALS && bonus < leastLoss; trial++, bonus *= BONUS_GROWTH) {
            GreatestResidual found = search(ring, bonus, budget.inner(Long.MAX_VALUE));
            if (found != null) {
                ceiling = found.values();
                return WeightedBounds.withCeiling(ring, ceiling, Rounding.down(bonus - found.gap()));
            }
            if (searchStop != Stop.PRECISION) {
                break;
            }
        }
        return byLifetime;
    }

    /** Looks for values that a sweep raises by at most half of {@code bonus} when every step earns it as well. */
    private @Nullable GreatestResidual search(Ring base, double bonus, Budget budget) {
        Ring raised = base.withRewards(phase -> (state, choice, action, reward) -> reward + bonus);
        GreatestResidual found = new GreatestResidual(raised);
        searchStop = new Loop(raised, settings.auxiliary(bonus / 2, false), found, 1).solve(budget, 1, null);
        return searchStop == Stop.CONVERGED ? found : null;
    }

    @Override
    public Answer answer() {
        return loop == null ? Answer.UNKNOWN : loop.answer();
    }
}
