package dev.rondo;

import dev.rondo.internal.model.PackedActions;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Fault;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A policy's actions and nothing else, in a few bits for each state. It needs no model, and is immutable and safe to share between
 * threads. Lookups do not allocate. It is saved as bytes, or by Java's serialisation.
 *
 * <pre>{@code
 * Files.write(file, solution.policy().toBytes());
 * int action = CompactPolicy.fromBytes(Files.readAllBytes(file)).action(phase, state);
 * }</pre>
 */
public final class CompactPolicy implements Policy, Serializable {
    private static final long serialVersionUID = 1;

    private final transient PackedActions actions;

    private CompactPolicy(PackedActions actions) {
        this.actions = actions;
    }

    static CompactPolicy of(int[] sizes, boolean byStep, Policy policy) {
        try {
            return new CompactPolicy(PackedActions.of(sizes, byStep, policy::action));
        } catch (Fault fault) {
            throw new ModelException(fault.reason());
        }
    }

    static CompactPolicy of(SolutionRows rows, boolean byStep) {
        return of(IntStream.range(0, rows.count()).map(rows::states).toArray(), byStep, rows::action);
    }

    /**
     * {@return the policy that was saved as some bytes, by this release or an earlier one}
     *
     * @param bytes what {@link #toBytes} gave
     * @throws IOException if they are something else, or damaged
     */
    public static CompactPolicy fromBytes(byte[] bytes) throws IOException {
        return new CompactPolicy(PackedActions.fromBytes(bytes));
    }

    /** {@return the policy as bytes, with a checksum} */
    public byte[] toBytes() {
        return actions.toBytes();
    }

    /** {@return how many values the {@code phase} arguments take: the model's phases, or the horizon's steps} */
    public int phases() {
        return actions.phases();
    }

    /**
     * {@return the number of states in a phase}
     *
     * @param phase the phase, or under a horizon the step, counted from 0
     */
    public int states(int phase) {
        return actions.states(phase);
    }

    @Override
    public int action(int phase, int state) {
        return actions.action(phase, state);
    }

    @Override
    public boolean byStep() {
        return actions.byStep;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CompactPolicy policy && actions.equals(policy.actions);
    }

    @Override
    public int hashCode() {
        return actions.hashCode();
    }

    @Override
    public String toString() {
        return actions.toString();
    }

    /**
     * {@return what is serialised in its place, which holds {@link #toBytes}}
     */
    private Object writeReplace() {
        return new Saved(toBytes());
    }

    /**
     * Refuses a stream that holds no such bytes.
     *
     * @param in the stream
     * @throws InvalidObjectException always
     */
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a policy is read from its bytes");
    }

    @SuppressWarnings("ArrayRecordComponent") // It lives only in a stream.
    private record Saved(byte[] bytes) implements Serializable {
        private Object readResolve() throws InvalidObjectException {
            try {
                return fromBytes(bytes);
            } catch (IOException damaged) {
                throw new InvalidObjectException(damaged.getMessage());
            }
        }
    }
}
