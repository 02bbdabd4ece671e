package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;

/**
 * One process in three forms, with the same states and choices.
 *
 * @param source as it came, perhaps with borrowed rows
 * @param given in the stages that it was given, for graph analysis
 * @param swept in the stages that are cheapest to sweep
 */
public record LaidOutRing(Ring source, Ring given, Ring swept) {
    /** Analyses a ring, unless the engine would rather wait. */
    public static LaidOutRing of(Ring given, boolean deferred, Team team) {
        if (deferred || !given.hasPlainRows()) {
            return of(given);
        }
        Ring own = Compaction.of(given, team);
        return new LaidOutRing(given, own, LayoutChooser.choose(own, team));
    }

    public static LaidOutRing of(Ring ring) {
        return new LaidOutRing(ring, ring, ring);
    }

    /** Returns the forms of a ring with the same states, keeping the analysis of every phase whose transitions are the same. */
    public LaidOutRing replacedBy(Ring next, Team team) {
        if (!next.hasPlainRows()) {
            return of(next);
        }
        Ring other = Compaction.of(next.map(c -> withOwnedRows(next.phase(c), c)), team);
        return new LaidOutRing(next, other, other.map(c -> {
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

    /** Rows that were borrowed before are not copied again. */
    private Phase withOwnedRows(Phase phase, int c) {
        Layer decision = phase.decision();
        return decision.borrowed().isPresent()
                        && decision.sharesRowsWith(source.phase(c).decision())
                ? phase.withDecision(decision.withRowsOf(given.phase(c).decision()))
                : phase;
    }
}
