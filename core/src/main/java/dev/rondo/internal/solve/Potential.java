package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.graph.Quotient;
import dev.rondo.internal.graph.Termination;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds values that show some cycles to lose, for the verifier to check. */
public final class Potential {
    private static final double[] SURCHARGES = {1e-2, 1e-5, 1e-8, 1e-11};

    private Potential() {}

    /** Returns upper bounds on the total of some choices with every reward a little raised, where each state may also stop; or null. */
    public static double @Nullable [] of(FlatModel model, int sign, IntPredicate choices, Settings settings) {
        for (double surcharge : SURCHARGES) {
            Ring given = withStops(model, sign, choices, surcharge);
            // Tiny rewards are raised clear of the allowance for underflow.
            int power = Math.max(0, -Math.getExponent(given.rewardMagnitude()));
            Ring ring = given.mapRewards(reward -> Math.scalb(reward, power));
            Budget budget = Budget.unlimited();
            budget.begin();
            Settings fine = settings.auxiliary(Tolerance.absolute(ring.smallestReward()));
            Answer total;
            try {
                total = InnerTotal.solve(ring, Termination.plain(true), fine, true, budget)
                        .answer();
            } catch (Fault undefined) {
                continue;
            }
            double[] h = IntStream.range(0, model.states())
                    .mapToDouble(state -> Math.scalb(total.upper(0, state), -power))
                    .toArray();
            if (Arrays.stream(h).allMatch(Double::isFinite)) {
                return h;
            }
        }
        return null;
    }

    private static Ring withStops(FlatModel model, int sign, IntPredicate choices, double surcharge) {
        BlockWriter writer = new BlockWriter(true, null);
        for (int state = 0; state < model.states(); state++) {
            writer.endRow(Quotient.STOP, 0, true);
            for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
                if (choices.test(choice)) {
                    model.copyTransitions(choice, writer);
                    writer.endRow(
                            choice, sign * model.reward(choice) + surcharge * Math.abs(model.reward(choice)), false);
                }
            }
            writer.endState();
        }
        return new Ring(List.of(new Phase(new Layer(writer.finish(), model.roundingsAfterMerging()))));
    }
}
