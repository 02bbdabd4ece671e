package dev.rondo.internal.simulate;

import dev.rondo.internal.bounds.Tolerance;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.model.OutcomeLookup;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;
import dev.rondo.internal.reduce.ReductionChain;
import dev.rondo.internal.ring.BlockWriter;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.solve.SolutionRows;
import dev.rondo.internal.support.Fault;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The variance of a policy's total (Sobel, J. Appl. Prob. 19, 1982). Each row adds the variance of {@code reward + discount * value} over its
 * outcomes, so the whole is the total of another chain, whose discounts are squared. It sums squared deviations, so nothing cancels.
 */
public final class TotalVariance {
    private static final Request CLOSELY = Request.within(new Tolerance(1e-12, Tolerance.Scale.EACH));

    /** Policy iteration needs far fewer, and sweeps that have not closed by then never will. */
    private static final long MOST_CYCLES = 100_000;

    /** The share of the answer that the gaps of the two solves may leave open. */
    private static final double DOUBT = 1e-6;

    /** The share of a total within which it may be taken as sure. */
    private static final double SURE = 1e-9;

    private final Problem problem;
    private final PolicyTable policy;
    private final OutcomeLookup lookup;

    /** The row in hand: each outcome's chance, discount, successor and reward, and last of all those of an end. */
    private final DoubleArrayList chances = new DoubleArrayList();

    private final DoubleArrayList factors = new DoubleArrayList();
    private final IntArrayList targets = new IntArrayList();
    private final DoubleArrayList rewards = new DoubleArrayList();

    /** Takes a problem in steps that has a policy. */
    public TotalVariance(Problem asked, OutcomeLookup lookup) {

        this.lookup = lookup;
        problem = ReductionChain.toSteps(asked).last();
        policy = Objects.requireNonNull(problem.request().policy());
    }

    public double from(int phase, int state) {
        double variance = problem.objective().isFinite() ? overHorizon(state) : endless(phase, state);
        if (Double.isNaN(variance)) {
            throw new Fault(phase, state, "the expected total is not finite, so it has no variance");
        }
        return variance;
    }

    private double overHorizon(int start) {
        double[] values = problem.objective().terminal();
        double[] variances = new double[values.length];
        for (int step = problem.objective().steps() - 1; step >= 0; step--) {
            int at = step;
            int phase = problem.phaseAt(step);
            for (int layer = problem.ring().phase(phase).layers().length - 1; layer >= 0; layer--) {
                double[] later = variances;
                double[] own =
                        new double[problem.ring().phase(phase).layers()[layer].size()];
                double discount = discountOf(phase, layer);
                values = pass(phase, layer, state -> policy.choice(problem, at, state), values, (node, added) -> {
                    own[node] = added;
                    for (int k = 0; k < targets.size(); k++) {
                        double weight = chances.getDouble(k) * square(discount * factors.getDouble(k));
                        own[node] += weight == 0 ? 0 : weight * later[targets.getInt(k)];
                    }
                });
                variances = own;
            }
        }
        return Double.isFinite(values[start]) ? variances[start] : Double.NaN;
    }

    private double endless(int startPhase, int startState) {
        BitSet[][] reached = reachedFrom(startPhase, startState);
        Ring met = problem.ring().map(phase -> rewardedOnlyIn(phase, reached[phase]));
        SolutionRows means =
                PreparedProblem.solveOnce(problem.with(met).with(CLOSELY).following(policy), MOST_CYCLES);
        double lower = means.lower(startPhase, startState);
        if (Double.isInfinite(lower) && lower == means.upper(startPhase, startState)) {
            return Double.NaN;
        }
        Ring squared = problem.ring().map(phase -> squared(phase, means, reached[phase]));
        double discount = square(problem.objective().discount());
        SolutionRows variances = PreparedProblem.solveOnce(
                new Problem(
                        Dynamics.of(squared),
                        discount < 1 ? Objective.discounted(discount) : Objective.anyTotal(),
                        CLOSELY),
                MOST_CYCLES);
        double least = Math.max(0, variances.lower(startPhase, startState));
        double greatest = variances.upper(startPhase, startState);
        double meanGap = means.upper(startPhase, startState) - lower;
        double magnitude = Math.abs(lower) + met.rewardMagnitude();
        double underflow = CLOSELY.tolerance().allowedGap(0);
        // What is left of a sure total is the rounding of its values.
        if (greatest <= underflow + square(2 * Math.min(meanGap, SURE * magnitude) + 16 * Math.ulp(magnitude))) {
            return 0;
        }
        if (least < greatest && !(greatest - least + square(meanGap) <= DOUBT * least)) {
            throw new Fault("the variance was not found: doubles cannot give the totals of this policy closely enough");
        }
        return least / 2 + greatest / 2;
    }

    private Phase rewardedOnlyIn(int phase, BitSet[] nodes) {
        Layer[] layers = problem.ring().phase(phase).layers().clone();
        Arrays.setAll(
                layers,
                layer -> layers[layer].withRewards((node, choice, action, old) -> nodes[layer].get(node) ? old : 0));
        return new Phase(layers);
    }

    /** Returns the nodes that count towards the total, by phase and layer. The rounding of a vast variance elsewhere would hide a small one. */
    private BitSet[][] reachedFrom(int startPhase, int startState) {
        Ring ring = problem.ring();
        BitSet[][] reached = new BitSet[ring.period()][];
        Cursor[][] rows = new Cursor[ring.period()][];
        Arrays.setAll(
                rows,
                phase -> Arrays.stream(ring.phase(phase).layers())
                        .map(Cursor::new)
                        .toArray(Cursor[]::new));
        Arrays.setAll(
                reached,
                phase -> Arrays.stream(rows[phase]).map(layer -> new BitSet()).toArray(BitSet[]::new));
        reached[startPhase][0].set(startState);
        for (IntArrayList open = IntArrayList.of(startState, 0, startPhase); !open.isEmpty(); ) {
            int phase = open.popInt();
            int layer = open.popInt();
            int node = open.popInt();
            rows[phase][layer].seek(node);
            rows[phase][layer].load(layer == 0 ? policy.choices()[phase][node] : 0);
            int nextLayer = (layer + 1) % rows[phase].length;
            int nextPhase = nextLayer == 0 ? ring.next(phase) : phase;
            DiscountedRow row = rows[phase][layer].asGiven();
            for (int k = 0; k < row.targets().length; k++) {
                int target = row.targets()[k];
                if (discountOf(phase, layer) * row.discounts()[k] > 0 && !reached[nextPhase][nextLayer].get(target)) {
                    reached[nextPhase][nextLayer].set(target);
                    open.addAll(IntArrayList.of(target, nextLayer, nextPhase));
                }
            }
        }
        return reached;
    }

    private Phase squared(int phase, SolutionRows means, BitSet[] reached) {
        int next = problem.ring().next(phase);
        double[] values = new double[problem.ring().size(next)];
        Arrays.setAll(values, state -> problem.sign() * (means.lower(next, state) / 2 + means.upper(next, state) / 2));
        Layer[] layers = problem.ring().phase(phase).layers().clone();
        for (int layer = layers.length - 1; layer >= 0; layer--) {
            BlockWriter writer = new BlockWriter(layer == 0, null);
            BitSet met = reached[layer];
            values = pass(phase, layer, state -> policy.choices()[phase][state], values, (node, added) -> {
                boolean leaks = chances.size() > targets.size();
                for (int k = 0; k < targets.size(); k++) {
                    double weight = chances.getDouble(k) * square(factors.getDouble(k));
                    leaks |= factors.getDouble(k) < 1;
                    if (weight > 0) {
                        writer.add(targets.getInt(k), weight);
                    }
                }
                writer.endRow(0, met.get(node) ? added : 0, leaks);
                writer.endState();
            });
            layers[layer] = new Layer(writer.finish(), layers[layer].roundings());
        }
        return new Phase(layers);
    }

    private double discountOf(int phase, int layer) {
        return layer == problem.ring().phase(phase).layers().length - 1
                ? problem.objective().discount()
                : 1;
    }

    private interface RowVariance {
        /** Takes the variance that a node's own draw adds, while its row is in hand. */
        void accept(int node, double added);
    }

    /** Returns the values of a layer's nodes, given those after it. */
    private double[] pass(int phase, int layer, IntUnaryOperator choices, double[] next, RowVariance variances) {
        Layer rows = problem.ring().phase(phase).layers()[layer];
        Cursor row = new Cursor(rows);
        int[] owners = lookup.owners(problem.ring().phase(phase), phase, layer);
        double discount = discountOf(phase, layer);
        double[] values = new double[rows.size()];
        for (int node = 0; node < values.length; node++) {
            row.seek(node);
            row.load(layer == 0 ? choices.applyAsInt(node) : 0);
            RowOutcomes kept = lookup.of(phase, layer, owners.length == 0 ? node : owners[node], node, row);
            load(row, kept);
            double mean = 0;
            for (int k = 0; k < targets.size(); k++) {
                double factor = discount * factors.getDouble(k);
                rewards.set(k, rewards.getDouble(k) + (factor == 0 ? 0 : factor * next[targets.getInt(k)]));
                mean += chances.getDouble(k) * rewards.getDouble(k);
            }
            boolean level = true;
            double added = 0;
            for (int k = 0; k < chances.size(); k++) {
                level &= rewards.getDouble(k) == rewards.getDouble(0);
                added += chances.getDouble(k) * square(rewards.getDouble(k) - mean);
            }
            boolean isDeadEnd = layer == 0 && problem.dynamics().deadEnds().contains(phase, node);
            values[node] = isDeadEnd
                    ? Double.NEGATIVE_INFINITY
                    : (kept == null ? row.reward() : kept.own()) + (level ? rewards.getDouble(0) : mean);
            variances.accept(node, level ? 0 : added);
        }
        return values;
    }

    private void load(Cursor row, @Nullable RowOutcomes kept) {
        DiscountedRow given = row.discounted();
        DiscountedRow plain = given != null || kept == null ? row.asGiven() : null;
        double[] weights = plain != null
                ? plain.probabilities()
                : Objects.requireNonNull(kept).probabilities();
        targets.clear();
        targets.addElements(
                0,
                plain != null ? plain.targets() : Objects.requireNonNull(kept).targets());
        chances.clear();
        chances.addElements(0, weights);
        factors.clear();
        rewards.clear();
        for (int k = 0; k < weights.length; k++) {
            factors.add(plain == null ? 1 : plain.discounts()[k]);
            rewards.add(kept == null ? 0 : kept.rewards()[k]);
        }
        if (plain == null ? row.leaks() : plain.leaks()) {
            chances.add(Math.max(0, 1 - Arrays.stream(weights).sum()));
            rewards.add(0);
        }
    }

    private static double square(double number) {
        return number * number;
    }
}
