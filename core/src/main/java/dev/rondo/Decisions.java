package dev.rondo;

import dev.rondo.internal.build.CsrArrays;
import dev.rondo.internal.build.CsrBuffers;
import dev.rondo.internal.build.MatrixRows;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.support.Fault;
import java.nio.Buffer;
import java.util.List;
import org.ejml.data.DMatrix;

/** Describes the actions of each state of a phase. */
@FunctionalInterface
public interface Decisions {
    /**
     * Lists a state's actions; there must be at least one, unless the builder allows ends.
     *
     * @param state the state, counted from 0 within its phase
     * @param choices takes the actions; valid only during this call
     */
    void describe(int state, Choices choices);

    /**
     * {@return the decisions held in compressed-row arrays} They are kept, and copied when the model is built.
     *
     * @param firstChoice each state's first choice, then the number of choices
     * @param actions each choice's action
     * @param rewards each choice's expected reward
     * @param firstTransition each choice's first transition, then the number of transitions
     * @param targets each transition's state in the next phase
     * @param probabilities each transition's probability
     * @throws ModelException if the lengths or the offsets do not agree
     */
    static Decisions fromCsr(
            int[] firstChoice,
            int[] actions,
            double[] rewards,
            int[] firstTransition,
            int[] targets,
            double[] probabilities) {
        return CsrDecisions.ofArrays(firstChoice, actions, rewards, firstTransition, targets, probabilities, false);
    }

    /**
     * {@return the decisions in compressed rows that are read in bulk when the model is built} Rows whose targets
     * ascend are read fastest.
     *
     * @param firstChoice each state's first choice in the source, then the end of the last one's; kept
     * @param source the rows
     * @throws ModelException if the offsets fall
     */
    static Decisions fromCsr(int[] firstChoice, CsrSource source) {
        return CsrDecisions.of(firstChoice, source, false);
    }

    /**
     * {@return the decisions held in compressed-row arrays, whose transitions are swept where they lie} They are checked
     * when the model is built, as by {@code fromCsr}. No array may change while the model or a solution of it is in use.
     *
     * @param firstChoice each state's first choice, then the number of choices
     * @param actions each choice's action
     * @param rewards each choice's expected reward
     * @param firstTransition each choice's first transition, then the number of transitions
     * @param targets each transition's state in the next phase
     * @param probabilities each transition's probability
     * @throws ModelException if the lengths or the offsets do not agree
     */
    static Decisions wrapCsr(
            int[] firstChoice,
            int[] actions,
            double[] rewards,
            int[] firstTransition,
            int[] targets,
            double[] probabilities) {
        return CsrDecisions.ofArrays(firstChoice, actions, rewards, firstTransition, targets, probabilities, true);
    }

    /**
     * {@return the same for buffers, direct or not, each from its position to its limit} Whole numbers are in an {@code
     * IntBuffer} or a {@code LongBuffer}, and the others in a {@code DoubleBuffer} or a {@code FloatBuffer}. Their
     * contents may not change while the model or a solution of it is in use.
     *
     * @param firstChoice each state's first choice, then the number of choices
     * @param actions each choice's action
     * @param rewards each choice's expected reward
     * @param firstTransition each choice's first transition, then the number of transitions
     * @param targets each transition's state in the next phase
     * @param probabilities each transition's probability
     * @throws ModelException if a buffer has another type, or the lengths or the offsets do not agree
     */
    static Decisions wrapCsr(
            Buffer firstChoice,
            Buffer actions,
            Buffer rewards,
            Buffer firstTransition,
            Buffer targets,
            Buffer probabilities) {
        try {
            CsrBuffers buffers = new CsrBuffers(firstChoice, actions, rewards, firstTransition, targets, probabilities);
            return CsrDecisions.of(buffers.firstChoice(), buffers, null, true);
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    /**
     * {@return the decisions in compressed rows whose transitions are read again for each sweep, from several threads at
     * once} The source must give the same ones for as long as the model or a solution of it is in use.
     *
     * @param firstChoice each state's first choice in the source, then the end of the last one's; kept
     * @param source the rows
     * @throws ModelException if the offsets fall
     */
    static Decisions wrapCsr(int[] firstChoice, CsrSource source) {
        return CsrDecisions.of(firstChoice, source, true);
    }

    /**
     * {@return the decisions held in EJML matrices, dense or sparse, which are copied at once}
     *
     * @param transitions for each action, a row per state and a column per state of the next phase
     * @param rewards a row per state and a column per action; minus infinity marks an action as unavailable
     * @throws ModelException if the shapes do not agree
     */
    static Decisions fromMatrices(List<? extends DMatrix> transitions, DMatrix rewards) {
        try {
            CsrArrays arrays = MatrixRows.of(transitions, rewards);
            return CsrDecisions.of(arrays.firstChoice(), arrays, null, false);
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    /**
     * {@return a reader of a phase's decisions before its stages, for one thread at a time} They lead to the nodes of
     * the first stage, if there is one.
     *
     * @param model the model
     * @param phase the phase, counted from 0
     */
    static Decisions beforeStages(Model model, int phase) {
        Dynamics dynamics = model.stored.dynamics();
        if (dynamics.timedLayer() > 0) {
            throw new ModelException("a random policy over " + model.time()
                    + " has its time in a stage, so its stages cannot be kept apart; multiply them out");
        }
        return new RowReplay(
                dynamics.ring().phase(phase).decision(),
                dynamics.sign(),
                dynamics.deadEnds().in(phase));
    }
}
