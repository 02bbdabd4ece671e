package dev.rondo.internal.method;

import dev.rondo.kernels.Tuning;

/** The cycle sweep: phases backwards, each reading the one just updated. Only phase 0 carries over. */
public final class CycleStep implements Step {

    private final Iterate iterate;
    private final boolean mayDamp;
    private double weight = 1;
    private double lastSize = Double.POSITIVE_INFINITY;

    /** Creates the sweep, which may turn to Schweitzer's damping of whole cycles once it stops contracting. */
    public CycleStep(Iterate iterate, boolean mayDamp) {
        this.iterate = iterate;
        this.mayDamp = mayDamp;
    }

    @Override
    public void reset() {
        weight = 1;
        lastSize = Double.POSITIVE_INFINITY;
    }

    /** Maximises the phases backwards, leaving the residual without the change in what the last phase read. */
    void sweep() {
        iterate.turn();
        iterate.maximiseCycle();
    }

    @Override
    public void improve() {
        sweep();
        iterate.addChange(iterate.ring.period() - 1);
        double size = iterate.size(true);
        if (mayDamp && size > Tuning.SLOW_CONTRACTION * lastSize) {
            weight = Tuning.DAMPING;
        }
        lastSize = size;
    }

    @Override
    public void follow() {
        iterate.turn();
        follow(iterate.previous[0], true, iterate.values[0]);
    }

    /** Takes phase 0's values once round the cycle under the policy, overwriting the other phases' values. */
    void follow(double[] input, boolean rewarded, double[] out) {
        double[] next = input;
        for (int phase = iterate.ring.period() - 1; phase > 0; phase--) {
            iterate.bellman.follow(phase, next, rewarded, iterate.values[phase]);
            next = iterate.values[phase];
        }
        iterate.bellman.follow(0, next, rewarded, out);
    }

    @Override
    public double size() {
        iterate.measure(1);
        return iterate.size(true);
    }

    @Override
    public void advance() {
        iterate.relax(1, weight);
    }
}
