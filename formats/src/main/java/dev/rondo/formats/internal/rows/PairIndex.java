package dev.rondo.formats.internal.rows;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** Numbers pairs of ints as they first appear. Pairs that come in ascending order never make it build its map. */
public final class PairIndex {
    public static final int ABSENT = -1;

    private final IntArrayList firsts = new IntArrayList();
    private final IntArrayList seconds = new IntArrayList();
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    private long highest = -1;

    private static long key(int first, int second) {
        return (long) first << Integer.SIZE | second;
    }

    public int size() {
        return firsts.size();
    }

    public int first(int number) {
        return firsts.getInt(number);
    }

    public int second(int number) {
        return seconds.getInt(number);
    }

    public int find(int first, int second) {
        long key = key(first, second);
        if (key > highest) {
            return ABSENT;
        }
        if (first == firsts.topInt() && second == seconds.topInt()) {
            return size() - 1;
        }
        for (int known = numbers.size(); known < size(); known++) {
            numbers.put(key(first(known), second(known)), known);
        }
        return numbers.getOrDefault(key, ABSENT);
    }

    /** Returns a pair's number, which is the size before the call if the pair is new. */
    public int of(int first, int second) {
        int number = find(first, second);
        if (number != ABSENT) {
            return number;
        }
        firsts.add(first);
        seconds.add(second);
        highest = Math.max(highest, key(first, second));
        return size() - 1;
    }
}
