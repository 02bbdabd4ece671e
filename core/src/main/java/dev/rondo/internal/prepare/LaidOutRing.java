package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import java.util.function.IntFunction;

/**
 * One process in two forms, with the same states and choices.
 *
 * @param given in the stages that it was given, for graph analysis
 * @param swept in the stages that are cheapest to sweep
 */
public record LaidOutRing(Ring given, Ring swept) {
    /** Analyses a ring, unless the engine would rather wait. */
    public static LaidOutRing of(Ring given, boolean deferred, Team team) {
        if (deferred || given.isRemote()) {
            return of(given);
        }
        Ring own = Compaction.of(given, team);
        return new LaidOutRing(own, LayoutChooser.choose(own, team));
    }

    public static LaidOutRing of(Ring ring) {
        return new LaidOutRing(ring, ring);
    }

    /** Returns the forms of a ring with the same states, keeping the analysis of every phase whose transitions are the same. */
    public LaidOutRing replacedBy(Ring next, Team team) {
        Ring other = Compaction.of(next, team);
        return new LaidOutRing(other, other.map(c -> {
            Phase phase = other.phase(c);
            return phase.isStaged()
                    ? phase
                    : !given.phase(c).isStaged()
                                    && phase.decision()
                                            .sharesRowsWith(given.phase(c).decision())
                            ? LayoutChooser.copy(phase, swept.phase(c))
                            : LayoutChooser.withStage(phase, other.size(other.next(c)), team);
        }));
    }

    /** Returns both with other rewards for the choices, which they share. */
    public LaidOutRing withRewards(IntFunction<Layer.RewardRule> rules) {
        Ring changed = given.withRewards(rules);
        return new LaidOutRing(
                changed,
                swept.map(c -> swept.phase(c)
                        .withDecision(changed.phase(c)
                                .decision()
                                .withRowsOf(swept.phase(c).decision()))));
    }
}
