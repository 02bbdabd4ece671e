package dev.rondo;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Fault;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.ArrayPool;
import dev.rondo.kernels.Team;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ForkJoinPool;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A Markov decision process as a ring of phases: each has its own states and leads into the next, and the last into the
 * first. One phase is an ordinary process. A model is validated when it is built, immutable, and safe to share between
 * threads.
 */
public final class Model {
    /** Gives a reward, or a cost in a model that minimises, for each choice. */
    @FunctionalInterface
    public interface Rewards {
        /** Returns what an action earns. */
        double of(int phase, int state, int action);
    }

    final Ring ring;
    final Labels labels;
    private final boolean minimizes;
    private final boolean leaks;
    private final OptionalDouble discount;

    private Model(Ring ring, Labels labels, boolean minimizes, boolean leaks, OptionalDouble discount) {
        this.ring = ring;
        this.labels = labels;
        this.minimizes = minimizes;
        this.leaks = leaks;
        this.discount = discount;
    }

    /** Returns a builder with no phases. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the number of phases that the model was given; every other method counts phases as this does. */
    public int phases() {
        return ring.period();
    }

    /** Returns the number of phases or, if there is just one, the period found by reading its transitions. */
    public int period() {
        return Periods.find(ring).period(ring);
    }

    /** Returns the number of states in a phase. */
    public int states(int phase) {
        return ring.size(phase);
    }

    /** Returns the number of states in all phases. */
    public long states() {
        return ring.states();
    }

    /** Returns the number of pairs of a state and one of its actions. */
    public long choices() {
        return ring.choices();
    }

    /** Returns the number of transitions in a cycle, stage by stage, after zeros are dropped and repeats added up. */
    public long transitions() {
        return ring.entries();
    }

    /** Returns the number of chance stages after a phase's decision. */
    public int stages(int phase) {
        return ring.phase(phase).layers().length - 1;
    }

    /** Returns the bytes that the rows and rewards take, counting what is shared once. */
    public long bytes() {
        return ring.bytes(new ArrayPool());
    }

    /** Returns whether the numbers are costs. */
    public boolean minimizes() {
        return minimizes;
    }

    /** Returns whether the probabilities of some row sum to less than 1. */
    public boolean leaks() {
        return leaks;
    }

    /** Returns the discount that came with the model, if any did. */
    public OptionalDouble discount() {
        return discount;
    }

    /** Returns a phase's name, or its number if it has none. */
    public String phaseLabel(int phase) {
        return labels.phase(phase);
    }

    /** Returns a state's name, or its number if it has none. */
    public String stateLabel(int phase, int state) {
        return labels.states().get(phase).label(state);
    }

    /** Returns an action's name, or its number if it has none. */
    public String actionLabel(int action) {
        return labels.actions().apply(action);
    }

    /** Returns a state's actions, in the order in which they were listed. */
    public int[] actions(int phase, int state) {
        Layer layer = ring.phase(phase).decision();
        Block block = layer.blockOf(Objects.checkIndex(state, layer.size()));
        return Arrays.copyOfRange(
                block.actions(), block.starts()[state - block.first()], block.starts()[state - block.first() + 1]);
    }

    /**
     * Returns a reader of a phase's rows, for one thread at a time. Stages come multiplied out, with their per-transition
     * discounts folded into the probabilities.
     */
    public Decisions decisions(int phase) {
        return new RowReplay(ring.phase(phase), sign());
    }

    /** Returns about how many transitions {@link #decisions} gives in all; exactly, unless there are stages. */
    public double multipliedTransitions() {
        return FlatModel.estimateEntries(ring);
    }

    /** Returns a model that shares these transitions and gives the choices other rewards; those of stages stay. */
    public Model withRewards(Rewards rewards) {
        Ring changed = ring.withRewards(phase -> (state, choice, action, old) -> {
            double reward = rewards.of(phase, state, action);
            if (!Double.isFinite(reward)) {
                throw labels.error(phase, state, action, "the reward " + reward + " is not a finite number", false);
            }
            return sign() * reward;
        });
        return new Model(changed, labels, minimizes, leaks, discount);
    }

    /** Returns the same model with another stored discount, from 0 to 1. */
    public Model withDiscount(double perStep) {
        return new Model(ring, labels, minimizes, leaks, stored(perStep));
    }

    private static OptionalDouble stored(double discount) {
        if (!(discount >= 0 && discount <= 1)) {
            throw new ModelException("the discount " + discount + " is not between 0 and 1");
        }
        return OptionalDouble.of(discount);
    }

    /** Returns what turns the model's numbers into the rewards that are stored, and back. */
    int sign() {
        return minimizes ? -1 : 1;
    }

    /** Returns the place among a state's choices of the action that a policy takes there. */
    int choice(int phase, int state, int action) {
        int choice = ring.phase(phase).decision().choiceOf(state, action);
        if (choice < 0) {
            throw labels.error(phase, state, "the policy takes action " + action + ", which this state does not have");
        }
        return choice;
    }

    /** Returns each state's choice under a policy that is the same in every cycle. */
    int[][] choices(Policy policy) {
        if (policy.byStep()) {
            throw new IllegalArgumentException("a policy that changes by step needs a finite horizon");
        }
        int[][] choices = ring.newPolicy();
        for (int c = 0; c < choices.length; c++) {
            int phase = c;
            Arrays.setAll(choices[phase], state -> choice(phase, state, policy.action(phase, state)));
        }
        return choices;
    }

    @Override
    public String toString() {
        return "Model[phases=" + phases() + ", states=" + states() + ", choices=" + choices() + ", transitions="
                + transitions() + "]";
    }

    /** Collects phases and options in any order. The callbacks run during {@link #build}, once for each state. */
    public static final class Builder {
        private final List<Assembler.Draft> drafts = new ArrayList<>();
        private IntFunction<String> actionLabels = Integer::toString;
        private DoubleConsumer progress = share -> {};
        private OptionalDouble discount = OptionalDouble.empty();
        private @Nullable ForkJoinPool pool;
        private boolean minimizes;
        private boolean allowsLeaks;
        private boolean normalizes;

        private Builder() {}

        /** Adds an unnamed phase of numbered states: a decision, then any chance stages. */
        public Builder phase(int states, Decisions decisions, Stage... stages) {
            return phase("", states, decisions, stages);
        }

        /** Adds a phase of numbered states: a decision, then any chance stages. */
        public Builder phase(String name, int states, Decisions decisions, Stage... stages) {
            return phase(name, States.numbered(states), decisions, stages);
        }

        /** Adds a phase of labelled states: a decision, then any chance stages. An empty name means none. */
        public Builder phase(String name, States states, Decisions decisions, Stage... stages) {
            String called = "phase " + (name.isEmpty() ? Integer.toString(drafts.size()) : name);
            if (states.size() < 1 || Arrays.stream(stages).anyMatch(stage -> stage.nodes.size() < 1)) {
                throw new ModelException(
                        called + " needs at least one state, and each of its stages at least one node");
            }
            if (decisions instanceof CsrDecisions rows && rows.states() != states.size()) {
                throw new ModelException(
                        called + " has " + states.size() + " states, but its rows describe " + rows.states());
            }
            drafts.add(new Assembler.Draft(name, states, Objects.requireNonNull(decisions), List.of(stages)));
            return this;
        }

        /** Names the actions. */
        public Builder actionLabels(IntFunction<String> labels) {
            actionLabels = Objects.requireNonNull(labels);
            return this;
        }

        /** Makes the numbers costs. */
        public Builder minimize() {
            minimizes = true;
            return this;
        }

        /** Stores a discount from 0 to 1 with the model, for files and the command line; a criterion has its own. */
        public Builder discount(double perStep) {
            discount = stored(perStep);
            return this;
        }

        /** Lets a row's probabilities sum to less than 1; with the rest, the process ends. */
        public Builder allowLeaks() {
            allowsLeaks = true;
            return this;
        }

        /** Divides every row by its sum. Without this, only rows within 1e-6 of 1 are. */
        public Builder normalize() {
            normalizes = true;
            return this;
        }

        /** Builds on the common pool, straight into compact layouts. The callbacks must be safe for many threads, and one that several phases share is run for the first alone. */
        public Builder parallel() {
            return parallel(ForkJoinPool.commonPool());
        }

        /** Builds as {@link #parallel()} does, on this thread and the given pool. */
        public Builder parallel(ForkJoinPool helpers) {
            pool = Objects.requireNonNull(helpers);
            return this;
        }

        /** Reports the share built so far, from one building thread at a time. */
        public Builder onProgress(DoubleConsumer listener) {
            progress = Objects.requireNonNull(listener);
            return this;
        }

        /**
         * Runs the callbacks and validates what they describe.
         *
         * @throws ModelException at the first invalid row, or as soon as it is clear that the model cannot fit
         */
        public Model build() {
            if (drafts.isEmpty()) {
                throw new ModelException("a model needs at least one phase");
            }
            Labels labels = new Labels(
                    drafts.stream().map(Assembler.Draft::name).toList(),
                    drafts.stream().map(Assembler.Draft::states).toList(),
                    actionLabels);
            Team team = pool == null ? null : new Team(pool, Options.threadsOf(pool));
            try {
                Assembler assembler =
                        new Assembler(drafts, new RowRules(minimizes, allowsLeaks, normalizes), labels, team, progress);
                return new Model(assembler.assemble(), labels, minimizes, assembler.sawLeak(), discount);
            } catch (Fault fault) {
                throw labels.error(fault, Periods.declared());
            } finally {
                if (team != null) {
                    team.rest();
                }
            }
        }
    }
}
