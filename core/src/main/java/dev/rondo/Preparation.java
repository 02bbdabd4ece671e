package dev.rondo;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.prepare.Compaction;
import dev.rondo.internal.prepare.LaidOutRing;
import dev.rondo.internal.prepare.Periods;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.RemoteRows;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.solve.AverageSolver;
import dev.rondo.internal.solve.CriterionSolver;
import dev.rondo.internal.solve.SweepLoop;
import dev.rondo.internal.solve.TranslatedAnswer;
import dev.rondo.internal.solve.Verdict;
import dev.rondo.internal.support.Budget;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.sweep.Engine;
import org.jspecify.annotations.Nullable;

/** One question in the layouts that suit it, with its solver. A change makes another, which may take over this one's workspace. */
final class Preparation {
    final Options options;
    final Engine engine;
    final Question question;

    /** The model that is solved, which differs from the given one where there is a goal. */
    final Model model;

    final @Nullable GivenPolicy given;
    final Periods periods;
    final LaidOutRing rings;
    final double[] terminal;
    final CriterionSolver solver;

    /** The states of each phase that is swept, or of each step. */
    final int[] sizes;

    private Preparation(
            Options options,
            Engine engine,
            Question question,
            @Nullable GivenPolicy given,
            Periods periods,
            LaidOutRing rings,
            @Nullable CriterionSolver spent) {
        this.options = options;
        this.engine = engine;
        this.question = question;
        this.given = given;
        this.periods = periods;
        this.rings = rings;
        model = question.model();
        try {
            terminal = SolverFactory.terminal(model, question.criterion());
            solver = spent instanceof SweepLoop loop
                    ? loop.reboundTo(rings.swept())
                    : spent instanceof AverageSolver average
                            ? average.reboundTo(rings)
                            : SolverFactory.of(options, engine, question, rings, periods, given, terminal);
        } catch (Fault fault) {
            throw model.labels.error(fault, periods);
        }
        sizes = options.criterion.steps() > 0
                ? new int[options.criterion.steps()]
                : rings.swept().sizes();
        for (int step = 0; step < options.criterion.steps(); step++) {
            sizes[step] = model.states(options.criterion.phaseAt(model, step));
        }
    }

    /** Prepares to find the best policy or, if one is given, what it earns. */
    static Preparation of(Options options, Model original, @Nullable Policy policy) {
        if (original.ring.isRemote() && (policy != null || options.criterion.solvedAs() == Criterion.Kind.TOTAL)) {
            throw RemoteRows.refusal();
        }
        Question question = ask(options, original, policy);
        GivenPolicy given;
        try {
            given = policy == null
                    ? null
                    : new GivenPolicy(question.model(), options.criterion, question.posed(policy));
        } catch (Fault fault) {
            throw original.labels.error(fault, Periods.declared());
        }
        Ring rows = given == null ? question.model().ring : given.restrict(question.model().ring);
        Engine engine = options.engine(rows);
        try {
            return analyse(options, engine, question, given, rows, null);
        } finally {
            engine.rest();
        }
    }

    private static Question ask(Options options, Model original, @Nullable Policy policy) {
        Question question = Question.of(original, options.criterion, policy);
        if (!options.method.appliesTo(question.criterion())) {
            throw new ModelException("a discount over " + original.time()
                    + " is solved as a total, to which the method " + options.method + " does not apply; these do: "
                    + Method.names(method -> method.appliesTo(question.criterion())));
        }
        if (options.criterion.kind() == Criterion.Kind.AVERAGE) {
            PreparedSolver.requireNoLeaks(question.model());
        }
        return question;
    }

    private static Preparation analyse(
            Options options,
            Engine engine,
            Question question,
            @Nullable GivenPolicy given,
            Ring rows,
            @Nullable Preparation earlier) {
        Periods periods = options.criterion.steps() > 0
                        || question.hasGoal()
                        || question.given().time() != Time.STEPS
                ? Periods.declared()
                : earlier != null && earlier.hasTransitionsOf(rows)
                        ? earlier.periods
                        : Periods.find(rows, engine.team());
        boolean byGraph = question.criterion().kind() == Criterion.Kind.TOTAL && options.criterion.weights == null;
        boolean deferred = engine.defersAnalysis() || byGraph;
        try {
            Ring parted = periods.split(rows, engine.team());
            // A search of the graph reads one row at a time, and each several times.
            Ring split = byGraph ? Compaction.of(parted, engine.team()) : parted;
            return earlier == null || deferred || !periods.equals(earlier.periods)
                    ? new Preparation(
                            options,
                            engine,
                            question,
                            given,
                            periods,
                            LaidOutRing.of(split, deferred, engine.team()),
                            null)
                    : new Preparation(
                            options,
                            engine,
                            question,
                            given,
                            periods,
                            earlier.rings.replacedBy(split, engine.team()),
                            earlier.reusable());
        } catch (Fault fault) {
            throw question.model().labels.error(fault, periods);
        }
    }

    private boolean hasTransitionsOf(Ring rows) {
        return given == null
                && rows.period() == 1
                && !rows.phase(0).isStaged()
                && !model.ring.phase(0).isStaged()
                && rows.phase(0).decision().sharesRowsWith(model.ring.phase(0).decision());
    }

    /** Returns the solver, if another ring can take over its workspace. */
    private @Nullable CriterionSolver reusable() {
        Criterion.Kind kind = question.criterion().kind();
        return !engine.isForOneSolve() && (kind == Criterion.Kind.DISCOUNTED || kind == Criterion.Kind.AVERAGE)
                ? solver
                : null;
    }

    /** Returns whether the model's own arrays of rewards are the ones that are swept, and no solution goes on reading them. */
    boolean canBorrowRewards() {
        return reusable() != null && given == null && !question.isTranslated() && periods.equals(Periods.declared());
    }

    /** Returns the same with a workspace of its own, for when a change has failed halfway. */
    Preparation afresh() {
        return new Preparation(options, engine, question, given, periods, rings, null);
    }

    /** Returns the preparation of a model with the same states. */
    Preparation withModel(Model other) {
        return with(options, other);
    }

    /** Returns the preparation for another discount, which the rows of a model of rates or durations contain. */
    Preparation withDiscount(double discount) {
        return with(options.copy(Criterion.discounted(discount)), question.given());
    }

    private Preparation with(Options asked, Model other) {
        Policy actions = given == null ? null : given.actions();
        Question next = ask(asked, other, actions);
        GivenPolicy policy =
                actions == null ? null : new GivenPolicy(next.model(), asked.criterion, next.posed(actions));
        return analyse(
                asked,
                engine,
                next,
                policy,
                policy == null ? next.model().ring : policy.restrict(next.model().ring),
                this);
    }

    /** Returns the model's decisions in each phase, or under a horizon in each step. */
    Layer[] decisions() {
        Layer[] layers = new Layer[options.criterion.steps() > 0 ? options.criterion.steps() : model.phases()];
        for (int index = 0; index < layers.length; index++) {
            layers[index] =
                    model.ring.phase(options.criterion.phaseAt(model, index)).decision();
        }
        return layers;
    }

    /** Returns an answer as the caller is to see it. */
    Answer shown(Answer answer) {
        return question.isTranslated() && question.criterion().steps() == 0
                ? new TranslatedAnswer(answer, question.lost(), periods, question.timeStep())
                : answer;
    }

    Preparation withRewards(Model.Rewards rewards) {
        if (options.criterion.kind() == Criterion.Kind.REACH) {
            throw new IllegalStateException("the chance of reaching a goal does not depend on rewards");
        }
        if (question.isTranslated()) {
            return withModel(question.given().withRewards(rewards));
        }
        Question next = question.withRewards(rewards);
        LaidOutRing rewarded = rings.withRewards(phase -> {
            int modelPhase = periods.modelPhase(phase);
            Layer source = next.model().ring.phase(modelPhase).decision();
            return (state, choice, action, old) -> {
                int modelState = periods.modelState(phase, state);
                return source.reward(
                        modelState,
                        options.criterion.steps() > 0 ? choice : modelChoice(modelPhase, modelState, choice));
            };
        });
        return new Preparation(options, engine, next, given, periods, rewarded, reusable());
    }

    /** Turns a choice of the prepared ring, which may offer only the given policy's, into the model's own. */
    int modelChoice(int index, int state, int choice) {
        return given == null ? choice : given.choice(index, state);
    }

    /** Solves. If borrowed rows have changed, their error takes the place of any answer and of any other error. */
    Verdict solve(Budget budget, double discount, double @Nullable [][] start) {
        try {
            return solver.solve(budget, discount, start);
        } finally {
            question.given().ring.requireUnchanged();
        }
    }
}
