package dev.rondo;

import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Request;

/** Lets the tests of internal packages state a problem by the public classes. */
public final class Problems {
    private Problems() {}

    public static Problem of(Model.Builder builder, Criterion criterion) {
        return of(builder.build(), criterion);
    }

    public static Problem of(Model model, Criterion criterion) {
        return criterion.problem(model, Request.NONE);
    }
}
