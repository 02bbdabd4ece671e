package dev.rondo.internal.reduce;

import dev.rondo.internal.bounds.Answer;
import dev.rondo.internal.problem.PolicyTable;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.support.Fault;
import dev.rondo.internal.support.Route;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reductions that one problem went through, forwards for what is given and backwards for what is found. Immutable. */
public final class ReductionChain {
    /** These leave rows in steps with all their choices, which is what a simulation runs on. */
    private static final List<Reduction> TO_STEPS =
            List.of(new RandomPolicyReduction(), new TimeReduction(), new GoalReduction());

    /** These come after them, and serve only a solver. */
    private static final List<Reduction> FOR_A_SOLVER = List.of(
            new DeadEndReduction(),
            new GivenPolicyReduction(),
            new OperatorReduction(),
            new LeadInReduction(),
            new PeriodReduction(),
            new ScaleReduction());

    private record Link(Reduction reduction, Problem before, Reduced after, long nanos) {}

    private final Problem first;
    private final List<Link> links = new ArrayList<>();
    private Problem last;
    private @Nullable Answer unknown;

    private ReductionChain(Problem problem) {
        first = problem;
        last = problem;
    }

    /** Reduces a problem to one in steps, without a goal or a random policy. Its states keep their numbers, and may be more. */
    public static ReductionChain toSteps(Problem problem) {
        return new ReductionChain(problem).extend(TO_STEPS, Teams.NONE, List.of());
    }

    /** Reduces a problem as far as it goes. What was found for an {@code earlier} one is kept where the transitions are the same. */
    public static ReductionChain of(Problem problem, Teams teams, @Nullable ReductionChain earlier) {
        List<Link> known = earlier == null ? List.of() : earlier.links;
        return new ReductionChain(problem).extend(TO_STEPS, teams, known).extend(FOR_A_SOLVER, teams, known);
    }

    /** Returns the answer to a problem with a lead-in, given that to its cycle. */
    public static Answer throughLeadIn(Problem problem, Answer ofTheCycle) {
        return new ReductionChain(problem)
                .extend(List.of(new DeadEndReduction(), new LeadInReduction()), Teams.NONE, List.of())
                .invert(ofTheCycle);
    }

    private ReductionChain extend(List<Reduction> reductions, Teams teams, List<Link> known) {
        for (Reduction reduction : reductions) {
            if (reduction.accepts(last)) {
                long start = System.nanoTime();
                Reduced after = apply(reduction, teams, known);
                links.add(new Link(reduction, last, after, System.nanoTime() - start));
                last = after.problem;
            }
        }
        return this;
    }

    private Reduced apply(Reduction reduction, Teams teams, List<Link> known) {
        try {
            for (Link link : known) {
                Reduced reused = link.reduction.equals(reduction) && last.ring().sharesDecisionsWith(link.before.ring())
                        ? link.after.reusedFor(last)
                        : null;
                if (reused != null) {
                    return reused;
                }
            }
            return reduction.apply(last, teams);
        } catch (Fault fault) {
            throw invert(fault);
        }
    }

    /** Returns the problem as it was asked. */
    public Problem first() {
        return first;
    }

    /** Returns the simplest problem. */
    public Problem last() {
        return last;
    }

    /** Returns whether the last problem has the very rows of the first. */
    public boolean keepsTheRows() {
        return last.ring().equals(first.ring());
    }

    /** Returns the given policy as the last problem that has one states it, or null if none was given. */
    public @Nullable PolicyTable policy() {
        PolicyTable policy = last.request().policy();
        for (int i = links.size() - 1; i >= 0 && policy == null; i--) {
            policy = links.get(i).before.request().policy();
        }
        return policy;
    }

    /** Returns a view of the last problem's answer as one to the first. */
    public Answer invert(Answer answer) {
        Answer view = answer;
        for (int i = links.size() - 1; i >= 0; i--) {
            view = links.get(i).after.invert(view);
        }
        return view;
    }

    /** Returns whether such a view must be made anew after each solve. */
    public boolean invertsOnce() {
        boolean once = false;
        for (int i = 0; i < links.size(); i++) {
            once |= links.get(i).after.invertsOnce();
        }
        return once;
    }

    /** Returns the first problem's answer, where the last one has this gain and these relative values. */
    public Answer withRelative(Answer gain, double[][] values) {
        return invert(new MappedAnswer(gain) {
            @Override
            public double relative(int phase, int state) {
                return values[phase][state];
            }
        });
    }

    /** Returns whether the reductions alone show that a state of the first problem is worth minus infinity. */
    public boolean isLost(int phase, int state) {
        unknown = unknown == null ? invert(Answer.UNKNOWN) : unknown;
        return unknown.upper(phase, state) == Double.NEGATIVE_INFINITY;
    }

    /** Returns a fault about the last problem as one about the first. */
    public Fault invert(Fault fault) {
        long origin = fault.state() == Fault.NOWHERE ? -1 : origin(fault.phase(), fault.state());
        return origin < 0 ? new Fault(fault.reason()) : new Fault(phaseOf(origin), (int) origin, fault.reason());
    }

    /** Returns a gap of the last problem as one of the first. */
    public double invertGap(double gap) {
        double scaled = gap;
        for (int i = 0; i < links.size(); i++) {
            scaled *= links.get(i).after.gapUnit();
        }
        return scaled;
    }

    /** Returns the first problem's state for one of the last, in the low half and with its phase in the high one; or -1 if it has none. */
    public long origin(int phase, int state) {
        int earlierPhase = phase;
        int earlierState = state;
        for (int i = links.size() - 1; i >= 0 && earlierState != Reduced.ADDED; i--) {
            Reduced step = links.get(i).after;
            int moved = step.originalPhase(earlierPhase, earlierState);
            earlierState = step.originalState(earlierPhase, earlierState);
            earlierPhase = moved;
        }
        return earlierState == Reduced.ADDED ? -1 : (long) earlierPhase << Integer.SIZE | earlierState;
    }

    /** Returns the phase of an {@link #origin}. */
    public static int phaseOf(long origin) {
        return (int) (origin >>> Integer.SIZE);
    }

    /** Sets {@code out} (output) to the last problem's values for some of the first, with zero for any that is not finite. */
    public void forward(double[][] values, double[][] out) {
        double unit = valueUnit();
        for (int phase = 0; phase < out.length; phase++) {
            for (int state = 0; state < out[phase].length; state++) {
                long origin = origin(phase, state);
                double value = origin < 0 ? 0 : values[phaseOf(origin)][(int) origin] / unit;
                out[phase][state] = Double.isFinite(value) ? value : 0;
            }
        }
    }

    /** Returns the first problem's values for some of the last. */
    public double[][] backward(double[][] values) {
        double unit = valueUnit();
        double[][] out = first.ring().newValues();
        for (int phase = 0; phase < values.length; phase++) {
            for (int state = 0; state < values[phase].length; state++) {
                long origin = origin(phase, state);
                if (origin >= 0) {
                    out[phaseOf(origin)][(int) origin] = unit * values[phase][state];
                }
            }
        }
        return out;
    }

    private double valueUnit() {
        double unit = 1;
        for (int i = 0; i < links.size(); i++) {
            unit *= links.get(i).after.valueUnit();
        }
        return unit;
    }

    /** Returns a line for each reduction that ran, in a new list. */
    public List<Route.Entry> route() {
        List<Route.Entry> entries = new ArrayList<>();
        for (Link link : links) {
            entries.add(new Route.Entry(Route.Kind.REDUCTION, link.after.name, link.nanos / 1e9));
        }
        return entries;
    }
}
