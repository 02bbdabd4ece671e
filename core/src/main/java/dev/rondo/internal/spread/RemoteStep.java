package dev.rondo.internal.spread;

import dev.rondo.internal.ring.PhaseStep;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;

/** The driver's side of one solver's sweeps of a phase: its rounds, from the last layer to the choices. */
final class RemoteStep implements PhaseStep {

    private final List<Round> rounds;
    private final Costs costs;
    private final AtomicLong stamps;
    private final int[] policy;
    private final boolean vector;

    /** Names the policy in force, so that a share knows whether it has that one. */
    private long stamp;

    private long changes;

    RemoteStep(List<Round> rounds, Costs costs, AtomicLong stamps, int[] policy, boolean vector) {

        this.rounds = rounds;
        this.costs = costs;
        this.stamps = stamps;
        this.policy = policy;
        this.vector = vector;
        stamp = stamps.incrementAndGet();
    }

    @Override
    public boolean skips() {
        return true;
    }

    @Override
    public void maximise(double[] next, boolean zeros, double discount, double[] out, double clock, double horizon) {
        // A shortfall is never used, since what it spares would depend on which choices a share has asleep.
        Messages.Decide decide = new Messages.Decide(
                stamp, stamps.incrementAndGet(), clock, horizon == Double.POSITIVE_INFINITY ? horizon : clock, null);
        changes = 0;
        sweep(zeros ? new double[0] : next, zeros ? 0 : discount, true, decide, out);
        stamp = decide.becomes();
    }

    @Override
    public void follow(double[] next, double discount, boolean rewarded, double[] out) {
        sweep(next, discount, rewarded, new Messages.Decide(stamp, stamp, 0, 0, null), out);
    }

    private void sweep(double[] next, double discount, boolean rewarded, Messages.Decide decide, double[] out) {
        double[] values = next;
        for (int place = rounds.size() - 1; place >= 0; place--) {
            Round round = rounds.get(place);
            double scale = place == rounds.size() - 1 ? discount : 1;
            List<Serializable> answers = ask(round, values, scale, rewarded, share -> decide);
            if (answers.contains(new Messages.NeedsPolicy())) {
                answers = ask(
                        round,
                        values,
                        scale,
                        rewarded,
                        share -> new Messages.Decide(
                                stamp,
                                stamp,
                                0,
                                0,
                                round.outputs()
                                        .pack(
                                                round.chunks(share),
                                                policy,
                                                new int[round.outputs().length(round.chunks(share))])));
            }
            values = place == 0 ? out : new double[round.outputs().size()];
            for (int share = 0; share < answers.size(); share++) {
                take((Messages.Swept) answers.get(share), round, share, values);
            }
        }
    }

    private List<Serializable> ask(
            Round round, double[] values, double scale, boolean rewarded, IntFunction<Messages.Decide> decide) {
        Cuts pages = Cuts.pages(round.targets());
        Map<BitSet, double[]> packed = new HashMap<>();
        List<BitSet> sent = round.sentPages();
        return round.group()
                .ask(share -> new Messages.Sweep(
                        round.phase(),
                        round.parts().get(share).toArray(Messages.Part[]::new),
                        sent.get(share),
                        packed.computeIfAbsent(
                                sent.get(share),
                                read -> values.length == 0 || read.cardinality() == pages.count()
                                        ? values
                                        : pages.pack(read, values, new double[pages.length(read)])),
                        scale,
                        rewarded,
                        vector,
                        decide.apply(share)));
    }

    private void take(Messages.Swept answer, Round round, int share, double[] out) {
        Cuts cuts = round.outputs();
        cuts.unpack(round.chunks(share), answer.values(), out);
        int[] chosen = answer.policy();
        if (chosen != null) {
            int[] before = cuts.pack(round.chunks(share), policy, new int[chosen.length]);
            for (int i = 0; i < chosen.length; i++) {
                changes += chosen[i] == before[i] ? 0 : 1;
            }
            cuts.unpack(round.chunks(share), chosen, policy);
        }
    }

    @Override
    public void invalidate() {
        stamp = stamps.incrementAndGet();
    }

    @Override
    public long changes() {
        return changes;
    }

    @Override
    public long lastWork() {
        return costs.maximising();
    }

    @Override
    public long policyWork() {
        return costs.following();
    }
}
