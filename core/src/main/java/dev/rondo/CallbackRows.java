package dev.rondo;

import dev.rondo.internal.build.CallbackFailure;
import dev.rondo.internal.build.CsrRows;
import dev.rondo.internal.build.DeclaredPhase;
import dev.rondo.internal.build.DeclaredRows;
import dev.rondo.internal.build.DeclaredStage;
import dev.rondo.internal.build.RowCalls;
import dev.rondo.internal.model.Names;
import dev.rondo.kernels.CallScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A caller's callback as the rows of a layer. */
final class CallbackRows implements DeclaredRows {
    private final Decisions decisions;

    CallbackRows(Decisions decisions) {
        this.decisions = Objects.requireNonNull(decisions);
    }

    static Names names(States states) {
        return new Names(states.size(), states::label, states);
    }

    /** Checks that a phase's parts agree, and adds the stages of a grid's chains. */
    static DeclaredPhase phase(int number, String name, Names states, Decisions decisions, Stage... stages) {
        CallbackRows rows = new CallbackRows(decisions);
        String called = "phase " + (name.isEmpty() ? Integer.toString(number) : name);
        List<Stage> all = new ArrayList<>(decisions instanceof GridDecisions moves ? moves.next.stages : List.of());
        all.addAll(List.of(stages));
        List<DeclaredStage> declared = new ArrayList<>();
        boolean empty = states.size() < 1;
        for (Stage stage : all) {
            declared.add(stage.declared);
            empty |= stage.size() < 1;
        }
        if (empty) {
            throw new ModelException(called + " needs at least one state, and each of its stages at least one node");
        }
        if (decisions instanceof CsrDecisions csr && csr.rows.states() != states.size()) {
            throw new ModelException(
                    called + " has " + states.size() + " states, but its rows describe " + csr.rows.states());
        }
        if (decisions instanceof GridDecisions moves && moves.grid.size() != states.size()) {
            throw new ModelException(
                    called + " has " + states.size() + " states, but its rules are for a grid of " + moves.grid.size());
        }
        return new DeclaredPhase(name, states, rows, declared);
    }

    @Override
    public IntConsumer describer(RowCalls calls, @Nullable IntConsumer earlier) {
        return new Placing(calls, earlier instanceof Placing other ? other.handles : new Handles(calls));
    }

    @Override
    public @Nullable CsrRows compressed() {
        return decisions instanceof CsrDecisions csr ? csr.rows : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CallbackRows rows && decisions.equals(rows.decisions);
    }

    @Override
    public int hashCode() {
        return decisions.hashCode();
    }

    /** Runs the callback, and adds the place to what it throws. */
    private final class Placing implements IntConsumer {
        private final RowCalls calls;
        private final Handles handles;

        /** A grid guards its own moves, and so needs no handles. */
        private final @Nullable IntConsumer onGrid;

        Placing(RowCalls calls, Handles handles) {
            this.calls = calls;
            this.handles = handles;
            onGrid = decisions instanceof GridDecisions moves ? moves.describer(calls) : null;
        }

        @Override
        public void accept(int state) {
            try {
                if (onGrid == null) {
                    handles.describe(decisions, state);
                } else {
                    onGrid.accept(state);
                }
            } catch (ModelException | CallScope.Interrupted placed) {
                throw placed;
            } catch (CallbackFailure failure) {
                RuntimeException placed = calls.errorHere("the rules threw " + failure.getCause());
                placed.initCause(failure.getCause());
                throw placed;
            } catch (RuntimeException thrown) {
                // The exception stays the caller's own, so that it can be caught as before.
                thrown.addSuppressed(calls.errorHere("the callback threw " + thrown));
                throw thrown;
            }
        }
    }
}
