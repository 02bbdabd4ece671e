package dev.rondo;

/**
 * Compressed rows that are read a range at a time, as from a file, so that they never all need to be in memory. A
 * parallel builder calls it from several threads at once. Each method fills its arrays from index 0.
 *
 * @see Decisions#fromCsr(int[], CsrSource)
 * @see Decisions#wrapCsr(int[], CsrSource)
 */
public interface CsrSource {
    /**
     * Reads a range of choices.
     *
     * @param first the first choice
     * @param count how many to read, which may be none
     * @param actions (output) each choice's action
     * @param rewards (output) each choice's expected reward
     * @param firstTransition (output) each choice's first transition, then the end of the last one's
     */
    void readChoices(int first, int count, int[] actions, double[] rewards, long[] firstTransition);

    /**
     * Reads a range of transitions.
     *
     * @param first the first transition
     * @param count how many to read
     * @param targets (output) each transition's state in the next phase
     * @param probabilities (output) each transition's probability
     */
    void readTransitions(long first, int count, int[] targets, double[] probabilities);
}
