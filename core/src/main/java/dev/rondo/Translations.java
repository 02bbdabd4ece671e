package dev.rondo;

import dev.rondo.internal.prepare.TimedRows;
import dev.rondo.internal.ring.Ring;

/** Puts a model of rates or durations in terms of steps, and refuses what has no such meaning. */
final class Translations {
    private Translations() {}

    /**
     * A model in steps, with the criterion that gives its states the values that were asked for.
     *
     * @param timeStep what turns its relative values into the given model's
     */
    record InSteps(Model model, Criterion criterion, double timeStep) {}

    static InSteps inSteps(Model model, Criterion criterion) {
        if (model.time() == Time.STEPS) {
            return new InSteps(model, criterion, 1);
        }
        if (criterion.steps() > 0) {
            requireSteps(model, "a horizon, which counts steps,");
        }
        boolean discounted = criterion.kind() == Criterion.Kind.DISCOUNTED;
        boolean average = criterion.kind() == Criterion.Kind.AVERAGE;
        if (discounted && criterion.discount() == 0) {
            throw new ModelException("a model of " + model.time() + " needs a discount above 0 per unit of time");
        }
        if (average && model.time() == Time.DURATIONS) {
            PreparedSolver.requireNoLeaks(model);
        }
        TimedRows rows = new TimedRows(
                model.ring.phase(0).decision(),
                model.time() == Time.RATES,
                discounted ? TimedRows.Sum.DISCOUNTED : average ? TimedRows.Sum.AVERAGE : TimedRows.Sum.TOTAL,
                criterion.discount());
        Ring ring = rows.ring();
        return new InSteps(
                new Model(
                        ring,
                        ring,
                        model.labels,
                        model.rules.inSteps(),
                        model.leaks(),
                        model.discount(),
                        model.deadEnds),
                // Steps that take no time can add up to infinity under any discount.
                discounted ? Criterion.total().allowInfinite() : criterion,
                rows.timeStep());
    }

    static void requireSteps(Model model, String what) {
        if (model.time() != Time.STEPS) {
            throw new ModelException(
                    what + " needs a model in steps, and this one has " + model.time() + "; cut time into equal steps");
        }
    }

    /** Refuses a model that would have to be translated. */
    static void requirePlain(Model model, String what) {
        requireSteps(model, what);
        if (!model.deadEnds.isEmpty()) {
            throw new ModelException(what + " needs a model without dead ends");
        }
    }
}
