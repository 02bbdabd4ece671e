package dev.rondo.internal.limit;

import dev.rondo.internal.problem.Problem;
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
            Layer[] layers = problem.ring()
                    .phase(finite ? problem.phaseAt(index) : index)
                    .layers();
            for (int i = 1; i < layers.length; i++) {
                if (!seen.add(layers[i]) && layers[i].entries() <= MOST_FLAT_ENTRIES) {
                    shared.computeIfAbsent(layers[i], FlatStage::of);
                }
            }
        }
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
        for (long step = 0; step < (long) MOST_CYCLES * cycle.length && !deadline.hasPassed(); step++) {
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
            Arrays.fill(to, 0, i + 1 < layers.length ? layers[i + 1].size() : ring.size(ring.next(phase)), 0);
            Layer[] earning = new Layer[earnings.size()];
            for (int k = 0; k < earning.length; k++) {
                earning[k] = earnings.get(k).phase(phase).layers()[i];
            }
            Step step = new Step(layers[i], earning, earned[index], to);
            if (i == 0) {
                step.decide(policy, index, from);
            } else {
                step.pass(from, shared.get(layers[i]));
            }
            from = to;
        }
        return from;
    }

    /** A stage's rows in three arrays, which are several times as quick to follow as rows that are read one by one. */
    private record FlatStage(int[] starts, int[] targets, double[] weights) {
        static FlatStage of(Layer layer) {
            int entries = (int) layer.entries();
            FlatStage flat = new FlatStage(new int[layer.size() + 1], new int[entries], new double[entries]);
            Cursor row = new Cursor(layer);
            for (int node = 0, at = 0; node < layer.size(); node++) {
                row.seek(node);
                row.load(0);
                for (int k = 0; k < row.width(); k++, at++) {
                    flat.targets[at] = row.target(k);
                    flat.weights[at] = row.weight(k);
                }
                flat.starts[node + 1] = at;
            }
            return flat;
        }

        /** Adds to {@code to} (output). */
        void spread(double[] from, double[] to) {
            for (int node = 0; node + 1 < starts.length; node++) {
                double mass = from[node];
                for (int k = starts[node], end = mass > 0 ? starts[node + 1] : 0; k < end; k++) {
                    to[targets[k]] += mass * weights[k];
                }
            }
        }
    }

    /** One layer's part of a step. It adds to {@code sums} and {@code to} (outputs). */
    private static final class Step {
        private final Layer layer;
        private final Cursor row;
        private final Layer[] earning;
        private final int[] rewarded;
        private final double[] sums;
        private final double[] to;

        Step(Layer layer, Layer[] earning, double[] sums, double[] to) {
            this.layer = layer;
            row = new Cursor(layer);
            this.earning = earning;
            rewarded = IntStream.range(0, earning.length)
                    .filter(k -> earning[k].hasRewards())
                    .toArray();
            this.sums = sums;
            this.to = to;
        }

        void decide(Mixture policy, int index, double[] from) {
            int[] actions = policy.first()[index];
            for (int state = 0; state < actions.length; state++) {
                if (from[state] > 0 && policy.agreesIn(index, state)) {
                    take(state, Math.max(0, layer.choiceOf(state, actions[state])), from[state]);
                } else if (from[state] > 0) {
                    for (int choice = 0, choices = row.seek(state); choice < choices; choice++) {
                        take(
                                state,
                                choice,
                                from[state] * policy.probability(index, state, layer.action(state, choice)));
                    }
                }
            }
        }

        void pass(double[] from, @Nullable FlatStage flat) {
            if (flat != null) {
                flat.spread(from, to);
            }
            for (int node = 0; node < layer.size() && (flat == null || rewarded.length > 0); node++) {
                if (from[node] > 0 && flat == null) {
                    take(node, 0, from[node]);
                } else if (from[node] > 0) {
                    earn(node, 0, from[node]);
                }
            }
        }

        private void take(int state, int choice, double mass) {
            row.seek(state);
            row.load(choice);
            for (int k = 0, width = row.width(); k < width; k++) {
                to[row.target(k)] += mass * row.weight(k);
            }
            earn(state, choice, mass);
        }

        private void earn(int state, int choice, double mass) {
            for (int k : rewarded) {
                sums[k] += mass * earning[k].reward(state, choice);
            }
        }
    }
}
