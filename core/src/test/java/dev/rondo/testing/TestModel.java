package dev.rondo.testing;

import dev.rondo.Decisions;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.Stage;
import dev.rondo.Time;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model as plain data, which the references read without going through Rondo.
 *
 * @param rows by phase, layer (the decision first, then any stages), state or node, and action
 */
public record TestModel(Row[][][][] rows, boolean minimizes) {
    /** Returns a one-phase model of rewards from each state's rows. */
    public static TestModel of(Row[]... states) {
        return new TestModel(new Row[][][][] {{states}}, false);
    }

    /**
     * Returns a built model's rows as it stores them, with its phases, stages, costs, leaks and per-transition discounts.
     * Each state's actions are numbered from 0 in the order of {@link Model#actions}; {@link #renumbered} does the same for
     * a policy. Labels, measures and the stored discount are left out, since no value depends on them.
     *
     * @throws IllegalArgumentException if the model has rates, durations or dead ends
     */
    public static TestModel of(Model model) {
        if (model.time() != Time.STEPS) {
            throw new IllegalArgumentException(
                    "a TestModel's time passes in steps, and this model has " + model.time());
        }
        List<List<Stage>> stages = Stage.allOf(model);
        Row[][][][] rows = new Row[model.phases()][][][];
        for (int phase = 0; phase < rows.length; phase++) {
            for (int state = 0; state < model.states(phase); state++) {
                if (model.isDeadEnd(phase, state)) {
                    throw new IllegalArgumentException("a TestModel has no dead ends, and phase "
                            + model.phaseLabel(phase) + ", state " + model.stateLabel(phase, state) + " is one");
                }
            }
            rows[phase] = Stream.concat(
                            Stream.<Row[][]>of(layer(model.states(phase), Decisions.beforeStages(model, phase))),
                            stages.get(phase).stream()
                                    .map(stage -> layer(
                                            stage.size(), (node, choices) -> stage.describe(node, choices.action(0)))))
                    .toArray(Row[][][]::new);
        }
        return new TestModel(rows, model.minimizes());
    }

    private static Row[][] layer(int size, Decisions decisions) {
        return IntStream.range(0, size)
                .mapToObj(state -> RowRecorder.rows(decisions, state))
                .toArray(Row[][]::new);
    }

    /** Returns a built model's policy with its actions numbered as in {@link #of(Model)}. A horizon must start in phase 0. */
    public static Policy renumbered(Model model, Policy policy) {
        return (index, state) -> {
            int action = policy.action(index, state);
            int[] actions = model.actions(index % model.phases(), state);
            return IntStream.range(0, actions.length)
                    .filter(place -> actions[place] == action)
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "phase " + index % model.phases() + ", state " + state + " has no action " + action));
        };
    }

    public int phases() {
        return rows.length;
    }

    public int states(int phase) {
        return rows[phase % rows.length][0].length;
    }

    public int actions(int phase, int state) {
        return rows[phase][0][state].length;
    }

    /** Returns the number of a phase's first state when all are numbered in a row; past the last, their count. */
    public int firstState(int phase) {
        return IntStream.range(0, phase).map(this::states).sum();
    }

    /** Returns how many states or nodes a layer leads to. */
    public int targets(int phase, int layer) {
        return layer + 1 < rows[phase].length ? rows[phase][layer + 1].length : states(phase + 1);
    }

    public Stream<Row> allRows() {
        return Arrays.stream(rows)
                .flatMap(Arrays::stream)
                .flatMap(Arrays::stream)
                .flatMap(Arrays::stream);
    }

    public double policies() {
        return Arrays.stream(rows)
                .flatMap(phase -> Arrays.stream(phase[0]))
                .mapToDouble(state -> state.length)
                .reduce(1, (a, b) -> a * b);
    }

    public Model.Builder builder() {
        Model.Builder builder = Model.builder().allowLeaks();
        for (int phase = 0; phase < phases(); phase++) {
            builder.phase(states(phase), decisions(phase), stages(phase));
        }
        return minimizes ? builder.minimize() : builder;
    }

    Stage[] stages(int phase) {
        return Arrays.stream(rows[phase])
                .skip(1)
                .map(nodes -> Stage.of(nodes.length, (node, outcomes) -> nodes[node][0].describe(outcomes)))
                .toArray(Stage[]::new);
    }

    Decisions decisions(int phase) {
        return (state, choices) -> {
            for (int action = 0; action < rows[phase][0][state].length; action++) {
                rows[phase][0][state][action].describe(choices.action(action));
            }
        };
    }

    /** Returns the model with its decisions given as compressed rows, unless it has stages or discounts. */
    public Model buildInBulk() {
        if (Arrays.stream(rows).anyMatch(phase -> phase.length > 1)
                || allRows()
                        .flatMapToDouble(row -> Arrays.stream(row.discounts()))
                        .anyMatch(discount -> discount < 1)) {
            return build();
        }
        Model.Builder builder = Model.builder().allowLeaks().parallel();
        for (Row[][][] phase : rows) {
            List<Row> all = Arrays.stream(phase[0]).flatMap(Arrays::stream).toList();
            builder.phase(
                    phase[0].length,
                    Decisions.fromCsr(
                            offsets(Arrays.stream(phase[0]).mapToInt(state -> state.length)),
                            Arrays.stream(phase[0])
                                    .flatMapToInt(state -> IntStream.range(0, state.length))
                                    .toArray(),
                            all.stream().mapToDouble(Row::reward).toArray(),
                            offsets(all.stream().mapToInt(row -> row.targets().length)),
                            all.stream()
                                    .flatMapToInt(row -> Arrays.stream(row.targets()))
                                    .toArray(),
                            all.stream()
                                    .flatMapToDouble(row -> Arrays.stream(row.probabilities()))
                                    .toArray()));
        }
        return (minimizes ? builder.minimize() : builder).build();
    }

    private static int[] offsets(IntStream counts) {
        int[] offsets = IntStream.concat(IntStream.of(0), counts).toArray();
        Arrays.parallelPrefix(offsets, Integer::sum);
        return offsets;
    }

    public Model build() {
        return builder().build();
    }

    /** Returns a choice with its stages multiplied out, and its discounts folded into its probabilities. */
    public Row product(int phase, int state, int action) {
        Map<Integer, Double> reached = Map.of(state, 1.0);
        double reward = 0;
        for (int layer = 0; layer < rows[phase].length; layer++) {
            Map<Integer, Double> next = new TreeMap<>();
            for (Map.Entry<Integer, Double> node : reached.entrySet()) {
                Row row = rows[phase][layer][node.getKey()][layer == 0 ? action : 0];
                double share = node.getValue()
                        / (row.leaks() ? 1 : Arrays.stream(row.probabilities()).sum());
                reward += node.getValue() * row.reward();
                for (int k = 0; k < row.targets().length; k++) {
                    next.merge(row.targets()[k], share * row.probabilities()[k] * row.discounts()[k], Double::sum);
                }
            }
            reached = next;
        }
        return Row.of(
                reward,
                reached.entrySet().stream()
                        .flatMapToDouble(entry -> DoubleStream.of(entry.getKey(), entry.getValue()))
                        .toArray());
    }

    /** Returns the model with each state's choices changed; the change is also told the phase and the state. */
    TestModel mapChoices(BiFunction<Row[], int[], Row[]> change) {
        Row[][][][] changed = Arrays.stream(rows).map(Row[][][]::clone).toArray(Row[][][][]::new);
        for (int c = 0; c < phases(); c++) {
            int phase = c;
            changed[phase][0] = IntStream.range(0, states(phase))
                    .mapToObj(state -> change.apply(rows[phase][0][state], new int[] {phase, state}))
                    .toArray(Row[][]::new);
        }
        return new TestModel(changed, minimizes);
    }

    /** Returns the model with every row changed; the change is also told the phase, the layer and the state or node. */
    TestModel mapRows(BiFunction<Row, int[], Row> change) {
        Row[][][][] changed = new Row[phases()][][][];
        Arrays.setAll(
                changed,
                phase -> IntStream.range(0, rows[phase].length)
                        .mapToObj(layer -> IntStream.range(0, rows[phase][layer].length)
                                .mapToObj(state -> Arrays.stream(rows[phase][layer][state])
                                        .map(row -> change.apply(row, new int[] {phase, layer, state}))
                                        .toArray(Row[]::new))
                                .toArray(Row[][]::new))
                        .toArray(Row[][][]::new));
        return new TestModel(changed, minimizes);
    }

    /** Returns a model's rows as it stores them: rescaled, added up and multiplied out in doubles. */
    static TestModel readBack(Model model) {
        return new TestModel(
                IntStream.range(0, model.phases())
                        .mapToObj(phase -> new Row[][][] {layer(model.states(phase), model.decisions(phase))})
                        .toArray(Row[][][][]::new),
                model.minimizes());
    }

    public TestModel multipliedOut() {
        Row[][][][] flat = new Row[phases()][][][];
        Arrays.setAll(flat, phase -> new Row[][][] {
            IntStream.range(0, states(phase))
                    .mapToObj(state -> IntStream.range(0, actions(phase, state))
                            .mapToObj(action -> product(phase, state, action))
                            .toArray(Row[]::new))
                    .toArray(Row[][]::new)
        });
        return new TestModel(flat, minimizes);
    }

    /** Returns the model table. Stages are multiplied out, and a leak is a transition with a discount of 0. */
    public String table() {
        StringBuilder table = new StringBuilder(
                "phase,state,action,next_state,probability," + (minimizes ? "cost" : "reward") + ",discount\n");
        for (int phase = 0; phase < phases(); phase++) {
            for (int state = 0; state < states(phase); state++) {
                for (int action = 0; action < actions(phase, state); action++) {
                    Row row = rows[phase].length > 1 ? product(phase, state, action) : rows[phase][0][state][action];
                    String start = phase + "," + state + "," + action + ",";
                    for (int k = 0; k < row.targets().length; k++) {
                        table.append(start + row.targets()[k] + "," + row.probabilities()[k] + "," + row.reward() + ","
                                + row.discounts()[k] + "\n");
                    }
                    if (row.leaks()) {
                        table.append(start + "0,"
                                + (1 - Arrays.stream(row.probabilities()).sum()) + "," + row.reward() + ",0\n");
                    }
                }
            }
        }
        return table.toString();
    }

    @Override
    public String toString() {
        return allRows().count() > 40 ? "a model of " + allRows().count() + " rows" : table();
    }
}
