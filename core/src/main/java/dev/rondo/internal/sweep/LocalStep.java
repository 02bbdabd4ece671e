package dev.rondo.internal.sweep;

import dev.rondo.internal.ring.PhaseStep;
import org.jspecify.annotations.Nullable;

/** The sweeps of a phase whose rows are in this process. */
final class LocalStep implements PhaseStep {
    private final DecisionSweep decision;
    private final ChanceSweep[] chances;

    /** Two vectors for the values between stages, which all phases share. */
    private final double[][] between;

    LocalStep(DecisionSweep decision, ChanceSweep[] chances, double[][] between) {
        this.decision = decision;
        this.chances = chances;
        this.between = between;
    }

    @Override
    public boolean skips() {
        return decision.skips();
    }

    @Override
    public void maximise(double[] next, boolean zeros, double discount, double[] out, double clock, double horizon) {
        // A solve's first sweep reads only zeros, and need not look at the transitions.
        decision.maximise(
                expect(next, discount, true), chances.length > 0 ? 1 : zeros ? 0 : discount, out, clock, horizon);
    }

    @Override
    public void follow(double[] next, double discount, boolean rewarded, double[] out) {
        decision.follow(expect(next, discount, rewarded), chances.length > 0 ? 1 : discount, rewarded, out);
    }

    /** Says which values are new, where the next input is the last output; stages hide that from the choices. */
    void readsAgain(@Nullable ChangedValues changed) {
        decision.changed = chances.length == 0 ? changed : null;
    }

    private double[] expect(double[] next, double discount, boolean rewarded) {
        double[] values = next;
        for (int i = chances.length - 1; i >= 0; i--) {
            chances[i].apply(values, i == chances.length - 1 ? discount : 1, rewarded, between[i % 2]);
            values = between[i % 2];
        }
        return values;
    }

    @Override
    public void invalidate() {
        decision.invalidate();
    }

    @Override
    public void restart() {
        decision.restart();
    }

    @Override
    public long changes() {
        return decision.changes();
    }

    @Override
    public long lastWork() {
        return decision.lastWork() + chanceWork();
    }

    @Override
    public long policyWork() {
        return decision.policyWork() + chanceWork();
    }

    private long chanceWork() {
        long work = 0;
        for (ChanceSweep chance : chances) {
            work += chance.work();
        }
        return work;
    }
}
