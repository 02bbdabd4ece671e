package dev.rondo;

import dev.rondo.internal.batch.BatchInput;
import dev.rondo.internal.batch.BatchRun;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.support.Fault;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Many models of one {@link Structure}, each with its own numbers and perhaps its own discount. They are solved side by side, in the lanes
 * of the vectors and on all threads. A model's answer does not depend on the others, to the last bit. Immutable.
 *
 * <pre>{@code
 * BatchSolution fleet = Batch.of(bus, probabilities, rewards).solve(Solver.of(Criterion.discounted(0.999)));
 * int action = fleet.plan(17).action(hour, level);
 * }</pre>
 */
public final class Batch {
    /** Gives the numbers of each model. */
    @FunctionalInterface
    public interface Numbers {
        /**
         * Writes one model's numbers. It is called once in each solve, from several threads at once unless the solver has one.
         *
         * @param model the model, counted from 0
         * @param probabilities holds the structure's own, to be overwritten; valid only during this call
         * @param rewards likewise
         */
        void fill(int model, double[] probabilities, double[] rewards);
    }

    private interface Source {
        void fetch(int model, double[][] probabilities, double[][] rewards, int place);
    }

    private final Structure structure;
    private final int size;
    private final Source source;
    private final @Nullable IntToDoubleFunction discounts;
    private final IntFunction<String> names;

    private Batch(
            Structure structure,
            int size,
            Source source,
            @Nullable IntToDoubleFunction discounts,
            IntFunction<String> names) {
        this.structure = Objects.requireNonNull(structure);
        this.size = size;
        this.source = source;
        this.discounts = discounts;
        this.names = names;
    }

    /**
     * {@return the batch of the numbers in some arrays} Models may share an array.
     *
     * @param structure what they have in common
     * @param probabilities those of each model, in the structure's order; kept, and read during each solve
     * @param rewards likewise
     * @throws IllegalArgumentException if the two are not for as many models
     */
    public static Batch of(Structure structure, double[][] probabilities, double[][] rewards) {
        if (probabilities.length != rewards.length) {
            throw new IllegalArgumentException("there are probabilities for " + probabilities.length
                    + " models, and rewards for " + rewards.length);
        }
        Source source = (model, chances, amounts, place) -> {
            chances[place] = Objects.requireNonNull(probabilities[model], "its probabilities are null");
            amounts[place] = Objects.requireNonNull(rewards[model], "its rewards are null");
        };
        return new Batch(structure, rewards.length, source, null, Integer::toString);
    }

    /**
     * {@return the batch of the numbers that a callback gives} Only a few models' numbers are in memory at a time.
     *
     * @param structure what they have in common
     * @param size the number of models
     * @param numbers writes those of each; kept
     * @throws IllegalArgumentException if the size is negative
     */
    public static Batch of(Structure structure, int size, Numbers numbers) {
        if (size < 0) {
            throw new IllegalArgumentException("a batch cannot have " + size + " models");
        }
        Objects.requireNonNull(numbers);
        Source source = (model, chances, amounts, place) -> {
            chances[place] = copy(structure.declared.probabilities, chances[place]);
            amounts[place] = copy(structure.declared.rewards, amounts[place]);
            numbers.fill(model, chances[place], amounts[place]);
        };
        return new Batch(structure, size, source, null, Integer::toString);
    }

    private static double[] copy(double[] numbers, double @Nullable [] room) {
        if (room == null) {
            return numbers.clone();
        }
        System.arraycopy(numbers, 0, room, 0, numbers.length);
        return room;
    }

    /**
     * {@return this batch with a discount for each model, in place of the criterion's} That must be discounted reward or a horizon.
     *
     * @param perStep the discount of each model; kept, and read from several threads
     */
    public Batch discounts(IntToDoubleFunction perStep) {
        return new Batch(structure, size, source, Objects.requireNonNull(perStep), names);
    }

    /**
     * {@return this batch with names for its models, which errors give in place of their numbers}
     *
     * @param labels the name of each model; kept, and read from several threads
     */
    public Batch names(IntFunction<String> labels) {
        return new Batch(structure, size, source, discounts, Objects.requireNonNull(labels));
    }

    /** {@return the number of models} */
    public int size() {
        return size;
    }

    /**
     * Solves every model. The solver's limits on cycles and time apply to each, and its listener hears nothing. After an interrupt,
     * the models that are not done have that status.
     *
     * @param solver the criterion and the way to solve it
     * @return each model's plan, or its error
     * @throws ModelException if the criterion does not suit the structure, or the plans would not fit in memory
     * @throws IllegalArgumentException if the models have discounts, and the criterion takes none
     */
    public BatchSolution solve(Solver solver) {
        Criterion criterion = solver.criterion;
        criterion.requireOrdinary("a batch");
        if (discounts != null
                && criterion.kind() != Criterion.Kind.DISCOUNTED
                && criterion.kind() != Criterion.Kind.HORIZON) {
            throw new IllegalArgumentException(
                    "the " + criterion.kind() + " criterion cannot take a discount for each model");
        }
        Model model = structure.model();
        try {
            return ModelException.during("the batch", solver.options.memoryBudget, false, () -> {
                Input input = new Input(solver, solver.problem(model, criterion, null));
                return new BatchSolution(
                        new BatchRun(structure.declared, input.common, input, solver.options).solve(),
                        input.errors,
                        criterion.steps() > 0);
            });
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    private final class Input implements BatchInput {
        private final Solver solver;
        private final Problem common;
        private final Map<Integer, ModelException> errors = new ConcurrentHashMap<>();

        Input(Solver solver, Problem common) {
            this.solver = solver;
            this.common = common;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public void fetch(int model, double[][] probabilities, double[][] rewards, int place) {
            source.fetch(model, probabilities, rewards, place);
        }

        @Override
        public double discount(int model) {
            return (discounts == null
                            ? solver.criterion
                            : solver.criterion.withDiscount(discounts.applyAsDouble(model)))
                    .discount();
        }

        @Override
        public void fail(int model, RuntimeException thrown) {
            RuntimeException cause =
                    thrown instanceof Fault fault ? structure.model().labels.error(fault) : thrown;
            errors.put(model, ModelException.within("model " + names.apply(model), cause));
        }
    }
}
