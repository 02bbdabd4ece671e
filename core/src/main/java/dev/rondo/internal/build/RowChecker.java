package dev.rondo.internal.build;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.RowRules;
import dev.rondo.internal.ring.RowSink;
import dev.rondo.internal.sum.RewardSum;
import dev.rondo.internal.support.Rounding;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Validates the rows that a callback describes and passes them to a writer. One for each building thread. */
public final class RowChecker implements RowCalls {
    public static final double SUM_TOLERANCE = RewardSum.SUM_TOLERANCE;

    /** Makes the error for a row; a chance node has no action. */
    public interface Blame {
        RuntimeException of(int state, @Nullable Integer action, String reason, boolean rowSum);
    }

    final SpreadNotes spread = new SpreadNotes();

    private final IntervalRow intervals = new IntervalRow();
    private final RowSink writer;
    private final RowRules rules;
    private int targets;

    /** The successors that need no more than a look at their probability: all, or with durations none. */
    private int plainTargets;

    private final boolean decision;
    private Blame blame;

    private int[] actions = new int[16];
    private double[] discounts = new double[0];
    private double[] durations = new double[0];
    private int state;
    private int choices;
    private boolean open;
    private boolean ascending;
    private boolean isUnavailable;
    private boolean discounted;
    private double sum;
    private final RewardSum parts = new RewardSum();

    /** Whether the open row's reward is in those parts. A single amount needs no sum. */
    private boolean summed;

    /** The plain sums of releases up to 0.3.0, which serve only to know their checkpoints. */
    private double plainReward;

    private double plainWeighted;
    private double lostOfLumps;

    /** What a generator matrix has on its diagonal. */
    private double diagonal;

    /** The duration of the transitions to come, or NaN before there is one; and whether any has taken it. */
    private double duration;

    private boolean durationIsUnused;

    private int writtenChoices;
    private int longestRow;
    private boolean sawLeak;

    public RowChecker(RowSink writer, RowRules rules, int targets, boolean decision, Blame blame) {
        this.writer = writer;
        this.rules = rules;
        this.decision = decision;
        this.blame = blame;
        turnTo(targets, blame);
    }

    /** Starts on other rows, between two states. */
    public void turnTo(int successors, Blame other) {
        targets = successors;
        plainTargets = rules.clock() == Clock.DURATIONS ? 0 : successors;
        blame = other;
        longestRow = 0;
        sawLeak = false;
    }

    /** Returns the most transitions that any row was given as. */
    public int longestRow() {
        return longestRow;
    }

    public boolean sawLeak() {
        return sawLeak;
    }

    public void beginState(int index) {
        state = index;
        choices = 0;
        writtenChoices = 0;
        ascending = true;
    }

    @Override
    public RuntimeException stateError(String reason) {
        return blame.of(state, null, reason, false);
    }

    /** Closes the state, and returns whether that completed a block. */
    public boolean endState() {
        if (choices == 0) {
            idle();
        }
        close();
        if (writtenChoices == 0) {
            // The builder takes this mark out again. The row keeps the ring whole, and is never followed.
            writer.add(0, 1);
            if (rules.clock() == Clock.DURATIONS) {
                writer.fold(new double[] {1}, new double[] {1}, false);
            }
            writer.endRow(actions[0], Double.NEGATIVE_INFINITY, false);
        }
        if (!ascending) {
            requireDistinctActions();
        }
        return writer.endState();
    }

    private void idle() {
        if (rules.idle() == RowRules.Idle.REFUSED && rules.allowsDeadEnds()) {
            action(0);
            isUnavailable = true;
            return;
        }
        if (rules.idle() == RowRules.Idle.REFUSED || (rules.idle() == RowRules.Idle.STAYS && state >= targets)) {
            throw stateError("it has no action"
                    + (rules.idle() == RowRules.Idle.STAYS
                            ? ", and the next phase has no state of its number to stay in"
                            : ""));
        }
        action(0);
        duration = 1;
        if (rules.idle() == RowRules.Idle.ENDS) {
            to(0, 1, 0);
        } else {
            to(state, 1);
        }
    }

    private void requireDistinctActions() {
        Arrays.sort(actions, 0, choices);
        for (int i = 1; i < choices; i++) {
            if (actions[i] == actions[i - 1]) {
                throw blame.of(state, actions[i], "it is given twice", false);
            }
        }
    }

    @Override
    public void action(int action) {
        if (open) {
            close();
        }
        if (choices == actions.length) {
            actions = Arrays.copyOf(actions, 2 * choices);
        }
        ascending &= choices == 0 || action > actions[choices - 1];
        actions[choices++] = action;
        open = true;
        discounted = false;
        isUnavailable = false;
        summed = false;
        plainReward = 0;
        sum = 0;
        diagonal = 0;
        duration = Double.NaN;
        durationIsUnused = false;
    }

    @Override
    public void lasting(double time) {
        if (rules.clock() != Clock.DURATIONS) {
            throw error(
                    "it has a duration, but "
                            + (decision ? "the model's time does not pass in durations" : "a stage takes no time"),
                    false);
        }
        if (!(time >= 0 && time <= Double.MAX_VALUE)) {
            throw error(RowComplaints.ofNumber("duration", time), false);
        }
        duration = time;
        durationIsUnused = true;
    }

    @Override
    public RewardSum rewardSum() {
        if (!summed) {
            summed = true;
            plainWeighted = 0;
            lostOfLumps = 0;
            parts.keepOutcomes(spread.keeps());
            parts.clear();
            parts.add(plainReward);
        }
        return parts;
    }

    @Override
    public void reward(double amount) {
        if (summed || plainReward != 0) {
            rewardSum().add(amount);
        }
        plainReward += amount;
        noteUnavailable(amount);
    }

    /** Only an infinity that is given counts, and not a sum that overflows. */
    private void noteUnavailable(double amount) {
        isUnavailable |= rules.allowsDeadEnds()
                && decision
                && (rules.minimizes() ? -amount : amount) == Double.NEGATIVE_INFINITY;
    }

    @Override
    public void toWithReward(int next, double probability, double amount) {
        to(next, probability);
        if (amount != 0 && probability > 0) {
            earn(probability, amount);
        } else if (probability == 0) {
            spread.describeZero(amount, 1, this);
        }
    }

    @Override
    public void toWithin(int next, double low, double high, double amount) {
        if (!spread.takesIntervals() || rules.clock() != Clock.STEPS) {
            RowCalls.super.toWithin(next, low, high, amount);
        }
        intervals.add(next, low, high, amount, this);
    }

    private void earn(double probability, double amount) {
        rewardSum().add(writer.width() - 1, probability, amount);
        double product = probability * amount;
        if (rules.clock() == Clock.RATES && product != 0) {
            lostOfLumps += Math.fma(probability, amount, -product) + Rounding.lostInSum(plainWeighted, product);
        }
        plainWeighted += product;
        noteUnavailable(amount);
    }

    @Override
    public RuntimeException errorHere(String reason) {
        return choices == 0 ? stateError(reason) : error(reason, false);
    }

    @Override
    public void to(int next, double probability) {
        if (next >= 0 && next < plainTargets && probability > 0 && probability <= Double.MAX_VALUE) {
            writer.add(next, probability);
            sum += probability;
        } else {
            toWithCare(next, probability);
        }
    }

    @Override
    public void toBoth(int first, int distance, double probability, double other) {
        double total = sum + probability + other;
        if (first + distance < plainTargets && probability > 0 && other > 0 && total <= Double.MAX_VALUE) {
            writer.addBoth(first, probability, first + distance, other);
            sum = total;
        } else {
            RowCalls.super.toBoth(first, distance, probability, other);
        }
    }

    private void toWithCare(int next, double probability) {
        if (next < 0 || next >= targets || !(probability >= 0 && probability <= Double.MAX_VALUE)) {
            takeDiagonal(next, probability);
        }
        if (probability > 0) {
            writer.add(next, probability);
            sum += probability;
        } else if (probability == 0) {
            spread.seeZero(next, this);
        }
        if (rules.clock() == Clock.DURATIONS) {
            timeTransition(probability > 0);
        }
    }

    private void takeDiagonal(int next, double rate) {
        if (rules.clock() != Clock.RATES || next != state || !(rate >= -Double.MAX_VALUE && rate < 0)) {
            throw error(RowComplaints.ofTransition(next, rate, targets, rules.clock()), false);
        }
        diagonal += rate;
    }

    private void timeTransition(boolean isWritten) {
        durationIsUnused = false;
        if (!isWritten) {
            return;
        }
        if (Double.isNaN(duration)) {
            throw error("a transition has no duration; give it before the transition", false);
        }
        durations = writer.width() > durations.length ? Arrays.copyOf(durations, 2 * writer.width()) : durations;
        durations[writer.width() - 1] = duration;
    }

    @Override
    public void toConsecutive(int first, double[] probabilities) {
        double total = sum;
        boolean plain = rules.clock() != Clock.DURATIONS && first >= 0 && first <= targets - probabilities.length;
        for (double probability : probabilities) {
            plain &= probability > 0;
            total += probability;
        }
        if (!plain || total > Double.MAX_VALUE) {
            for (int k = 0; k < probabilities.length; k++) {
                to(first + k, probabilities[k]);
            }
            return;
        }
        writer.addConsecutive(first, probabilities);
        sum = total;
    }

    @Override
    public void to(int next, double probability, double discount) {
        if (!(discount >= 0 && discount <= 1)) {
            throw error("the discount " + discount + " is not between 0 and 1", false);
        }
        to(next, probability);
        if (discount < 1 && probability > 0) {
            coverDiscounts();
            discounts[writer.width() - 1] = discount;
        } else if (probability == 0) {
            spread.describeZero(0, discount, this);
        }
    }

    private void coverDiscounts() {
        if (!discounted) {
            Arrays.fill(discounts, 1);
            discounted = true;
        }
        int covered = discounts.length;
        if (writer.width() > covered) {
            discounts = Arrays.copyOf(discounts, 2 * writer.width());
            Arrays.fill(discounts, covered, discounts.length, 1);
        }
    }

    private void close() {
        if (!intervals.isEmpty()) {
            intervals.close(sum, writer, this);
        }
        open = false;
        if (isUnavailable) {
            writer.dropRow();
            return;
        }
        int terms = writer.width();
        longestRow = Math.max(longestRow, terms);
        writtenChoices++;
        if (rules.clock() == Clock.STEPS
                && !summed
                && !discounted
                && Math.abs(sum - 1) <= Rounding.sumSlack(terms)
                && Double.isFinite(plainReward)) {
            writer.endRow(actions[choices - 1], rules.minimizes() ? 0 - plainReward : plainReward, false);
        } else {
            closeWithCare(terms);
        }
    }

    private void closeWithCare(int terms) {
        boolean rates = rules.clock() == Clock.RATES;
        // Rates stand as they are, as the weights of a row that leaks do.
        boolean leaks = rates || !RewardSum.isWhole(sum, terms, rules.normalizes());
        String complaint = rates ? RowComplaints.ofRates(sum, diagonal) : null;
        if (complaint != null || (leaks && !rates && !(sum < 1 && rules.allowsLeaks()))) {
            throw error(complaint != null ? complaint : RowComplaints.ofSum(sum), !rates);
        }
        sawLeak |= leaks && !rates;
        double reward = writer.expected(rewardSum(), !leaks);
        if (!leaks && Math.abs(sum - 1) > Rounding.sumSlack(terms)) {
            writer.divide(sum);
        }
        if (!Double.isFinite(reward)) {
            throw error("the " + (rules.minimizes() ? "cost " : "reward ") + reward + " is not a finite number", false);
        }
        noteSum(reward, leaks);
        spread.see(state, actions[choices - 1], writer, parts, !leaks, rules.minimizes() ? -1 : 1);
        if (durationIsUnused) {
            throw error(
                    "no transition follows its last duration; give that before the transitions that take it", false);
        }
        if (discounted || rules.clock() == Clock.DURATIONS) {
            coverDiscounts();
            leaks |= writer.fold(discounts, durations, leaks);
        }
        writer.endRow(actions[choices - 1], rules.minimizes() ? 0 - reward : reward, leaks);
    }

    private void noteSum(double reward, boolean leaks) {
        double plain = parts.plainOr(plainReward
                + (leaks || plainWeighted == 0 ? plainWeighted : plainWeighted / sum)
                + (Double.isFinite(lostOfLumps) ? lostOfLumps : 0));
        if (parts.wasRounded() || plain != reward) {
            int sign = rules.minimizes() ? -1 : 1;
            writer.noteSum(sign * reward, parts.wasRounded(), sign * plain);
        }
    }

    private RuntimeException error(String reason, boolean rowSum) {
        return blame.of(state, decision ? Integer.valueOf(actions[choices - 1]) : null, reason, rowSum);
    }
}
