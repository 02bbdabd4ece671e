package dev.rondo.kernels;

/** A tally for each member of a team. Its sums must be of whole numbers, so that it cannot matter who took which piece. */
public final class MemberTallies {
    private final Entry[] entries;
    private final Tally total = new Tally();
    private long job = 1;

    private static final class Entry {
        final Tally tally = new Tally();
        long job;
    }

    /** Creates the tallies of a team of this size. */
    public MemberTallies(int members) {
        entries = new Entry[members];
        for (int member = 0; member < members; member++) {
            entries[member] = new Entry();
        }
    }

    /** Forgets the last job. Each member clears its own tally, which so stays in its cache. */
    public void begin() {
        job++;
    }

    public Tally of(int member) {
        Entry entry = entries[member];
        if (entry.job != job) {
            entry.job = job;
            entry.tally.clear();
        }
        return entry.tally;
    }

    /** Returns the whole job's tally, which holds until the next call. */
    public Tally total() {
        if (entries.length == 1) {
            return of(0);
        }
        total.clear();
        for (Entry entry : entries) {
            if (entry.job == job) {
                total.add(entry.tally);
            }
        }
        return total;
    }
}
