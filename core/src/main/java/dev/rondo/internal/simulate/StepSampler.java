package dev.rondo.internal.simulate;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.kernels.CallScope;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Draws single steps of some rows, in the model's own sign. It allocates nothing, and is for one thread at a time. */
public final class StepSampler {
    /** The state after a row's leak, or a dead end, has ended the process. */
    public static final int END = -1;

    /** A long run looks for an interrupt after every so many steps. */
    private static final int STEPS_PER_LOOK = 1 << 10;

    private final Dynamics dynamics;
    private final Cursor[][] layers;
    private final boolean hasRates;

    /** The node at which the last step entered each stage, and the discount that had built up by then. */
    private final int[] nodes;

    private final double[] weights;
    private final OutcomeLookup lookup;

    /** For each layer of the last step: the outcomes of its row if they were kept, and which was drawn, or {@link #END}. */
    private final @Nullable RowOutcomes[] outcomes;

    private final int[] drawn;
    private int steps;
    private double whileStaying;
    private double atOnce;
    private double discount;
    private double duration = 1;

    /** Creates a sampler whose steps earn what their outcomes do, where those were kept. */
    public StepSampler(Dynamics dynamics, OutcomeLookup lookup) {
        this.lookup = lookup;
        this.dynamics = dynamics;
        hasRates = dynamics.clock() == Clock.RATES;
        layers = new Cursor[dynamics.ring().period()][];
        Arrays.setAll(
                layers,
                phase -> Arrays.stream(dynamics.ring().phase(phase).layers())
                        .map(Cursor::new)
                        .toArray(Cursor[]::new));
        nodes = new int
                [Arrays.stream(layers)
                        .mapToInt(ofPhase -> ofPhase.length - 1)
                        .max()
                        .orElseThrow()];
        weights = new double[nodes.length];
        outcomes = new RowOutcomes[nodes.length + 1];
        drawn = new int[outcomes.length];
    }

    /** Takes a choice, and returns the state reached in the next phase or {@link #END}. */
    public int next(int phase, int state, int choice, RandomGenerator random) {
        if (++steps % STEPS_PER_LOOK == 0) {
            CallScope.current().heedInterrupt();
        }
        Arrays.fill(nodes, END);
        Arrays.fill(outcomes, null);
        whileStaying = 0;
        atOnce = 0;
        discount = 1;
        duration = 1;
        if (dynamics.deadEnds().contains(phase, state)) {
            atOnce = dynamics.sign() * Double.NEGATIVE_INFINITY;
            return END;
        }
        int node = state;
        for (int layer = 0; layer < layers[phase].length && node != END; layer++) {
            Cursor row = layers[phase][layer];
            boolean jumps = hasRates && layer == dynamics.timedLayer();
            double clock = jumps && layer > 0 ? fastestOfTheDraw(layers[phase]) : 0;
            if (layer > 0) {
                nodes[layer - 1] = node;
                weights[layer - 1] = discount;
            }
            row.seek(node);
            row.load(layer == 0 ? choice : 0);
            RowOutcomes kept = lookup.of(phase, layer, state, node, row);
            outcomes[layer] = kept;
            drawn[layer] = END;
            double earned = discount * dynamics.sign() * (kept == null ? row.reward() : kept.own());
            whileStaying += isPerUnitOfTime(layer) ? earned : 0;
            atOnce += isPerUnitOfTime(layer) ? 0 : earned;
            if (!jumps) {
                node = move(row, layer, random.nextDouble(), true);
                continue;
            }
            double exit = exitRate(row);
            clock = Math.max(clock, exit);
            duration = clock == 0 ? Double.POSITIVE_INFINITY : random.nextExponential() / clock;
            double uniform = clock == 0 ? 0 : clock * random.nextDouble();
            if (uniform >= exit) {
                return state;
            }
            node = move(row, layer, uniform, false);
        }
        return node;
    }

    private boolean isPerUnitOfTime(int layer) {
        return hasRates && layer <= dynamics.timedLayer();
    }

    /** A random policy draws again at the rate of its fastest action, whether or not the one in hand has moved by then. */
    private static double fastestOfTheDraw(Cursor[] layers) {
        double fastest = 0;
        for (int k = 0; k < layers[0].width(); k++) {
            layers[1].seek(layers[0].target(k));
            layers[1].load(0);
            fastest = Math.max(fastest, exitRate(layers[1]));
        }
        return fastest;
    }

    private static double exitRate(Cursor row) {
        DiscountedRow given = row.discounted();
        double exit = 0;
        for (int k = 0; k < (given == null ? row.width() : given.targets().length); k++) {
            exit += given == null ? row.weight(k) : given.probabilities()[k];
        }
        return exit;
    }

    private int move(Cursor row, int layer, double uniform, boolean mayLeak) {
        DiscountedRow given = row.discounted();
        RowOutcomes kept = outcomes[layer];
        double[] chances = given != null ? given.probabilities() : kept != null ? kept.probabilities() : row.weights();
        int k = draw(
                chances,
                given == null && kept == null ? row.width() : chances.length,
                uniform,
                mayLeak && (given == null ? row.leaks() : given.leaks()));
        drawn[layer] = k;
        if (k == END) {
            return END;
        }
        atOnce += kept == null ? 0 : discount * dynamics.sign() * kept.rewards()[k];
        if (given == null) {
            return kept == null ? row.target(k) : kept.targets()[k];
        }
        discount *= given.discounts()[k];
        duration = given.durations().length == 0 ? duration : given.durations()[k];
        return given.targets()[k];
    }

    private static int draw(double[] chances, int width, double uniform, boolean leaks) {
        double left = uniform;
        for (int k = 0; k < width; k++) {
            left -= chances[k];
            if (left < 0 || (k == width - 1 && !leaks)) {
                return k;
            }
        }
        return END;
    }

    /** Returns what the last step earned. */
    public double reward() {
        return overTheStay(whileStaying) + atOnce;
    }

    /** Returns what that is worth at the step's start, where time is continuous and has this discount per unit. */
    public double discountedReward(double perUnit) {
        return !hasRates || perUnit == 1 || Double.isInfinite(atOnce)
                ? reward()
                : whileStaying * Math.expm1(duration * Math.log(perUnit)) / Math.log(perUnit)
                        + atOnce * Math.pow(perUnit, duration);
    }

    /** Returns what one of the last step's layers adds to a measure: its outcome's amount if that was kept, and else the row's expected one. */
    public double weighted(int layer, String measure, double expected) {
        RowOutcomes kept = outcomes[layer];
        double[] amounts = kept == null ? null : kept.measures().get(measure);
        double amount = amounts == null ? expected : drawn[layer] == END ? 0 : amounts[drawn[layer]];
        double reached = layer == 0 ? amount : weights[layer - 1] * amount;
        return isPerUnitOfTime(layer) ? overTheStay(reached) : reached;
    }

    private double overTheStay(double amount) {
        return amount == 0 ? 0 : amount * duration;
    }

    public double duration() {
        return duration;
    }

    public double discount() {
        return discount;
    }

    public int node(int stage) {
        return nodes[stage];
    }
}
