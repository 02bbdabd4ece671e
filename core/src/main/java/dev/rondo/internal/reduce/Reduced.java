package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.problem.Problem;
import org.jspecify.annotations.Nullable;

/** What a reduction has made of a problem, and the way back. Whatever a subclass does not override stays as it is. */
class Reduced {
    /** The origin of a state that the reduction has added. */
    static final int ADDED = -1;

    /** What the route calls the step. */
    final String name;

    final Problem problem;

    Reduced(String name, Problem problem) {
        this.name = name;
        this.problem = problem;
    }

    /** Returns a view of the simpler problem's answer as one to the problem before. */
    Answer invert(Answer simpler) {
        return simpler;
    }

    /** Returns whether that answer is computed at once, and so does not follow a later solve. */
    boolean invertsOnce() {
        return false;
    }

    /** Returns the phase that a state of the simpler problem had before. */
    int originalPhase(int phase, int state) {
        return phase;
    }

    /** Returns the number that a state of the simpler problem had before, or {@link #ADDED}. */
    int originalState(int phase, int state) {
        return state;
    }

    /** Returns what a unit of the simpler problem's values, or under the average of its relative values, was before. */
    double valueUnit() {
        return 1;
    }

    /** Returns what a unit of its gap was before. */
    double gapUnit() {
        return 1;
    }

    /** Returns the reduction of a problem whose choices have the very same transitions, or null if that is no quicker than starting again. */
    @Nullable
    Reduced reusedFor(Problem other) {
        return null;
    }
}
