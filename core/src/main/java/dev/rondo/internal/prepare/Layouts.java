package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import java.util.List;

/** Finds a stage in a phase that was given without one, where that makes its sweep cheaper. */
public final class Layouts {
    private Layouts() {}

    /** Returns the same process with equal rows merged, or a chain that no action changes taken out. */
    public static Ring choose(Ring ring, Team team) {
        Phase[] staged = new Phase[ring.period()];
        int[] twins = new int[staged.length];
        for (int c = 1; c < twins.length; c++) {
            twins[c] = isTwin(ring, c) ? twins[c - 1] : c;
        }
        int[] distinct = new int[twins.length];
        int count = 0;
        for (int c = 0; c < twins.length; c++) {
            if (twins[c] == c && !ring.phase(c).isStaged()) {
                distinct[count++] = c;
            }
            staged[c] = ring.phase(c);
        }
        team.runParts(
                (i, free) -> staged[distinct[i]] =
                        withStage(ring.phase(distinct[i]), ring.size(ring.next(distinct[i])), free),
                count);
        for (int c = 0; c < twins.length; c++) {
            if (twins[c] != c) {
                staged[c] = copy(ring.phase(c), staged[twins[c]]);
            }
        }
        return new Ring(List.of(staged));
    }

    /** Phases often differ in their rewards alone. */
    private static boolean isTwin(Ring ring, int c) {
        Phase phase = ring.phase(c);
        Phase before = ring.phase(c - 1);
        return !phase.isStaged()
                && !before.isStaged()
                && ring.size(c) == ring.size(ring.next(c))
                && phase.decision().sharesRowsWith(before.decision());
    }

    static Phase withStage(Phase phase, int targets, Team team) {
        Phase merged = EqualRows.merge(phase, team);
        return merged.isStaged() ? merged : ExogenousChain.takeOut(phase, targets, team);
    }

    static Phase copy(Phase phase, Phase twin) {
        return twin.isStaged() ? new Phase(phase.decision().withRowsOf(twin.decision()), twin.layers()[1]) : phase;
    }
}
