package dev.rondo;

import dev.rondo.internal.build.Numbering;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A model whose states and actions are the caller's own types, found by following its transitions from some start.
 * Immutable.
 *
 * <pre>{@code
 * TypedModel<Stock, Order> shop = TypedModel.explore(
 *         Model.builder().minimize(), List.of("Mon", "Tue"), List.of(new Stock(0, 0)), (day, stock, choices) -> {
 *             choices.action(Order.NONE).reward(stock.total()).to(stock.afterASale(), 0.5).to(stock, 0.5);
 *         });
 * Order order = shop.solve(Solver.of(Criterion.average())).action(0, new Stock(0, 0));
 * }</pre>
 *
 * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
 *     record of values does
 * @param <A> the type of an action, likewise
 */
public final class TypedModel<S, A> {
    private static final int DEFAULT_LIMIT = 10_000_000;

    /**
     * Describes the actions of each state.
     *
     * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
     *     record of values does
     * @param <A> the type of an action, likewise
     */
    @FunctionalInterface
    public interface Rules<S, A> {
        /**
         * Lists a state's actions.
         *
         * @param phase the phase, counted from 0
         * @param state the state
         * @param choices takes the actions; valid only during this call
         */
        void describe(int phase, S state, Actions<S, A> choices);
    }

    /**
     * Takes a state's actions.
     *
     * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
     *     record of values does
     * @param <A> the type of an action, likewise
     */
    @FunctionalInterface
    public interface Actions<S, A> {
        /**
         * Starts an action. Ties go to the one that was listed first.
         *
         * @param action the action
         * @return where to say what it earns and where it leads; valid until the next action starts
         */
        Results<S> action(A action);
    }

    /**
     * Takes what one action earns and where it leads.
     *
     * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
     *     record of values does
     */
    public interface Results<S> {
        /**
         * Adds to the action's expected reward, as {@link Outcomes#reward} does.
         *
         * @param amount what to add
         * @return this, for the next call
         */
        Results<S> reward(double amount);

        /**
         * Adds a transition. Repeats add up.
         *
         * @param next the state of the next phase
         * @param probability its chance; zero adds nothing
         * @return this, for the next call
         */
        default Results<S> to(S next, double probability) {
            return toWithReward(next, probability, 0);
        }

        /**
         * Adds a transition with a reward of its own, which is weighted by its probability.
         *
         * @param next the state of the next phase
         * @param probability its chance; zero adds nothing
         * @param reward what this transition earns
         * @return this, for the next call
         */
        Results<S> toWithReward(S next, double probability, double reward);

        /**
         * Gives the duration of the transitions that follow, as {@link Outcomes#lasting} does.
         *
         * @param duration the time until the next decision
         * @return this, for the next call
         */
        default Results<S> lasting(double duration) {
            throw new UnsupportedOperationException("these results take no durations");
        }
    }

    private final Model model;
    private final List<Numbering<S>> states;
    private final Numbering<A> actions;

    TypedModel(Model model, List<Numbering<S>> states, Numbering<A> actions) {
        this.model = model;
        this.states = states;
        this.actions = actions;
    }

    /**
     * Finds the states that can be reached, up to ten million, and builds their model.
     *
     * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
     *     record of values does
     * @param <A> the type of an action, likewise
     * @param settings a builder without phases, which says whether the numbers are costs, whether states may end, and
     *     so on
     * @param phases the name of each phase; one empty name for a process that has no period
     * @param starts the states of the first phase to begin from
     * @param rules the actions of each state; called once for each, on this thread
     * @return the model, whose first states are the starts
     * @throws ModelException if a row is invalid, the rules throw, or there are too many states
     */
    public static <S, A> TypedModel<S, A> explore(
            Model.Builder settings, List<String> phases, Collection<? extends S> starts, Rules<S, A> rules) {
        return explore(settings, phases, starts, DEFAULT_LIMIT, rules);
    }

    /**
     * Finds the states that can be reached, up to a limit, and builds their model.
     *
     * @param <S> the type of a state, which must have {@code equals} and {@code hashCode} and never change, as a
     *     record of values does
     * @param <A> the type of an action, likewise
     * @param settings a builder without phases, which says whether the numbers are costs, whether states may end, and
     *     so on
     * @param phases the name of each phase; one empty name for a process that has no period
     * @param starts the states of the first phase to begin from
     * @param mostStates the limit on the states of all phases together
     * @param rules the actions of each state; called once for each, on this thread
     * @return the model, whose first states are the starts
     * @throws ModelException if a row is invalid, the rules throw, or there are too many states
     */
    public static <S, A> TypedModel<S, A> explore(
            Model.Builder settings,
            List<String> phases,
            Collection<? extends S> starts,
            int mostStates,
            Rules<S, A> rules) {
        return ModelException.during(
                "exploring",
                settings.plan.memoryBudget,
                true,
                () -> new Exploration<>(phases, mostStates, rules).from(starts, settings));
    }

    /** {@return the model in numbers, whose labels are the {@code toString} of its states and actions} */
    public Model model() {
        return model;
    }

    /**
     * {@return a phase's states in the order of their numbers, in a list that cannot be changed}
     *
     * @param phase the phase, counted from 0
     */
    public List<S> states(int phase) {
        return states.get(phase).items();
    }

    /**
     * {@return a state's number in {@link #model}}
     *
     * @param phase the phase, counted from 0
     * @param state the state
     * @throws IllegalArgumentException if the state cannot be reached in this phase
     */
    public int index(int phase, S state) {
        int index = states.get(phase).find(state);
        if (index == Numbering.ABSENT) {
            throw new IllegalArgumentException(
                    model.labels.inPhase(phase) + "state " + state + ": it cannot be reached from the start states");
        }
        return index;
    }

    /**
     * {@return the action that has a number in {@link #model}, or null for that of a state which listed none}
     *
     * @param number its number in {@link #model}
     */
    public @Nullable A action(int number) {
        return number == 0 ? null : actions.items().get(number - 1);
    }

    /**
     * {@return the states that pass a test, as for a goal}
     *
     * @param test says from the phase and the state whether it belongs
     */
    public StateSet set(BiPredicate<Integer, ? super S> test) {
        return (phase, state) -> test.test(phase, states(phase).get(state));
    }

    /**
     * {@return a policy of the caller's own in numbers, to evaluate or simulate}
     *
     * @param actions gives the action from the phase and the state
     */
    public Policy policy(BiFunction<Integer, ? super S, ? extends A> actions) {
        return (phase, state) -> {
            if (model.ring.phase(phase).decision().action(state, 0) == 0) {
                return 0;
            }
            A action = actions.apply(phase, states(phase).get(state));
            int number = this.actions.find(action);
            if (number == Numbering.ABSENT) {
                throw model.labels.error(phase, state, "the policy takes action " + action + ", which no state has");
            }
            return number + 1;
        };
    }

    /**
     * Solves the model, and answers in its own types.
     *
     * @param solver the criterion and the way to solve it
     * @return the policy and its bounds
     */
    public TypedSolution<S, A> solve(Solver solver) {
        return new TypedSolution<>(this, solver.solve(model));
    }

    /**
     * Solves the model from the values of an earlier solution, whose states may have been others. A state that both have starts
     * from its value there, and any other from the mean of its phase.
     *
     * @param solver the criterion and the way to solve it; a horizon has no use for a start
     * @param earlier a solution with as many phases
     * @return the policy and its bounds
     * @throws IllegalArgumentException if the earlier solution has other phases, or is for a horizon
     */
    public TypedSolution<S, A> solve(Solver solver, TypedSolution<S, ?> earlier) {
        Solution known = earlier.solution();
        if (known.byStep() || known.phases() != model.phases()) {
            throw new IllegalArgumentException("a warm start needs a solution for the same phases");
        }
        double[][] start = new double[model.phases()][];
        Arrays.setAll(start, phase -> {
            double[] values = known.criterion().kind() == Criterion.Kind.AVERAGE
                    ? known.relativeValues(phase)
                    : known.values(phase);
            double mean =
                    Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
            return states(phase).stream()
                    .mapToInt(earlier.model.states.get(phase)::find)
                    .mapToDouble(index -> index == Numbering.ABSENT ? mean : values[index])
                    .toArray();
        });
        return new TypedSolution<>(
                this,
                solver.once()
                        .prepare(model)
                        .startFrom((phase, state) -> start[phase][state])
                        .solve());
    }
}
