package dev.rondo.internal.limit;

import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the distribution of the state forwards under a policy, over a horizon or until it repeats from cycle to
 * cycle. One such pass gives the reward and every measure, and copies no rows. It proves nothing.
 */
final class ForwardPasses {
    /** A distribution that needs more cycles than this is left to the solver. */
    private static final int MOST_CYCLES = 12;

    /** A copy of a larger stage would not stay in the cache. */
    private static final int MOST_FLAT_ENTRIES = 1 << 20;

    private static final double SETTLED = 1e-9;

    private final Problem problem;
    private final List<Ring> earnings;
    private final Start start;
    private final boolean finite;

    /** The distribution in each step, or in each phase under the last policy, which is the start for the next. */
    private final double[][] visits;

    private final double[][] earned;
    private final double[][] buffers;

    /** The stages that several steps pass through. */
    private final IdentityHashMap<Layer, FlatStage> shared = new IdentityHashMap<>();

    private boolean warm;

    /** Takes a problem in steps without a goal, and the rings of the same rows whose rewards are wanted, its own first. */
    ForwardPasses(Problem problem, List<Ring> earnings, Start start) {
        this.problem = problem;
        this.earnings = earnings;
        this.start = start;
        finite = problem.objective().isFinite();
        visits = Arrays.stream(problem.sizes()).mapToObj(double[]::new).toArray(double[][]::new);
        earned = new double[visits.length][earnings.size()];
        int widest = IntStream.range(0, problem.ring().period())
                .flatMap(phase ->
                        Arrays.stream(problem.ring().phase(phase).layers()).mapToInt(Layer::size))
                .max()
                .orElse(0);
        buffers = new double[2][widest];
        Set<Layer> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int index = 0; index < visits.length; index++) {
            int phase = finite ? problem.phaseAt(index) : index;
            Layer[] layers = problem.ring().phase(phase).layers();
            for (int i = 1; i < layers.length; i++) {
                if (!seen.add(layers[i]) && layers[i].entries() <= MOST_FLAT_ENTRIES) {
                    shared.computeIfAbsent(layers[i], layer -> FlatStage.of(layer, widest));
                }
            }
        }
    }

    /** Returns the number of states or nodes that a layer leads to. */
    private int targets(int phase, int layer) {
        Ring ring = problem.ring();
        Layer[] layers = ring.phase(phase).layers();
        return layer + 1 < layers.length ? layers[layer + 1].size() : ring.size(ring.next(phase));
    }

    double visits(int index, int state) {
        return visits[index][state];
    }

    /** Returns a copy of the last policy's distributions. */
    double[][] visits() {
        return Arrays.stream(visits).map(double[]::clone).toArray(double[][]::new);
    }

    /** Returns what a policy earns in each ring, or nothing if its distribution does not settle. */
    Optional<double[]> follow(Mixture policy, Deadline deadline) {
        return finite ? Optional.of(overHorizon(policy)) : inTheLongRun(policy, deadline);
    }

    private double[] overHorizon(Mixture policy) {
        double[] sums = new double[earnings.size()];
        double[] terminal = problem.objective().terminal();
        double[] next = buffers[0];
        Arrays.fill(next, 0);
        next[start.state()] = 1;
        double weight = 1;
        for (int step = 0; step < visits.length; step++) {
            System.arraycopy(next, 0, visits[step], 0, visits[step].length);
            next = advance(policy, step, problem.phaseAt(step));
            for (int k = 0; k < sums.length; k++) {
                sums[k] += weight * earned[step][k];
            }
            weight *= problem.objective().discount();
        }
        for (int state = 0; state < terminal.length; state++) {
            sums[0] += weight * next[state] > 0 ? weight * next[state] * terminal[state] : 0;
        }
        return sums;
    }

    private Optional<double[]> inTheLongRun(Mixture policy, Deadline deadline) {
        Ring ring = problem.ring();
        int[] cycle = IntStream.iterate(start.phase(), ring::next)
                .limit(ring.period())
                .distinct()
                .toArray();
        if (ring.next(cycle[cycle.length - 1]) != start.phase()) {
            return Optional.empty();
        }
        visits[start.phase()][start.state()] += warm ? 0 : 1;
        warm = true;
        for (long step = 0;
                step < (long) MOST_CYCLES * cycle.length && (step < 2L * cycle.length || !deadline.hasPassed());
                step++) {
            int phase = cycle[(int) (step % cycle.length)];
            double[] next = advance(policy, phase, phase);
            double[] before = visits[ring.next(phase)];
            double change = 0;
            for (int state = 0; state < before.length; state++) {
                change += Math.abs(next[state] - before[state]);
                before[state] = next[state];
            }
            // Once it meets its own last cycle, the rest of that one stands.
            if (step + 1 >= cycle.length && change <= SETTLED) {
                return Optional.of(MasterProgram.row(
                        earnings.size(),
                        k -> Arrays.stream(cycle).mapToDouble(c -> earned[c][k]).sum() / cycle.length));
            }
        }
        return Optional.empty();
    }

    /** Notes what one step earns, and returns the distribution after it in a buffer. */
    private double[] advance(Mixture policy, int index, int phase) {
        Ring ring = problem.ring();
        Layer[] layers = ring.phase(phase).layers();
        Arrays.fill(earned[index], 0);
        double[] from = visits[index];
        for (int i = 0; i < layers.length; i++) {
            double[] to = buffers[i % 2];
            Arrays.fill(to, 0, targets(phase, i), 0);
            Layer[] earning = new Layer[earnings.size()];
            for (int k = 0; k < earning.length; k++) {
                earning[k] = earnings.get(k).phase(phase).layers()[i];
            }
            FlatStage flat = shared.get(layers[i]);
            if (flat != null) {
                flat.spread(from, to, targets(phase, i));
            }
            if (flat == null || Arrays.stream(earning).anyMatch(Layer::hasRewards)) {
                for (int b = 0; b < layers[i].blocks().length; b++) {
                    Step step = new Step(layers[i].blocks()[b], flat == null ? to : null, earning, b);
                    if (i == 0) {
                        step.decide(policy, index, from);
                    } else {
                        step.pass(from);
                    }
                    step.addTo(earned[index]);
                }
            }
            from = to;
        }
        return from;
    }

    /** A stage's entries by their targets, which are several times as quick to follow as rows that are read one by one. */
    private record FlatStage(int[] starts, int[] sources, double[] weights) {
        static FlatStage of(Layer layer, int targets) {
            int entries = (int) layer.entries();
            FlatStage flat = new FlatStage(new int[targets + 2], new int[entries], new double[entries]);
            Cursor row = new Cursor(layer);
            // The first round counts each target's entries, and the second places them.
            for (int round = 0; round < 2; round++) {
                for (int node = 0; node < layer.size(); node++) {
                    row.seek(node);
                    row.load(0);
                    for (int k = 0; k < row.width(); k++) {
                        int at = flat.starts[row.target(k) + 2 - round]++;
                        flat.sources[at] = node;
                        flat.weights[at] = row.weight(k);
                    }
                }
                for (int target = 2; round == 0 && target < flat.starts.length; target++) {
                    flat.starts[target] += flat.starts[target - 1];
                }
            }
            return flat;
        }

        /** Fills {@code to} (output). */
        void spread(double[] from, double[] to, int targets) {
            for (int target = 0; target < targets; target++) {
                double sum = 0;
                for (int k = starts[target], end = starts[target + 1]; k < end; k++) {
                    sum += from[sources[k]] * weights[k];
                }
                to[target] = sum;
            }
        }
    }

    /** One block's part of a step. Rings with the same rows have the same blocks. */
    private static final class Step {
        private final Block block;
        private final double @Nullable [] to;
        private final double[][] rewards;
        private final double[] sums;
        private final int[] targets;
        private final double[] weights;

        /** Adds to {@code to} (output), unless that is null. */
        Step(Block block, double @Nullable [] to, Layer[] earning, int number) {
            this.block = block;
            this.to = to;
            rewards = new double[earning.length][];
            Arrays.setAll(rewards, k -> earning[k].blocks()[number].rewards());
            sums = new double[earning.length];
            targets = new int[block.totals().widest()];
            weights = new double[targets.length];
        }

        void decide(Mixture policy, int index, double[] from) {
            int[] taken = policy.first()[index];
            int[] starts = block.starts();
            int[] actions = block.actions();
            boolean isSure = policy.agreesIn(index);
            for (int i = 0, state = block.first(); i < block.states(); i++, state++) {
                for (int row = starts[i]; from[state] > 0 && row < starts[i + 1]; row++) {
                    double chance = !isSure
                            ? policy.probability(index, state, actions[row])
                            : actions[row] == taken[state] ? 1 : 0;
                    if (chance > 0) {
                        take(row, from[state] * chance);
                    }
                }
            }
        }

        void pass(double[] from) {
            for (int i = 0; i < block.states(); i++) {
                if (from[block.first() + i] > 0) {
                    take(block.starts()[i], from[block.first() + i]);
                }
            }
        }

        private void take(int row, double mass) {
            if (to != null) {
                for (int k = 0, width = block.rows().copy(row, targets, weights); k < width; k++) {
                    to[targets[k]] += mass * weights[k];
                }
            }
            for (int k = 0; k < sums.length; k++) {
                sums[k] += mass * rewards[k][row];
            }
        }

        void addTo(double[] all) {
            Arrays.setAll(all, k -> all[k] + sums[k]);
        }
    }
}
