package dev.rondo;

import java.util.ArrayList;
import java.util.function.DoubleConsumer;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntFunction;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import java.util.OptionalDouble;
import dev.rondo.internal.build.RowRules;
import dev.rondo.internal.ring.Ring;
/** What a {@link Model.Builder} has been told. */
final class BuildPlan {
    final List<Draft> drafts = new ArrayList<>();
    IntFunction<String> actionLabels = Integer::toString;
    Map<String, Model.Rewards> measures = Map.of();
    DoubleConsumer progress = share -> {};
    OptionalDouble discount = OptionalDouble.empty();
    @Nullable ForkJoinPool pool;
    boolean minimizes;
    boolean allowsLeaks;
    boolean normalizes;
    RowRules.Idle idle = RowRules.Idle.REFUSED;

    RowRules rules() {
        return new RowRules(minimizes, allowsLeaks, normalizes, idle);
    }

    Model build() {
        Assembler assembler = new Assembler(this);
        return model(assembler.assemble(), assembler.labels, assembler.sawLeak());
    }

    Model model(Ring ring, Labels labels, boolean leaks) {
        return new Model(ring, ring, labels, rules(), leaks, discount);
    }
}
