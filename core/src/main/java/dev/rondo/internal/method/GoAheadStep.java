package dev.rondo.internal.method;

import dev.rondo.internal.graph.FlatModel;
import dev.rondo.internal.support.Rounding;
import dev.rondo.internal.sweep.Bellman;
import dev.rondo.kernels.Range;
import dev.rondo.kernels.RowLoops;

/**
 * A sweep as a stopping time: go-ahead transitions read the new values, and all others the previous ones. States are
 * updated in place, phases backwards; a go-ahead self-loop is divided out; and a go-ahead transition to a state not
 * yet updated makes an inner problem, whose last change enters the bounds.
 */
public final class GoAheadStep implements Step {
    private static final int MOST_INNER_SWEEPS = 100;
    private static final double INNER_TOLERANCE = 0.01;
    /** A self-loop nearer to certainty than this is not divided out, since the quotient would be all rounding. */
    private static final double SUREST_LOOP = 1 - 1e-9;

    /** Says which transitions go ahead; {@code to} is a state of the next phase. */
    @FunctionalInterface
    public interface Rule {
        boolean goesAhead(int phase, int from, int to);
    }

    private final Iterate iterate;
    private final FlatModel model;
    private final boolean[] ahead;

    /** The weight of each choice's self-loop, if that goes ahead. */
    private final double[] stays;

    /** The extremes, by phase, of a row's weight on transitions that stop. */
    private final Range[] stopping;

    private final Range inner = new Range();
    private final Range extremes = new Range();
    private boolean hasInnerProblem;

    public GoAheadStep(Iterate iterate, Rule rule, String name) {
        this.iterate = iterate;
        model = new FlatModel(iterate.ring, name);
        ahead = new boolean[model.firstEntry(model.choices())];
        stays = new double[model.choices()];
        stopping = new Range[iterate.ring.period()];
        for (int phase = 0; phase < stopping.length; phase++) {
            stopping[phase] = new Range();
            for (int choice = model.firstChoice(model.firstState(phase));
                    choice < model.firstChoice(model.firstState(phase + 1));
                    choice++) {
                classify(phase, choice, rule);
            }
        }
    }

    private void classify(int phase, int choice, Rule rule) {
        int from = model.owner(choice) - model.firstState(phase);
        boolean last = phase == stopping.length - 1;
        double stops = 0;
        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
            int to = model.target(entry) - model.firstState(iterate.ring.next(phase));
            boolean loop = model.target(entry) == model.owner(choice);
            ahead[entry] = rule.goesAhead(phase, from, to)
                    && !(loop && iterate.bellman.discount() * model.weight(entry) > SUREST_LOOP);
            hasInnerProblem |= ahead[entry] && last && (phase > 0 || to > from);
            stays[choice] += ahead[entry] && loop ? model.weight(entry) : 0;
            stops += ahead[entry] ? 0 : model.weight(entry);
        }
        double error = Rounding.ofTerm(iterate.ring.phase(phase).roundings() + model.extraRoundings());
        stopping[phase].include(stops * (1 - error), Math.min(1, stops * (1 + error)));
    }

    @Override
    public void improve() {
        solveInner(true);
        iterate.measure(stopping.length);
        double discount = iterate.bellman.discount();
        for (int phase = 0; phase < stopping.length; phase++) {
            int next = iterate.ring.next(phase);
            double input =
                    Math.max(magnitude(iterate.previous[next]), magnitude(iterate.values[next]) + inner.magnitude());
            double output = magnitude(iterate.values[phase]);
            Bellman.requireInRange(output);
            // Twice the usual error covers the division by one less the self-loop.
            double error = 2 * iterate.ring.phase(phase).sweepError(discount * input, output, model.extraRoundings());
            iterate.residual.start(phase, error, 0, extremes);
            iterate.residual.add(
                    phase, iterate.change, discount * stopping[phase].low(), discount * stopping[phase].high());
        }
        iterate.residual.add(stopping.length - 1, inner, 0, discount);
    }

    private double magnitude(double[] values) {
        extremes.clear().includeEntries(values);
        return extremes.magnitude();
    }

    @Override
    public void follow() {
        solveInner(false);
    }

    private void solveInner(boolean maximises) {
        iterate.turn();
        for (int phase = 0; phase < stopping.length; phase++) {
            System.arraycopy(iterate.previous[phase], 0, iterate.values[phase], 0, iterate.ring.size(phase));
        }
        double first = pass(maximises);
        for (int sweep = 1;
                sweep < MOST_INNER_SWEEPS
                        && inner.magnitude() > INNER_TOLERANCE * first
                        && !iterate.deadline.hasPassed();
                sweep++) {
            pass(maximises);
        }
    }

    /** Updates every state once, and returns the largest change that an inner problem has yet to take up. */
    private double pass(boolean maximises) {
        inner.clear().include(0, 0);
        for (int phase = stopping.length - 1; phase >= 0; phase--) {
            double[] values = iterate.values[phase];
            int[] policy = iterate.bellman.policy()[phase];
            for (int state = 0; state < values.length; state++) {
                int first = model.firstChoice(model.firstState(phase) + state);
                int end =
                        maximises ? model.firstChoice(model.firstState(phase) + state + 1) : first + policy[state] + 1;
                double best = Double.NEGATIVE_INFINITY;
                for (int choice = maximises ? first : end - 1; choice < end; choice++) {
                    double worth = worth(phase, choice);
                    if (worth > best) {
                        best = worth;
                        policy[state] = choice - first;
                    }
                }
                if (hasInnerProblem) {
                    inner.include(best - values[state], best - values[state]);
                }
                values[state] = best;
            }
        }
        return inner.magnitude();
    }

    private double worth(int phase, int choice) {
        int next = iterate.ring.next(phase);
        double sum = RowLoops.dotOfTwo(
                model.targets(),
                model.weights(),
                ahead,
                model.firstEntry(choice),
                model.firstEntry(choice + 1),
                model.owner(choice),
                model.firstState(next),
                iterate.values[next],
                iterate.previous[next]);
        double discount = iterate.bellman.discount();
        return (model.reward(choice) + discount * sum) / (1 - discount * stays[choice]);
    }

    @Override
    public double size() {
        iterate.measure(stopping.length);
        return iterate.size(false);
    }

    @Override
    public void advance() {}
}
