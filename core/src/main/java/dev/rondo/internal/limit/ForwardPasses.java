package dev.rondo.internal.limit;

import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.support.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Carries the distribution of the state forwards under a policy, over a horizon or until it repeats from cycle to
 * cycle. One such pass gives the reward and every measure, and copies no rows. It proves nothing.
 */
final class ForwardPasses {
    /** A distribution that needs more cycles than this is left to the solver. */
    private static final int MOST_CYCLES = 12;

    private static final double SETTLED = 1e-9;

    private final Problem problem;
    private final List<Ring> earnings;
    private final Start start;
    private final boolean finite;

    /** The distribution in each step, or in each phase under the last policy, which is the start for the next. */
    private final double[][] visits;

    private final double[][] earned;
    private final double[][] buffers;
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
                .flatMap(phase -> Arrays.stream(problem.ring().phase(phase).layers()).mapToInt(Layer::size))
                .max()
                .orElse(0);
        buffers = new double[2][widest];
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
        int[] cycle = IntStream.iterate(start.phase(), ring::next).limit(ring.period()).distinct().toArray();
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
        Layer[] layers = problem.ring().phase(phase).layers();
        Arrays.fill(earned[index], 0);
        double[] from = visits[index];
        for (int i = 0; i < layers.length; i++) {
            double[] to = buffers[i % 2];
            Arrays.fill(to, 0, i + 1 < layers.length ? layers[i + 1].size() : problem.ring().size(problem.ring().next(phase)), 0);
            int depth = i;
            Step step = new Step(
                    layers[i],
                    earnings.stream()
                            .map(ring -> ring.phase(phase).layers()[depth])
                            .toArray(Layer[]::new),
                    earned[index],
                    to);
            if (i == 0) {
                step.decide(policy, index, from);
            } else {
                step.pass(from);
            }
            from = to;
        }
        return from;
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
                        take(state, choice, from[state] * policy.probability(index, state, layer.action(state, choice)));
                    }
                }
            }
        }

        void pass(double[] from) {
            for (int node = 0; node < layer.size(); node++) {
                if (from[node] > 0) {
                    take(node, 0, from[node]);
                }
            }
        }

        private void take(int state, int choice, double mass) {
            row.seek(state);
            row.load(choice);
            for (int k = 0, width = row.width(); k < width; k++) {
                to[row.target(k)] += mass * row.weight(k);
            }
            for (int k : rewarded) {
                sums[k] += mass * earning[k].reward(state, choice);
            }
        }
    }
}
