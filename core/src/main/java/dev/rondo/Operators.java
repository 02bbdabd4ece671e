package dev.rondo;

import dev.rondo.internal.operator.WeighedPhase;
import dev.rondo.internal.prepare.LayoutChooser;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.internal.sweep.Engine;

/**
 * The sweep operators of a model, to be called alone, on the caller's arrays and in the model's own sign. They
 * remember the policy that the last optimisation of each phase chose. For one thread at a time; steady-state calls
 * do not allocate.
 *
 * <pre>{@code
 * Operators operators = Solver.of(Criterion.discounted(0.9)).operators(model);
 * operators.optimize(0, next, values); // one Bellman step for phase 0
 * }</pre>
 */
public final class Operators implements Policy {
    private final Model model;
    private final Bellman bellman;
    private final double[][] inputs;

    Operators(Model model, Engine engine, Criterion criterion) {

        if (model.time() != Time.STEPS) {
            throw new ModelException("a sweep operator needs a model in steps, and this one has " + model.time()
                    + "; cut time into equal steps");
        }
        if (!model.stored.dynamics().deadEnds().isEmpty()) {
            throw new ModelException("a sweep operator needs a model without dead ends");
        }
        this.model = model;
        bellman = new Bellman(ring(model, criterion, engine), engine, criterion.discount(), 0);
        inputs = model.ring.newValues();
    }

    private static Ring ring(Model model, Criterion criterion, Engine engine) {
        Problem problem = Criterion.average().weighing(criterion.asked.rule).problem(model, Request.NONE);
        Weighing.Applied weighing = problem.weighing();
        try {
            return weighing == null
                    ? LayoutChooser.choose(model.ring, engine.team())
                    : WeighedPhase.ring(problem, weighing);
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
    }

    /**
     * Applies U to one phase: {@code out = best over actions of (r + β P next)}.
     *
     * @param phase the phase, counted from 0
     * @param next (input) the values of the next phase
     * @param out (output) the values of this phase; it may be the same array
     * @return a bound on the rounding error of every result
     * @throws IllegalArgumentException if an array has the wrong length, or an input is not finite
     */
    public double optimize(int phase, double[] next, double[] out) {
        try {
            double error = bellman.maximise(phase, input(phase, next, out), out);
            restoreSign(out);
            return error;
        } catch (Fault fault) {
            bellman.restart(bellman.discount());
            throw model.labels.error(fault);
        }
    }

    /**
     * Applies L_f to one phase: {@code out = r + β P next} under the remembered policy.
     *
     * @param phase the phase, counted from 0
     * @param next (input) the values of the next phase
     * @param out (output) the values of this phase; it may be the same array
     * @throws IllegalArgumentException if an array has the wrong length, or an input is not finite
     */
    public void follow(int phase, double[] next, double[] out) {
        bellman.follow(phase, input(phase, next, out), true, out);
        restoreSign(out);
    }

    /**
     * Applies the cycle sweep W in place: it reads phase 0's values, and optimises the phases backwards.
     *
     * @param values (input and output) the values by phase and state
     */
    public void optimizeCycle(double[][] values) {
        for (int phase = model.phases() - 1; phase >= 0; phase--) {
            optimize(phase, values[model.ring.next(phase)], values[phase]);
        }
    }

    /**
     * Applies W(f) in place: the cycle sweep under the remembered policy.
     *
     * @param values (input and output) the values by phase and state
     */
    public void followCycle(double[][] values) {
        for (int phase = model.phases() - 1; phase >= 0; phase--) {
            follow(phase, values[model.ring.next(phase)], values[phase]);
        }
    }

    /**
     * Replaces the remembered policy, which at first takes each state's first action.
     *
     * @param policy the action of each state
     * @throws ModelException if the policy takes an action that a state does not have
     */
    public void setPolicy(Policy policy) {
        int[][] choices;
        try {
            choices = PolicyTable.stationary(model.stored.dynamics(), policy::action, policy.byStep());
        } catch (Fault fault) {
            throw model.labels.error(fault);
        }
        for (int phase = 0; phase < choices.length; phase++) {
            int[] ofPhase = choices[phase];
            bellman.setPolicy(phase, state -> ofPhase[state]);
        }
    }

    @Override
    public int action(int phase, int state) {
        return model.ring.phase(phase).decision().action(state, bellman.policy()[phase][state]);
    }

    private double[] input(int phase, double[] next, double[] out) {
        double[] input = inputs[model.ring.next(phase)];
        if (next.length != input.length || out.length != model.states(phase)) {
            throw new IllegalArgumentException("phase " + model.phaseLabel(phase) + " maps " + input.length
                    + " values to " + model.states(phase) + ", not " + next.length + " to " + out.length);
        }
        int sign = model.stored.dynamics().sign();
        for (int state = 0; state < input.length; state++) {
            if (!Double.isFinite(next[state])) {
                throw new IllegalArgumentException("the value of state " + state + " is " + next[state]);
            }
            input[state] = sign * next[state];
        }
        return input;
    }

    private void restoreSign(double[] out) {
        for (int state = 0; model.minimizes() && state < out.length; state++) {
            out[state] = 0 - out[state];
        }
    }
}
