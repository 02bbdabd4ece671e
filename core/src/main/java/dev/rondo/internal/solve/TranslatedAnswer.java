package dev.rondo.internal.solve;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.prepare.DeadEnds;
import dev.rondo.internal.prepare.Periods;

/** The answer for a model that was restated: minus infinity in its lost states, and relative values in units of time. */
public record TranslatedAnswer(Answer solved, DeadEnds lost, Periods periods, double timeStep) implements Answer {
    private boolean isLost(int phase, int state) {
        return lost.contains(periods.modelPhase(phase), periods.modelState(phase, state));
    }

    @Override
    public int choice(int phase, int state) {
        return solved.choice(phase, state);
    }

    @Override
    public double lower(int phase, int state) {
        return isLost(phase, state) ? Double.NEGATIVE_INFINITY : solved.lower(phase, state);
    }

    @Override
    public double upper(int phase, int state) {
        return isLost(phase, state) ? Double.NEGATIVE_INFINITY : solved.upper(phase, state);
    }

    @Override
    public double relative(int phase, int state) {
        return isLost(phase, state) ? 0 : timeStep * solved.relative(phase, state);
    }

    @Override
    public double gap() {
        return solved.gap();
    }
}
