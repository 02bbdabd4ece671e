package dev.rondo.internal.reduce;

import dev.rondo.internal.problem.Problem;

/**
 * Rewrites a problem as a simpler one, whose answer can be mapped back. The shape is that of CVXPY's reductions
 * (Agrawal and others, Journal of Control and Decision 5, 2018). Only {@link ReductionChain} names one.
 */
interface Reduction {
    /** Returns whether there may be anything to do. It must be quick, and copy nothing. */
    boolean accepts(Problem problem);

    /** Returns the simpler problem with its way back, or throws a {@link Fault} about this one's states. */
    Reduced apply(Problem problem, Teams teams);
}
