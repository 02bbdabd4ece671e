package dev.rondo;

import dev.rondo.internal.build.Numbering;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Memory;
import dev.rondo.kernels.CallScope;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a typed model's rules once for each state that they lead to, and keeps the rows until they are built. */
final class Exploration<S, A> {
    /** With room for lists to grow, and for the model. About half of it is taken as the states are found. */
    private static final int BYTES_PER_TRANSITION = 32;

    private static final int BYTES_PER_STATE = 100;

    private final List<String> names;
    private final int mostStates;
    private final TypedModel.Rules<S, A> rules;
    private final List<Numbering<S>> states = new ArrayList<>();
    private final List<Rows> rows = new ArrayList<>();
    private final Numbering<A> actions = new Numbering<>();
    private int leadIn;
    private int found;
    private long transitions;
    private int phase;
    private int state;
    private @Nullable A action;

    /** Counts the states and actions begun, so that what was kept from an earlier one is refused. */
    private long turn;

    Exploration(List<String> names, int mostStates, TypedModel.Rules<S, A> rules) {
        this.names = List.copyOf(names);
        this.mostStates = mostStates;
        this.rules = rules;
        for (int i = 0; i < names.size(); i++) {
            states.add(new Numbering<>());
            rows.add(new Rows());
        }
    }

    TypedModel<S, A> from(Collection<? extends S> starts, Model.Builder settings) {
        if (names.isEmpty() || starts.isEmpty()) {
            throw new ModelException("exploring needs at least one phase and one start state");
        }
        // The builder refuses a lead-in that leaves no cycle.
        leadIn = Math.min(settings.plan.leadIn, names.size() - 1);
        for (S start : starts) {
            states.get(0).of(Objects.requireNonNull(start));
        }
        found = states.get(0).items().size();
        for (int described = 0; described < found; phase = (phase + 1) % names.size()) {
            for (state = rows.get(phase).states();
                    state < states.get(phase).items().size();
                    state++, described++) {
                describe();
            }
        }
        for (int c = 0; c < names.size(); c++) {
            List<S> items = states.get(c).items();
            if (items.isEmpty()) {
                throw new ModelException("phase " + names.get(c) + " cannot be reached from the start states");
            }
            settings.phase(
                    names.get(c),
                    States.labelled(items.size(), index -> String.valueOf(items.get(index))),
                    rows.get(c));
        }
        List<A> listed = actions.items();
        Model model = settings.actionLabels(number -> number == 0 ? "none" : String.valueOf(listed.get(number - 1)))
                .build();
        if (model.phases() != names.size()) {
            throw new ModelException("the builder for the settings must have no phases of its own");
        }
        return new TypedModel<>(model, states, actions);
    }

    private void describe() {
        CallScope.current().heedInterrupt();
        Rows own = rows.get(phase);
        long at = place();
        action = null;
        turn++;
        try {
            rules.describe(phase, states.get(phase).items().get(state), next -> begin(own, at, next));
        } catch (ModelException | CallScope.Interrupted placed) {
            throw placed;
        } catch (RuntimeException thrown) {
            ModelException placed = error("the rules threw " + thrown);
            placed.initCause(thrown);
            throw placed;
        }
        turn++;
        own.firstChoice.add(own.actions.size());
    }

    private void requireRoom() {
        double bytes = (double) BYTES_PER_TRANSITION * (double) transitions + (double) BYTES_PER_STATE * found;
        if (!Memory.fits(bytes, bytes / 2)) {
            throw error("the " + transitions + " transitions so far fill the memory; "
                    + (CallScope.current().budget() < bytes ? "raise the budget" : "allow more with -Xmx"));
        }
    }

    private long place() {
        return (long) state * names.size() + phase;
    }

    private ModelException error(String reason) {
        String name = names.get(phase);
        return new ModelException(
                (names.size() == 1 && name.isEmpty() ? "" : "phase " + name + ", ") + "state "
                        + states.get(phase).items().get(state) + (action == null ? "" : ", action " + action) + ": "
                        + reason,
                phase,
                state,
                null,
                false);
    }

    private TypedModel.Results<S> begin(Rows own, long at, A next) {
        if (at != place()) {
            throw error("the choices were kept from another state; each is valid only during its own call");
        }
        action = Objects.requireNonNull(next, "the action is null");
        own.actions.add(actions.of(next) + 1);
        own.firstReward.add(own.rewards.size());
        own.ends.add(own.targets.size());
        return new Open(own, ++turn);
    }

    private final class Open implements TypedModel.Results<S> {
        private final Rows own;
        private final long begun;

        Open(Rows own, long begun) {
            this.own = own;
            this.begun = begun;
        }

        private int row() {
            if (begun != turn) {
                throw error(
                        "the results were kept from an earlier action; finish each action before starting the next");
            }
            return own.actions.size() - 1;
        }

        @Override
        public TypedModel.Results<S> lasting(double duration) {
            own.durations.put((long) row() << Integer.SIZE | own.targets.size(), duration);
            return this;
        }

        @Override
        public TypedModel.Results<S> reward(double amount) {
            int row = row();
            own.rewards.add(amount);
            own.firstReward.set(row + 1, own.rewards.size());
            return this;
        }

        @Override
        public TypedModel.Results<S> toWithReward(S next, double probability, double reward) {
            int row = row();
            if (probability == 0) {
                return this;
            }
            Numbering<S> later = states.get(Ring.phaseAt(phase + 1L, names.size(), leadIn));
            int known = later.items().size();
            int target = later.of(Objects.requireNonNull(next, "the next state is null"));
            if (target == known && ++found > mostStates) {
                throw error("it leads to " + next + ", and with that more than " + mostStates
                        + " states can be reached; bound whatever keeps growing, or raise the limit");
            }
            if ((++transitions & 0x3FFF) == 0) {
                requireRoom();
            }
            if (reward != 0) {
                own.earned.size(own.targets.size());
                own.earned.add(reward);
            }
            own.targets.add(target);
            own.probabilities.add(probability);
            own.ends.set(row, own.targets.size());
            return this;
        }
    }

    /** One phase's rows, in the order of its states. Action 0 is left for a state that lists none. */
    private static final class Rows implements Decisions {
        final IntArrayList firstChoice = IntArrayList.of(0);
        final IntArrayList actions = new IntArrayList();
        final IntArrayList firstReward = IntArrayList.of(0);
        final DoubleArrayList rewards = new DoubleArrayList();
        final IntArrayList ends = new IntArrayList();
        final IntArrayList targets = new IntArrayList();
        final DoubleArrayList probabilities = new DoubleArrayList();

        /** The transitions' own rewards, as far as any has one. */
        final DoubleArrayList earned = new DoubleArrayList();

        /** The durations, by their row and the transition before which they were given. */
        final Map<Long, Double> durations = new HashMap<>();

        private void giveDuration(int row, int transition, Outcomes outcomes) {
            Double duration = durations.isEmpty() ? null : durations.get((long) row << Integer.SIZE | transition);
            if (duration != null) {
                outcomes.lasting(duration);
            }
        }

        int states() {
            return firstChoice.size() - 1;
        }

        @Override
        public void describe(int state, Choices choices) {
            for (int row = firstChoice.getInt(state); row < firstChoice.getInt(state + 1); row++) {
                Outcomes outcomes = choices.action(actions.getInt(row));
                for (int k = firstReward.getInt(row); k < firstReward.getInt(row + 1); k++) {
                    outcomes.reward(rewards.getDouble(k));
                }
                for (int k = row == 0 ? 0 : ends.getInt(row - 1); k < ends.getInt(row); k++) {
                    giveDuration(row, k, outcomes);
                    outcomes.toWithReward(
                            targets.getInt(k), probabilities.getDouble(k), k < earned.size() ? earned.getDouble(k) : 0);
                }
                giveDuration(row, ends.getInt(row), outcomes);
            }
        }
    }
}
