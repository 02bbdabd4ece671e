package dev.rondo.internal.distribution;

import dev.rondo.internal.distribution.PolicyFlow.Flow;
import dev.rondo.internal.model.Clock;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.ring.Ring;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The distribution at one step, with what has added up before it. A step that fails changes nothing. */
public final class Propagation {
    private final PolicyFlow policy;
    private final Ring ring;
    private final @Nullable Uniformization clock;
    private final double[][] visits;
    private final double[] totals;

    private int step;
    private int phase;
    private double[] mass;

    /** What the present step does, once that has been asked. */
    private @Nullable Flow ahead;

    private double elapsed;
    private double ended;
    private double firstReached;
    private double reached;
    private double avoided;
    private double deadEnd;

    /** Starts from probabilities that are kept and never changed. With rates, each step lasts for {@code interval}. */
    public Propagation(PolicyFlow policy, int phase, double[] start, double interval) {
        this.policy = policy;
        this.phase = phase;
        ring = policy.dynamics().ring();
        clock = policy.dynamics().clock() == Clock.RATES ? new Uniformization(policy, interval) : null;
        visits = ring.newValues();
        totals = new double[1 + policy.measures()];
        mass = start;
        enter(start);
        if (clock == null) {
            add(start, visits[phase]);
        }
    }

    public void advance() {
        Uniformization.Passage passage = clock == null ? null : clock.from(mass);
        // Rates are linear, so all that happens in an interval is what flows from the time spent in each state.
        Flow flow = passage == null ? ahead() : policy.from(step, phase, passage.timeSpent(), true);
        step++;
        phase = ring.next(phase);
        mass = passage == null ? flow.next : passage.mass();
        ahead = null;
        elapsed += flow.duration;
        ended += flow.ended;
        add(flow.amounts, totals);
        add(passage == null ? mass : passage.timeSpent(), visits[phase]);
        enter(flow.next);
    }

    private Flow ahead() {
        if (ahead == null) {
            ahead = policy.from(step, phase, mass, true);
        }
        return ahead;
    }

    private static void add(double[] terms, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += terms[i];
        }
    }

    /** Counts the probability that has just entered the states in which the process stops. */
    private void enter(double[] entering) {
        Goal goal = policy.goal();
        BitSet stops = goal == null ? new BitSet() : goal.ends(phase);
        stops.or(policy.dynamics().deadEnds().in(phase));
        firstReached = 0;
        for (int state = stops.nextSetBit(0); state >= 0; state = stops.nextSetBit(state + 1)) {
            if (goal == null || !goal.endsIn(phase, state)) {
                deadEnd += entering[state];
            } else if (goal.isReachedIn(phase, state)) {
                firstReached += entering[state];
            } else {
                avoided += entering[state];
            }
        }
        reached += firstReached;
    }

    public int step() {
        return step;
    }

    public int phase() {
        return phase;
    }

    /** Returns each state's probability. Not to be changed. */
    public double[] mass() {
        return mass;
    }

    public double visits(int ofPhase, int state) {
        return visits[ofPhase][state];
    }

    /** Returns the present step's mean of the reward, which is amount 0, or of a measure. */
    public double mean(int amount) {
        return ahead().amounts[amount];
    }

    /** Returns the same summed over the steps before. */
    public double total(int amount) {
        return totals[amount];
    }

    /** Returns the expected sum of the durations so far. */
    public double elapsed() {
        return elapsed;
    }

    public double ended() {
        return ended;
    }

    public double firstReached() {
        return firstReached;
    }

    public double reached() {
        return reached;
    }

    public double avoided() {
        return avoided;
    }

    public double deadEnd() {
        return deadEnd;
    }

    public double omitted() {
        return clock == null ? 0 : step * clock.omitted();
    }
}
