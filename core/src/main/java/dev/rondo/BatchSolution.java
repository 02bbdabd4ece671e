package dev.rondo;

import dev.rondo.internal.run.Outcome;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The plan of each model of a {@link Batch}, or its error. Immutable and safe to share between threads. */
public final class BatchSolution {
    private final @Nullable Plan[] plans;
    private final SortedMap<Integer, ModelException> errors;

    BatchSolution(@Nullable Outcome[] outcomes, Map<Integer, ModelException> errors, boolean byStep) {
        plans = new Plan[outcomes.length];
        for (int model = 0; model < plans.length; model++) {
            Outcome outcome = outcomes[model];
            plans[model] = outcome == null ? null : new Plan(outcome, byStep);
        }
        this.errors = Collections.unmodifiableSortedMap(new TreeMap<>(errors));
    }

    /** {@return the number of models} */
    public int size() {
        return plans.length;
    }

    /**
     * {@return a model's policy, status and bounds}
     *
     * @param model the model, counted from 0
     * @throws ModelException if that model has an error
     */
    public Plan plan(int model) {
        Plan plan = plans[Objects.checkIndex(model, plans.length)];
        if (plan == null) {
            throw Objects.requireNonNull(errors.get(model));
        }
        return plan;
    }

    /** {@return the error of each model that has one, by its number} Its numbers were invalid, its callback threw, or it has no finite value. */
    public SortedMap<Integer, ModelException> errors() {
        return errors;
    }
}
