package dev.rondo.internal.prepare;

import dev.rondo.internal.ring.Block;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Lays a ring out for many sweeps: it compacts borrowed rows, and finds a stage in a phase that was given without one. */
public final class LayoutChooser {

    private LayoutChooser() {}

    /** Returns the share of a sweep that {@link #choose} and the vector loops are likely to save, judged by a sample. */
    public static double likelySaving(Ring ring) {
        Phase phase = ring.phase(ring.period() / 2);
        if (!phase.isStaged() && EqualRows.areCommon(phase.decision())) {
            return Tuning.SAVED_BY_MERGING;
        }
        return phase.decision().borrowed().isPresent() && Compaction.shareKept(ring) > Tuning.SHRUNK_BY_STENCILS
                ? Tuning.SAVED_BY_COPYING
                : Tuning.SAVED_BY_STENCILS;
    }

    /** Returns the same process in rows of its own, with equal ones merged or a chain that no action changes taken out. */
    public static Ring choose(Ring given, Team team) {
        Ring ring = Compaction.of(given, team);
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
        return new Ring(List.of(staged), ring.leadIn());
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
        // Rows that are still borrowed were too large to copy.
        if (phase.decision().borrowed().isPresent()) {
            return phase;
        }
        Phase merged = EqualRows.merge(phase, team);
        return merged.isStaged() ? merged : ExogenousChain.takeOut(phase, targets, team);
    }

    static Phase copy(Phase phase, Phase twin) {
        return twin.isStaged() ? new Phase(phase.decision().withRowsOf(twin.decision()), twin.layers()[1]) : phase;
    }

    /** Returns the layouts of a ring's rows in words, each with its transitions; {@code given} is that ring before it was laid out. */
    public static String describe(Ring given, Ring swept) {
        if (!swept.hasPlainRows()) {
            return swept.isRemote() ? "rows on the cluster" : "rows as they were given";
        }
        Map<String, long[]> entries = new LinkedHashMap<>();
        boolean foundStage = false;
        for (int c = 0; c < swept.period(); c++) {
            foundStage |= swept.phase(c).isStaged() && !given.phase(c).isStaged();
            for (Layer layer : swept.phase(c).layers()) {
                for (Block block : layer.blocks()) {
                    long[] count = entries.getOrDefault(block.rows().layoutName(), new long[1]);
                    count[0] += block.totals().entries();
                    entries.put(block.rows().layoutName(), count);
                }
            }
        }
        StringJoiner words = new StringJoiner(", ", foundStage ? "a stage was found; " : "", "");
        for (Map.Entry<String, long[]> layout : entries.entrySet()) {
            words.add(layout.getKey() + " rows for " + layout.getValue()[0] + " transitions");
        }
        return words.toString();
    }
}
