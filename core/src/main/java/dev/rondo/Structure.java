package dev.rondo;

import dev.rondo.internal.build.BuildPlan;
import dev.rondo.internal.structure.DeclaredStructure;
import dev.rondo.internal.support.Fault;
import java.util.Map;

/**
 * A model's states, actions and successors in the order in which they were declared, ready for other numbers. Immutable and safe
 * to share between threads.
 *
 * <pre>{@code
 * Structure bus = Structure.of(builder);
 * PreparedSolver prepared = bus.prepare(solver);
 * prepared.numbers(probabilities, rewards).solveInPlace();
 * }</pre>
 *
 * <p>The numbers come in two arrays: a probability for each call of {@code to}, zeros and repeats too, and the whole expected reward of
 * each action. Both run through the phases in order, and in each through the decisions and then the stages, whose nodes have a reward each. A
 * stage that phases share counts where it first comes, and so does a phase that is repeated.
 */
public final class Structure {
    final DeclaredStructure declared;

    private final Model model;

    private Structure(DeclaredStructure declared) {
        this.declared = declared;
        model = new Model(declared.build(declared.probabilities, declared.rewards), Map.of());
    }

    /**
     * Runs a builder's callbacks, once and in order on this thread, and keeps what they declare. Give every transition that some
     * model may need, with a probability of 0 if this one does not.
     *
     * @param builder the phases and settings, with valid numbers
     * @return the structure
     * @throws ModelException at the first invalid row, or if the structure cannot fit
     */
    public static Structure of(Model.Builder builder) {
        BuildPlan plan = builder.plan;
        try {
            return ModelException.during(
                    "building", plan.memoryBudget, true, () -> new Structure(new DeclaredStructure(plan)));
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    /** {@return the probabilities that were declared, in a new array} */
    public double[] probabilities() {
        return declared.probabilities.clone();
    }

    /** {@return the rewards or costs that were declared, in a new array} */
    public double[] rewards() {
        return declared.rewards.clone();
    }

    /** {@return the model with the numbers that were declared} */
    public Model model() {
        return model;
    }

    /**
     * {@return the model with other numbers}
     *
     * @param probabilities one for each transition that was declared; copied at once
     * @param rewards one for each choice and each node of a stage; copied at once
     * @throws ModelException if a row is invalid, or an array has another length
     */
    public Model model(double[] probabilities, double[] rewards) {
        return model.with(ModelException.during(
                "building", declared.memoryBudget(), true, () -> declared.build(probabilities, rewards)));
    }

    /**
     * {@return a solver of {@link #model()} that takes other {@link PreparedSolver#numbers numbers}}
     *
     * @param solver the criterion and the way to solve it
     * @throws ModelException if the model does not suit the criterion, or the work would not fit in memory
     */
    public PreparedSolver prepare(Solver solver) {
        return taking(solver, solver.prepare(model));
    }

    /**
     * {@return the same for many evaluations of one policy}
     *
     * @param solver the criterion and the way to solve it
     * @param policy the action of each state; copied at once
     * @throws ModelException if the model does not suit the criterion, or the work would not fit in memory
     */
    public PreparedSolver prepare(Solver solver, Policy policy) {
        return taking(solver, solver.prepare(model, policy));
    }

    private PreparedSolver taking(Solver solver, PreparedSolver prepared) {
        return ModelException.during(
                "preparing", solver.options.memoryBudget, model, () -> prepared.taking(this, solver.options));
    }
}
