package dev.rondo.internal.ring;

import java.io.Serializable;
import java.util.function.ToDoubleFunction;

/** Rows that other processes hold, cut down to one policy: each maximisation only follows it. */
record FollowedRows(RemoteRows rows, int[] choices) implements RemoteRows {
    @Override
    public PhaseStep step(int[] policy, boolean vector) {
        return new Following(rows.step(choices, vector));
    }

    @Override
    public <S extends ToDoubleFunction<Layer> & Serializable> double greatest(S survey) {
        throw RemoteRows.refusal();
    }

    @Override
    public Phase rewritten(RowRewrite rule) {
        throw RemoteRows.refusal();
    }

    @Override
    public Phase withLayers(Layer[] layers) {
        throw RemoteRows.refusal();
    }

    private record Following(PhaseStep step) implements PhaseStep {
        @Override
        public boolean skips() {
            return false;
        }

        @Override
        public void maximise(
                double[] next, boolean zeros, double discount, double[] out, double clock, double horizon) {
            step.follow(next, discount, true, out);
        }

        @Override
        public void follow(double[] next, double discount, boolean rewarded, double[] out) {
            step.follow(next, discount, rewarded, out);
        }

        @Override
        public void invalidate() {}

        @Override
        public long changes() {
            return 0;
        }

        @Override
        public long lastWork() {
            return step.policyWork();
        }

        @Override
        public long policyWork() {
            return step.policyWork();
        }
    }
}
