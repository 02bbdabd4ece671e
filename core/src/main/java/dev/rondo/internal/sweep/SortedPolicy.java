package dev.rondo.internal.sweep;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Rows;
import dev.rondo.kernels.SortedEntries;
import dev.rondo.kernels.Tuning;

/**
 * Follows a slice's policy by {@link SortedEntries}. Sorting costs several sweeps, so the entries of an earlier policy stay in use, and
 * the few states that have chosen otherwise since are computed again from their own rows.
 */
final class SortedPolicy {
    private final SortedEntries entries = new SortedEntries();

    /** The row of each state when the entries were sorted. */
    private final int[] sortedRows;

    /** The states that have another row now, and how many; or -1 if the entries do not serve. */
    private final int[] patches;

    private int patched = -1;

    /** Whether the last change of policy was small, and the entries have not been sorted since. */
    private boolean settled = true;

    SortedPolicy(int states) {
        sortedRows = new int[states];
        patches = new int[states + 1];
    }

    /** Hears of the row of each state, and of how many have just changed. */
    void note(int[] chosen, int changed) {
        settled = changed <= Tuning.MOST_PATCHED * chosen.length;
        if (patched >= 0) {
            int count = 0;
            for (int state = 0; state < chosen.length; state++) {
                patches[count] = state;
                count += Math.min(1, chosen[state] ^ sortedRows[state]);
            }
            patched = count <= Tuning.MOST_PATCHED * chosen.length ? count : -1;
        }
    }

    /** Returns whether it can follow this policy, whose rows it sorts if the policy has settled. */
    boolean serves(Rows packed, int[] chosen) {
        if (patched < 0 && settled) {
            settled = false;
            patched = entries.fill(packed, 0, chosen.length) ? 0 : -1;
            System.arraycopy(chosen, 0, sortedRows, 0, chosen.length);
        }
        return patched >= 0;
    }

    /** Sets {@code out} (output) from {@code first} on, with {@code worth} as scratch. */
    void follow(
            Kernels kernels,
            Rows packed,
            double[] rewards,
            double scale,
            double[] values,
            double[] worth,
            double[] out,
            int first) {
        entries.expect(rewards, 0, scale, values, worth);
        System.arraycopy(worth, 0, out, first, sortedRows.length);
        packed.expectListed(kernels, patches, patched, rewards, scale, values, worth);
        for (int i = 0; i < patched; i++) {
            out[first + patches[i]] = worth[i];
        }
    }
}
