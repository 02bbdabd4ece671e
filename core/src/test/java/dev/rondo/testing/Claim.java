package dev.rondo.testing;

import dev.rondo.Certificate;
import dev.rondo.Policy;
import dev.rondo.StateFunction;

/** A certificate put together from its parts, true or not. */
record Claim(String origin, Policy policy, StateFunction lowers, StateFunction uppers, StateFunction relatives)
        implements Certificate {
    @Override
    public int action(int phase, int state) {
        return policy.action(phase, state);
    }

    @Override
    public boolean byStep() {
        return policy.byStep();
    }

    @Override
    public double lower(int phase, int state) {
        return lowers.of(phase, state);
    }

    @Override
    public double upper(int phase, int state) {
        return uppers.of(phase, state);
    }

    @Override
    public double relativeValue(int phase, int state) {
        return relatives.of(phase, state);
    }

    @Override
    public String toString() {
        return origin;
    }
}
