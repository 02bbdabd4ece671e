package dev.rondo.internal.limit;

import java.util.List;
import java.util.Optional;

/**
 * The solves that a search needs. All is from the start state. Reward is to be made large, and each use must stay at
 * most its limit.
 */
interface LimitProblem {
    /** A policy, and what no policy exceeds. */
    record Optimum(int[][] actions, double upper) {}

    /** The priced model has no value. It carries the refusal that the caller sees if the search cannot get round it. */
    final class Undefined extends RuntimeException {
        private static final long serialVersionUID = 1;

        Undefined(RuntimeException refusal) {
            super(refusal);
        }
    }

    /** Maximises the reward, or with {@code usesAlone} nothing, less each price times its use, to within a gap. */
    Optimum maximise(double[] prices, boolean usesAlone, double gap);

    Interval reward(Mixture policy, double gap);

    Interval use(int limit, Mixture policy, double gap);

    /** Returns a policy's reward and then its uses without proof, if there is a quick way to them. */
    Optional<double[]> estimate(Mixture policy);

    /** Returns how often the last estimate's policy is in a state, or 1 if there are no estimates. */
    double visits(int index, int state);

    /** Gives no more estimates, and finds frequencies without them. */
    void distrustEstimates();

    /**
     * Returns the policy that takes each choice as often as a process that follows one of some policies, and so earns
     * and uses as much.
     *
     * @param shares the chance of each, at the start and at each later draw
     * @param rate how often in a step the policy is drawn again
     */
    Mixture byFrequency(List<int[][]> policies, double[] shares, double rate);

    /** Returns the same policy where it comes from the start, and elsewhere one that leads back there if any does. */
    int[][] returning(int[][] policy);

    /** Returns the problems with fewer choices in which the {@link Exits} of two policies are settled; none if they have none. */
    List<LimitProblem> settled(int[][] first, int[][] second);

    /** Returns the problem without a choice of each cycle that one policy never leaves, if the other can spare any. */
    Optional<LimitProblem> withoutCycles(int[][] endless, int[][] ending);

    /** Returns whether a cycle can make a sum infinite. */
    boolean mayBeEndless();

    /** Returns whether only the long run counts. */
    boolean isAverage();

    /** Returns the gap that the answer may have, where it is of this size. */
    double allowedGap(double magnitude);

    /** Returns the number of states in which a policy chooses. */
    long states();

    /** Returns a bound on the magnitude of what a step earns. */
    double rewardMagnitude();

    /** Returns a multiplier that makes a step's use of a limit weigh about as much as its reward. */
    double evenMultiplier(int limit);

    /** Tells whoever watches how much of the gap seems to be left. */
    void report(double gap);

    boolean isOutOfTime();
}
