package dev.rondo;

import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * Draws single steps of a model, for callers' own simulations. It allocates nothing, and is for one thread at a
 * time.
 *
 * <pre>{@code
 * Sampler sampler = Sampler.of(model);
 * state = sampler.next(phase, state, best.action(phase, state), random);
 * total += sampler.reward();
 * }</pre>
 */
public final class Sampler {
    /** What {@link #next} returns when a row's leak, or a dead end, ends the process. */
    public static final int END = -1;

    private final Model model;
    private final Cursor[][] layers;
    private final List<String> measures;
    private final int[] nodes;
    private final boolean hasRates;
    private int lastPhase;
    private int lastState = END;
    private int lastAction;
    private double reward;
    private double discount;
    private double duration = 1;

    /** The discount that had built up within the last step at each of its nodes. */
    private final double[] weights;

    private Sampler(Model model) {
        this.model = model;
        measures = Measures.of(model);
        hasRates = model.time() == Time.RATES;
        layers = new Cursor[model.phases()][];
        Arrays.setAll(
                layers,
                phase -> Arrays.stream(model.ring.phase(phase).layers())
                        .map(Cursor::new)
                        .toArray(Cursor[]::new));
        nodes = new int
                [Arrays.stream(layers)
                        .mapToInt(ofPhase -> ofPhase.length - 1)
                        .max()
                        .orElseThrow()];
        weights = new double[nodes.length];
    }

    /**
     * {@return a sampler of a model}
     *
     * @param model the model
     */
    public static Sampler of(Model model) {
        return new Sampler(model);
    }

    /**
     * Takes an action, and returns the state reached in the next phase or {@link #END}.
     *
     * @param phase the phase, counted from 0
     * @param state the state, counted from 0 within its phase
     * @param action the action, by the number that the model gave it
     * @param random the source of random numbers
     * @return the state reached
     * @throws ModelException if the state does not have this action
     */
    public int next(int phase, int state, int action, RandomGenerator random) {
        int choice = GivenPolicy.choiceOf(model, phase, Objects.checkIndex(state, model.states(phase)), action);
        int node = state;
        lastPhase = phase;
        lastState = state;
        lastAction = action;
        Arrays.fill(nodes, END);
        reward = 0;
        discount = 1;
        duration = 1;
        if (model.isDeadEnd(phase, state)) {
            reward = model.sign() * Double.NEGATIVE_INFINITY;
            return END;
        }
        for (int layer = 0; layer < layers[phase].length && node != END; layer++) {
            Cursor row = layers[phase][layer];
            if (layer > 0) {
                nodes[layer - 1] = node;
                weights[layer - 1] = discount;
            }
            row.seek(node);
            row.load(layer == 0 ? choice : 0);
            reward += discount * model.sign() * row.reward();
            node = hasRates ? jump(row, random) : draw(row, random.nextDouble());
        }
        return node;
    }

    /** Waits for the first of a choice's transitions, or for ever if it has none. */
    private int jump(Cursor row, RandomGenerator random) {
        DiscountedRow given = row.discounted();
        double exit = 0;
        for (int k = 0; k < (given == null ? row.width() : given.targets().length); k++) {
            exit += given == null ? row.weight(k) : given.probabilities()[k];
        }
        duration = exit == 0 ? Double.POSITIVE_INFINITY : random.nextExponential() / exit;
        reward = overTheStay(reward);
        return exit == 0 ? lastState : draw(row, exit * random.nextDouble());
    }

    private double overTheStay(double amount) {
        return hasRates && amount != 0 ? amount * duration : amount;
    }

    private int draw(Cursor row, double uniform) {
        DiscountedRow given = row.discounted();
        int width = given == null ? row.width() : given.targets().length;
        boolean leaks = !hasRates && (given == null ? row.leaks() : given.leaks());
        double left = uniform;
        for (int k = 0; k < width; k++) {
            left -= given == null ? row.weight(k) : given.probabilities()[k];
            if (left < 0 || (k == width - 1 && !leaks)) {
                discount *= given == null ? 1 : given.discounts()[k];
                duration = given == null || given.durations().length == 0 ? duration : given.durations()[k];
                return given == null ? row.target(k) : given.targets()[k];
            }
        }
        return END;
    }

    /** {@return what the last step earned or cost: the expected reward of its choice, and those of the nodes it passed} */
    public double reward() {
        return reward;
    }

    /** {@return the time that the last step took} Under {@link Time#RATES} it is drawn, and rewards and measures are those of the whole stay. */
    public double duration() {
        return duration;
    }

    /** {@return the last step's own discount, which is 1 unless the model has discounts per transition} */
    public double discount() {
        return discount;
    }

    /**
     * {@return the node at which the last step entered a stage, or {@link #END} if it had ended before}
     *
     * @param stage the stage of that step's phase, counted from 0
     */
    public int node(int stage) {
        return nodes[Objects.checkIndex(stage, model.stages(lastPhase))];
    }

    /**
     * {@return what the last step added to a {@link Measures measure}: the amount of its choice, and those of the nodes it passed}
     *
     * @param name the measure
     * @throws ModelException if there is no such measure
     */
    public double measure(String name) {
        if (!measures.contains(name)) {
            throw Measures.missing(model, name);
        }
        double sum = lastState == END ? 0 : Measures.ofChoice(model, name, lastPhase, lastState, lastAction);
        for (int stage = 0; lastState != END && stage < model.stages(lastPhase) && nodes[stage] != END; stage++) {
            sum += weights[stage] * Measures.ofNode(model, name, lastPhase, stage, nodes[stage]);
        }
        return overTheStay(sum);
    }
}
