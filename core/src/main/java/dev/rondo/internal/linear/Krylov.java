package dev.rondo.internal.linear;

import dev.rondo.internal.support.SweepPermit;
import java.util.Arrays;

/** Van der Vorst's BiCGSTAB (SIAM J. Sci. Stat. Comput. 13, 1992), from a zero start, keeping the iterate with the smallest residual. */
public final class Krylov {
    /** Progress is uneven, so it is judged over this many products, or half of those made so far. */
    private static final int GRACE = 40;

    /** The logarithm of the squared residual must fall by this much in that time, however slow the rival. */
    private static final double LEAST_PROGRESS = -0.02;

    private final LinearMap system;
    private double[] x = new double[0];
    private double[] residual = new double[0];
    private double[] shadow = new double[0];
    private double[] direction = new double[0];
    private double[] image = new double[0];
    private double[] smoothing = new double[0];

    private int size;

    public Krylov(LinearMap system) {
        this.system = system;
    }

    private void begin(int length) {
        size = length;
        if (x.length >= size) {
            return;
        }
        x = new double[size];
        residual = new double[size];
        shadow = new double[size];
        direction = new double[size];
        image = new double[size];
        smoothing = new double[size];
    }

    /** Goes on until no residual exceeds {@code goal}, and returns the largest. It gives up if the logarithm of the residual falls at less than half of {@code rivalRate} a product. */
    public double solve(
            int length,
            double[] rightSide,
            double[] best,
            double goal,
            long mostProducts,
            double rivalRate,
            SweepPermit budget) {
        begin(length);
        Arrays.fill(x, 0, size, 0);
        Arrays.fill(best, 0, size, 0);
        System.arraycopy(rightSide, 0, residual, 0, size);
        double least = dot(residual, residual);
        double reached = largestResidual();
        double judged = least;
        long judgedAt = 0;

        double rho = 0;
        for (long products = 0; products < mostProducts && reached > goal; products += 2) {
            if (products == judgedAt + Math.max(GRACE, judgedAt / 4 * 2)) {
                if (Math.log(least / judged) > Math.min(LEAST_PROGRESS, rivalRate * (double) (products - judgedAt))) {
                    return reached;
                }
                judged = least;
                judgedAt = products;
            }
            if (rho == 0) {
                rho = restart();
            }
            if (!budget.takeSweep()) {
                return reached;
            }
            system.multiply(direction, image);
            double alpha = rho / dot(shadow, image);
            subtract(residual, alpha, image);
            if (!Double.isFinite(alpha) || !budget.takeSweep()) {
                return reached;
            }
            system.multiply(residual, smoothing);
            double square = dot(smoothing, smoothing);
            double omega = square > 0 ? dot(smoothing, residual) / square : 0;
            for (int i = 0; i < size; i++) {
                x[i] += alpha * direction[i] + omega * residual[i];
                residual[i] -= omega * smoothing[i];
            }
            double norm = dot(residual, residual);
            if (norm < least) {
                least = norm;
                reached = largestResidual();
                System.arraycopy(x, 0, best, 0, size);
            }
            rho = turn(rho, alpha, omega);
        }
        return reached;
    }

    private double largestResidual() {
        double largest = 0;
        for (int i = 0; i < size; i++) {
            double residue = Math.abs(residual[i]);
            if (residue > largest) {
                largest = residue;
            }
        }
        return largest;
    }

    private double restart() {
        System.arraycopy(residual, 0, shadow, 0, size);
        System.arraycopy(residual, 0, direction, 0, size);
        return dot(residual, residual);
    }

    /** Sets the next direction and returns the next rho, which is zero after a breakdown. */
    private double turn(double rho, double alpha, double omega) {
        double nextRho = dot(shadow, residual);
        double beta = nextRho / rho * alpha / omega;
        if (!Double.isFinite(beta)) {
            return 0;
        }
        for (int i = 0; i < size; i++) {
            direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
        }
        return nextRho;
    }

    private void subtract(double[] from, double factor, double[] vector) {
        for (int i = 0; i < size; i++) {
            from[i] -= factor * vector[i];
        }
    }

    private double dot(double[] a, double[] b) {
        return system.kernels().dot(a, 0, b, 0, size);
    }
}
