package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;

/** An answer that is another's, but for what a subclass overrides. */
class MappedAnswer implements Answer {
    final Answer simpler;

    MappedAnswer(Answer simpler) {
        this.simpler = simpler;
    }

    @Override
    public int choice(int phase, int state) {
        return simpler.choice(phase, state);
    }

    @Override
    public double lower(int phase, int state) {
        return simpler.lower(phase, state);
    }

    @Override
    public double upper(int phase, int state) {
        return simpler.upper(phase, state);
    }

    @Override
    public double relative(int phase, int state) {
        return simpler.relative(phase, state);
    }

    @Override
    public boolean isStored() {
        return simpler.isStored();
    }

    @Override
    public boolean handOver() {
        return simpler.handOver();
    }

    @Override
    public boolean wasFoundWithinTolerance() {
        return simpler.wasFoundWithinTolerance();
    }

    @Override
    public double gap() {
        return simpler.gap();
    }
}
