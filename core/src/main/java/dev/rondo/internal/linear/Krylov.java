package dev.rondo.internal.linear;

import dev.rondo.internal.support.SweepPermit;
import dev.rondo.kernels.Spans;
import dev.rondo.kernels.Tally;
import dev.rondo.kernels.Tuning;
import java.util.Arrays;

/** Van der Vorst's BiCGSTAB (SIAM J. Sci. Stat. Comput. 13, 1992), from a zero start, keeping the iterate with the smallest residual. */
public final class Krylov {

    private final LinearMap system;
    private double[] x = new double[0];
    private double[] residual = new double[0];
    private double[] shadow = new double[0];
    private double[] direction = new double[0];
    private double[] image = new double[0];
    private double[] smoothing = new double[0];

    private int size;

    private Spans spans = new Spans(0);
    private final Spans.Task starting = this::start;
    private final Spans.Task restarting = this::restart;
    private final Spans.Task projecting = this::project;
    private final Spans.Task halfStepping = this::halfStep;
    private final Spans.Task weighing = this::weigh;
    private final Spans.Task stepping = this::step;
    private final Spans.Task turning = this::turn;
    private double[] rightSide = x;
    private double[] best = x;
    private double alpha;
    private double omega;
    private double beta;
    private boolean improved;

    public Krylov(LinearMap system) {
        this.system = system;
    }

    private void begin(int length) {
        size = length;
        if (x.length >= size) {
            return;
        }
        spans = new Spans(size);
        x = new double[size];
        residual = new double[size];
        shadow = new double[size];
        direction = new double[size];
        image = new double[size];
        smoothing = new double[size];
    }

    /**
     * Goes on until no residual exceeds {@code goal}, and returns the largest. It gives up if the logarithm of the residual
     * falls at less than half of {@code rivalRate} a product.
     */
    public double solve(
            int length,
            double[] right,
            double[] solution,
            double goal,
            long mostProducts,
            double rivalRate,
            SweepPermit budget) {
        begin(length);
        rightSide = right;
        best = solution;
        Tally found = pass(starting);
        double least = found.sum;
        double reached = found.values.high();
        double judged = least;
        long judgedAt = 0;
        double rho = 0;
        for (long products = 0; products < mostProducts && reached > goal; products += 2) {
            if (products == judgedAt + Math.max(Tuning.KRYLOV_GRACE, judgedAt / 4 * 2)) {
                if (Math.log(least / judged)
                        > Math.min(Tuning.LEAST_KRYLOV_PROGRESS, rivalRate * (double) (products - judgedAt))) {
                    return reached;
                }
                judged = least;
                judgedAt = products;
            }
            if (rho == 0) {
                rho = pass(restarting).sum;
            }
            if (!budget.takeSweep()) {
                return reached;
            }
            system.multiply(direction, image);
            alpha = rho / pass(projecting).sum;
            if (!Double.isFinite(alpha) || !budget.takeSweep()) {
                return reached;
            }
            pass(halfStepping);
            system.multiply(residual, smoothing);
            found = pass(weighing);
            omega = found.sum > 0 ? found.otherSum / found.sum : 0;
            found = pass(stepping);
            improved = found.sum < least;
            if (improved) {
                least = found.sum;
                reached = found.values.high();
            }
            beta = found.otherSum / rho * alpha / omega;
            // After a breakdown the next direction is the residual itself.
            rho = Double.isFinite(beta) ? found.otherSum : 0;
            pass(turning);
        }
        return reached;
    }

    private Tally pass(Spans.Task task) {
        return spans.overFirst(system.team(), size, task);
    }

    private void start(int vector, int from, int to, Tally tally) {
        Arrays.fill(x, from, to, 0);
        Arrays.fill(best, from, to, 0);
        System.arraycopy(rightSide, from, residual, from, to - from);
        measureResidual(from, to, tally);
    }

    private void measureResidual(int from, int to, Tally tally) {
        double largest = 0;
        for (int i = from; i < to; i++) {
            double residue = Math.abs(residual[i]);
            if (residue > largest) {
                largest = residue;
            }
        }
        tally.values.include(0, largest);
        tally.sum = dot(residual, residual, from, to);
    }

    private void restart(int vector, int from, int to, Tally tally) {
        System.arraycopy(residual, from, shadow, from, to - from);
        System.arraycopy(residual, from, direction, from, to - from);
        tally.sum = dot(residual, residual, from, to);
    }

    private void project(int vector, int from, int to, Tally tally) {
        tally.sum = dot(shadow, image, from, to);
    }

    private void halfStep(int vector, int from, int to, Tally tally) {
        for (int i = from; i < to; i++) {
            residual[i] -= alpha * image[i];
        }
    }

    private void weigh(int vector, int from, int to, Tally tally) {
        tally.sum = dot(smoothing, smoothing, from, to);
        tally.otherSum = dot(smoothing, residual, from, to);
    }

    private void step(int vector, int from, int to, Tally tally) {
        for (int i = from; i < to; i++) {
            x[i] += alpha * direction[i] + omega * residual[i];
            residual[i] -= omega * smoothing[i];
        }
        measureResidual(from, to, tally);
        tally.otherSum = dot(shadow, residual, from, to);
    }

    private void turn(int vector, int from, int to, Tally tally) {
        if (improved) {
            System.arraycopy(x, from, best, from, to - from);
        }
        for (int i = from; i < to; i++) {
            direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
        }
    }

    private double dot(double[] a, double[] b, int from, int to) {
        return system.kernels().dot(a, from, b, from, to - from);
    }
}
