package dev.rondo;

import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.run.ValueDerivatives;

/**
 * How a solution under logit choice changes with the parameters of its rewards, as estimation by maximum likelihood needs. Parameters are
 * counted from 0, in the order of their {@linkplain SolutionChances#derivatives features}. These numbers have no bounds. Immutable.
 */
public final class Derivatives {
    private final Problem problem;
    private final double scale;
    private final double[][][] ofValues;
    private final double[][][] ofChoices;
    private final double[] ofGain;

    /** By phase, each state's first choice. */
    private final int[][] firstChoices;

    Derivatives(Problem problem, double scale, ValueDerivatives found) {
        this.problem = problem;
        this.scale = scale;
        ofValues = found.ofValues;
        ofChoices = found.ofChoices;
        ofGain = found.ofGain;
        firstChoices = problem.ring().newPolicy();
        for (int phase = 0; phase < firstChoices.length; phase++) {
            for (int state = 1; state < firstChoices[phase].length; state++) {
                firstChoices[phase][state] = firstChoices[phase][state - 1]
                        + problem.ring().phase(phase).decision().actions(state - 1).length;
            }
        }
    }

    /**
     * {@return the derivative of a state's value, which under the average is the gain}
     *
     * @param parameter the parameter
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     */
    public double ofValue(int parameter, int phase, int state) {
        return problem.kind() == Objective.Kind.AVERAGE ? ofGain[parameter] : ofValues[parameter][phase][state];
    }

    /**
     * {@return the derivative of the logarithm of an action's chance}
     *
     * @param parameter the parameter
     * @param phase the phase, or under a horizon the step, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @throws IllegalArgumentException if the state has no such action
     */
    public double ofLogProbability(int parameter, int phase, int state, int action) {
        int own = problem.phaseAt(phase);
        int choice = problem.ring().phase(own).decision().choiceOf(state, action);
        if (choice < 0) {
            throw new IllegalArgumentException("state " + state + " has no action " + action);
        }
        return problem.sign() * ofChoices[parameter][phase][firstChoices[own][state] + choice] / scale;
    }
}
