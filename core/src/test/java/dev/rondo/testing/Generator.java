package dev.rondo.testing;

import dev.rondo.Criterion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes awkward models from a seed. */
public final class Generator {
    private static final double[] SCALES = {1, 1, 1, 1, 100, 1e-12, 1e12, 1e150, 1e-300, 0};

    private final SplittableRandom random;
    private final Criterion.Kind kind;
    private final double scale;
    private final boolean whole;
    private final boolean minimizes;
    private final int sign;
    private final double leaking;
    private final double discounting;
    private final double penalising;

    private Generator(long seed, Criterion.Kind kind, boolean tiny) {
        random = new SplittableRandom(seed);
        this.kind = kind;
        scale = SCALES[random.nextInt(SCALES.length)];
        whole = random.nextBoolean();
        minimizes = random.nextBoolean();
        boolean total = kind == Criterion.Kind.TOTAL;
        sign = total && random.nextInt(3) > 0 ? (minimizes ? 1 : -1) : random.nextInt(3) - 1;
        boolean mayLeak = kind != Criterion.Kind.AVERAGE && (total || random.nextInt(3) == 0);
        leaking = !mayLeak ? 0 : total && !tiny ? 1 : random.nextInt(4) / 3.0;
        discounting = mayLeak && random.nextInt(4) == 0 ? 0.5 : 0;
        penalising = tiny && random.nextInt(10) == 0 ? 0.3 : 0;
    }

    /** Returns a model that suits a kind of criterion, though a tiny one's total may be infinite. */
    public static TestModel model(Shape shape, Criterion.Kind kind, long seed) {
        Generator generator = new Generator(seed, kind, shape.isTiny());
        return new TestModel(generator.rows(shape), generator.minimizes);
    }

    private Row[][][][] rows(Shape shape) {
        int phases = 1 + random.nextInt(3);
        return switch (shape) {
            case TINY, TINY_SPARSE, TINY_STAGED -> tiny(phases, shape);
            case HIDDEN_PERIOD -> hide(tiny(1 + phases, Shape.TINY_SPARSE));
            case RAGGED ->
                ring(sizes(phases, 1, 40), (size, next) -> new Row[][][] {
                    layer(
                            size,
                            () -> 1 + random.nextInt(12),
                            (state, action) -> scattered(next, 1 + random.nextInt(1 + random.nextInt(40))))
                });
            case SCATTERED -> {
                int width = 2 + random.nextInt(14);
                int actions = 1 + random.nextInt(12);
                yield ring(sizes(phases, 500 / phases, 600 / phases), (size, next) ->
                        new Row[][][] {layer(size, () -> actions, (state, action) -> scattered(next, width))});
            }
            case CONSECUTIVE ->
                ring(sizes(phases, 50, 120), (size, next) -> new Row[][][] {
                    layer(
                            size,
                            () -> 6,
                            (state, action) -> shifted(stencil(8 + random.nextInt(40), 1), random.nextInt(next), next))
                });
            case STENCILS ->
                ring(sizes(phases, 300 / phases, 500 / phases), (size, next) ->
                        new Row[][][] {stencils(size, 1 + random.nextInt(12), next)});
            case EQUAL_ROWS ->
                ring(sizes(phases, 60, 150), (size, next) -> new Row[][][] {picks(size, stencils(next, 1, next))});
            case STAGED ->
                ring(sizes(phases, 30, 100), (size, next) -> {
                    int nodes = 20 + random.nextInt(2000);
                    return new Row[][][] {
                        layer(
                                size,
                                () -> 1 + random.nextInt(21),
                                (state, action) -> Row.of(reward(), random.nextInt(nodes), 1)),
                        stencils(nodes, 1, nodes),
                        stencils(nodes, 1, next)
                    };
                });
            case MANY_BLOCKS -> ring(sizes(1 + phases / 3, 100, 300), this::manyBlocks);
            case COMPONENTS -> components(1 + phases / 3);
            case EXOGENOUS -> exogenous(phases);
            case NEIGHBOURS ->
                ring(sizes(phases, 60, 450 / phases), (size, next) -> new Row[][][] {neighbours(size, next)});
        };
    }

    /** A block ends at 16,384 rows. The layers mix rows that share stencils with rows that do not, so their blocks differ. */
    private Row[][][] manyBlocks(int size, int next) {
        int rows = 17_000 + random.nextInt(20_000);
        boolean staged = random.nextInt(3) == 0;
        int actions = staged ? 1 : rows / size + 1;
        Row[][] wide = stencils(staged ? rows : size, actions, next);
        int firstScattered = random.nextInt(wide.length + 1);
        for (int state = firstScattered; state < wide.length; state++) {
            Arrays.setAll(wide[state], action -> scattered(next, 1 + random.nextInt(5)));
        }
        return staged
                ? new Row[][][] {layer(size, () -> 8, (state, action) -> scattered(rows, 3)), wide}
                : new Row[][][] {wide};
    }

    private Row[][][][] exogenous(int phases) {
        int levels = 4 + random.nextInt(6);
        boolean last = random.nextBoolean();
        boolean spoilt = random.nextInt(5) == 0;
        double[][] chain = Stream.generate(() -> shares(levels)).limit(levels).toArray(double[][]::new);
        return ring(
                Arrays.stream(sizes(phases, 8, 20))
                        .map(places -> places * levels)
                        .toArray(),
                (size, next) -> new Row[][][] {
                    layer(size, () -> 8, (state, action) -> {
                        int low = random.nextInt(next / levels - 1);
                        double[] move = shares(1 + random.nextInt(2));
                        double[] follow = spoilt && state == size - 1
                                ? shares(levels)
                                : chain[last ? state % levels : state / (size / levels)];
                        return Row.of(
                                reward(),
                                IntStream.range(0, move.length * levels)
                                        .boxed()
                                        .flatMapToDouble(k -> DoubleStream.of(
                                                last
                                                        ? low * levels + k
                                                        : k % levels * (next / levels) + low + k / levels,
                                                move[k / levels] * follow[k % levels] * (leaking == 1 ? 0.9 : 1)))
                                        .toArray());
                    })
                });
    }

    private Row[][][][] components(int phases) {
        int group = 1 + random.nextInt(40);
        int perLevel = group * (1 + random.nextInt(200 / group / phases));
        int actions = 1 + random.nextInt(25);
        double away = Math.pow(0.1, 1 + random.nextInt(3));
        return ring(IntStream.generate(() -> 3 * perLevel).limit(phases).toArray(), (size, next) -> new Row[][][] {
            layer(size, () -> actions, (state, action) -> {
                int first = state / group * group;
                double[] shares = shares(3);
                int below = state / perLevel * perLevel;
                if (below == 0 && state % group == 0) {
                    return kind == Criterion.Kind.TOTAL ? Row.of(reward()) : Row.of(reward(), state, 1);
                }
                return Row.of(
                        reward(),
                        first + (state + 1) % group,
                        (1 - away) * shares[0],
                        first + random.nextInt(group),
                        (1 - away) * shares[1],
                        first + Math.max(0, state % group - 1),
                        (1 - away) * shares[2],
                        below == 0 ? first : random.nextInt(below),
                        away);
            })
        });
    }

    private double[] shares(int count) {
        double[] weights = random.doubles(count, 0.02, 1).toArray();
        double sum = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / sum).toArray();
    }

    private int[] sizes(int phases, int least, int most) {
        return random.ints(phases, least, most + 1).toArray();
    }

    private static Row[][][][] ring(int[] sizes, BiFunction<Integer, Integer, Row[][][]> phase) {
        return IntStream.range(0, sizes.length)
                .mapToObj(c -> phase.apply(sizes[c], sizes[(c + 1) % sizes.length]))
                .toArray(Row[][][][]::new);
    }

    private Row[][] layer(int size, IntSupplier actions, BiFunction<Integer, Integer, Row> row) {
        return IntStream.range(0, size)
                .mapToObj(state -> IntStream.range(0, actions.getAsInt())
                        .mapToObj(action -> penalised(row.apply(state, action), action))
                        .toArray(Row[]::new))
                .toArray(Row[][]::new);
    }

    private Row penalised(Row row, int action) {
        return action > 0 && random.nextDouble() < penalising
                ? row.withReward((minimizes ? 1e20 : -1e20) * Math.max(1, scale))
                : row;
    }

    private Row[][][][] tiny(int phases, Shape shape) {
        int[] sizes = sizes(phases, 1, Math.max(2, 5 / phases));
        int[] spare = {4};
        IntSupplier actions = () -> spare[0]-- > 0 ? 1 + random.nextInt(3) : 1;
        IntFunction<Row> row =
                next -> scattered(next, 1 + random.nextInt(shape == Shape.TINY ? 4 : 1 + random.nextInt(2)));
        return ring(sizes, (size, next) -> {
            int[] nodes = IntStream.concat(
                            random.ints(shape == Shape.TINY_STAGED ? random.nextInt(3) : 0, 1, 4), IntStream.of(next))
                    .toArray();
            return IntStream.range(0, nodes.length)
                    .mapToObj(i -> layer(
                            i == 0 ? size : nodes[i - 1],
                            i == 0 ? actions : () -> 1,
                            (state, action) -> row.apply(nodes[i])))
                    .toArray(Row[][][]::new);
        });
    }

    private Row[][][][] hide(Row[][][][] phases) {
        TestModel model = new TestModel(phases, false);
        List<Integer> places = new ArrayList<>(
                IntStream.range(0, model.firstState(phases.length)).boxed().toList());
        Collections.shuffle(places, new Random(random.nextLong()));
        Row[][] states = new Row[places.size()][];
        for (int phase = 0; phase < phases.length; phase++) {
            int shift = model.firstState((phase + 1) % phases.length);
            for (int state = 0; state < model.states(phase); state++) {
                states[places.get(model.firstState(phase) + state)] = Arrays.stream(phases[phase][0][state])
                        .map(row -> new Row(
                                row.reward(),
                                Arrays.stream(row.targets())
                                        .map(target -> places.get(shift + target))
                                        .toArray(),
                                row.probabilities(),
                                row.discounts()))
                        .toArray(Row[]::new);
            }
        }
        return new Row[][][][] {{states}};
    }

    private Row[][] stencils(int size, int actions, int next) {
        int stride = 1 + random.nextInt(3);
        int run = 5 + random.nextInt(60);
        Row[] shapes = Stream.generate(() -> stencil(1 + random.nextInt(20), stride))
                .limit(2L * actions)
                .toArray(Row[]::new);
        int step = actions == 1 ? 1 : 1 + random.nextInt(3);
        return layer(
                size,
                () -> actions,
                (state, action) ->
                        shifted(shapes[2 * action + state / run % 2], (step * state + 7 * action) % next, next));
    }

    private Row[][] neighbours(int size, int next) {
        int actions = 1 + random.nextInt(8);
        int reset = random.nextInt(next);
        boolean smooth = random.nextBoolean();
        double slope = random.nextBoolean() ? 1 : random.nextDouble(-1.5, 1.5);
        Row[] shapes = Stream.generate(() -> stencil(1 + random.nextInt(4), 1 + random.nextInt(2)))
                .limit(1 + random.nextInt(actions))
                .toArray(Row[]::new);
        return layer(size, () -> random.nextInt(30) == 0 ? 1 + random.nextInt(actions) : actions, (state, action) -> {
            Row shape = shapes[action % shapes.length];
            Row row = shifted(
                    shape,
                    Math.floorMod((int) (slope * state) + action % shapes.length, Math.max(size, next) + actions),
                    next);
            row.targets()[0] = action % 3 == 1 ? reset : row.targets()[0];
            // Where neighbours agree on the best action, whole slots sleep.
            return smooth ? row.withReward(shape.reward() * (1 + state / 37)) : row;
        });
    }

    private Row[][] picks(int size, Row[][] distinct) {
        return layer(
                size,
                () -> 10 + random.nextInt(20),
                (state, action) -> distinct[(state + action) % distinct.length][0].withReward(reward()));
    }

    private Row stencil(int width, int stride) {
        return row(IntStream.range(0, width).map(k -> k * stride).toArray());
    }

    private Row shifted(Row stencil, int base, int next) {
        return new Row(
                reward(),
                Arrays.stream(stencil.targets())
                        .map(offset -> (base + offset) % next)
                        .toArray(),
                stencil.probabilities(),
                stencil.discounts());
    }

    private Row scattered(int next, int width) {
        return row(random.ints(width, 0, next).toArray());
    }

    private Row row(int[] targets) {
        double[] weights = Arrays.stream(targets)
                .mapToDouble(target -> whole ? 1 + random.nextInt(3) : 0.02 + random.nextDouble())
                .toArray();
        double sum = Arrays.stream(weights).sum();
        // Some rows are off by less than the builder accepts, and stand for their shares.
        double mass = random.nextDouble() < leaking
                ? random.nextInt(10) / 10.0
                : whole || random.nextInt(5) > 0 ? 1 : 1 + random.nextDouble(-9e-7, 9e-7);
        return new Row(
                reward(),
                targets,
                Arrays.stream(weights).map(weight -> weight / sum * mass).toArray(),
                Arrays.stream(targets)
                        .mapToDouble(target -> random.nextDouble() < discounting ? random.nextInt(10) / 10.0 : 1)
                        .toArray());
    }

    private double reward() {
        if (kind == Criterion.Kind.TOTAL && random.nextInt(3) == 0) {
            return 0;
        }
        double reward = scale * (whole ? random.nextInt(-2, 3) : random.nextGaussian());
        return sign == 0 ? reward : sign * Math.abs(reward);
    }
}
