package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Kernel;
import dev.rondo.Method;
import dev.rondo.Solver;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to solve. */
final class SolverOptions {
    @Option(
            names = "--tolerance",
            paramLabel = "E",
            description = "The widest gap allowed between bounds; default 1e-6.")
    double tolerance = 1e-6;

    @Option(names = "--relative", description = "The tolerance is relative to the answer's largest magnitude.")
    boolean relative;

    @Option(
            names = "--method",
            paramLabel = "M",
            description =
                    "auto (default), cycle, value-iteration, gauss-seidel, jacobi, overrelaxation, bisection, policy-iteration, vanishing-discount.")
    String method = "auto";

    @Option(names = "--lambda", paramLabel = "K", description = "Sweeps per policy, or auto (default).")
    String lambda = "auto";

    @Option(names = "--steps", paramLabel = "N", description = "For value-iteration: steps between bounds.")
    @Nullable
    Integer steps;

    @Option(
            names = "--omega",
            paramLabel = "W",
            description = "For overrelaxation: its weight; default the largest safe one.")
    @Nullable
    Double omega;

    @Option(
            names = "--exponent",
            paramLabel = "B",
            description = "For vanishing-discount: above 0.5 and at most 1 (default).")
    @Nullable
    Double exponent;

    @Option(
            names = "--delta",
            paramLabel = "D",
            description = "Let each maximum fall short by D; the bounds allow for it.")
    double delta;

    @Option(names = "--threads", paramLabel = "N", description = "Default: all cores, or one for a small model.")
    @Nullable
    Integer threads;

    @Option(names = "--kernel", paramLabel = "K", description = "auto (default), vector or scalar.")
    Kernel kernel = Kernel.AUTO;

    @Option(
            names = "--max-cycles",
            paramLabel = "N",
            description = "Stop after N maximising sweeps, with the bounds reached.")
    long maxCycles = Long.MAX_VALUE;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Stop after this long, with the bounds reached.")
    @Nullable
    Double timeLimit;

    Solver solver(Criterion criterion) {
        Solver solver = Solver.of(criterion)
                .method(chosenMethod())
                .delta(delta)
                .kernel(kernel)
                .maxCycles(maxCycles);
        solver = relative ? solver.relativeTolerance(tolerance) : solver.tolerance(tolerance);
        if (!lambda.equals("auto")) {
            if (!lambda.matches("\\d{1,9}")) {
                throw new IllegalArgumentException(
                        "--lambda must be auto or a whole number from 1 to 999999999, not '" + lambda + "'");
            }
            solver = solver.lambda(Integer.parseInt(lambda));
        }
        if (threads != null) {
            solver = solver.threads(threads).pool(new ForkJoinPool(Math.max(1, threads - 1)));
        }
        if (timeLimit != null) {
            if (!(timeLimit >= 0)) {
                throw new IllegalArgumentException("--time-limit must not be negative, not " + timeLimit);
            }
            solver = solver.timeLimit(Duration.ofNanos((long) (timeLimit * 1e9)));
        }
        return solver;
    }

    private Method chosenMethod() {
        Method named = Method.named(method);
        requireMethod(steps, "--steps", Method.VALUE_ITERATION);
        requireMethod(omega, "--omega", Method.OVERRELAXATION);
        requireMethod(exponent, "--exponent", Method.VANISHING_DISCOUNT);
        if (steps != null) {
            return Method.valueIteration(steps);
        }
        return omega != null
                ? Method.overrelaxation(omega)
                : exponent != null ? Method.vanishingDiscount(exponent) : named;
    }

    private void requireMethod(@Nullable Number given, String flag, Method owner) {
        if (given != null && !owner.toString().equals(method)) {
            throw new IllegalArgumentException(flag + " needs --method " + owner);
        }
    }
}
