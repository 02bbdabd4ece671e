package dev.rondo.formats.internal.cells;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Numbers distinct labels in the order in which they are first seen, without making a string of each cell. */
public final class Names {
    private static final int FREE = -1;

    private final List<String> labels = new ArrayList<>();
    private final IntArrayList ends = IntArrayList.of(0);
    private final int salt = System.identityHashCode(this) | 1;
    private char[] pool = new char[256];

    /** Pairs of a hash and a number, by open addressing. */
    private int[] slots = freeSlots(64);

    private final Map<String, String> aliases;

    public Names() {
        this(Map.of());
    }

    /** Takes other spellings, each with the label that it stands for. */
    public Names(Map<String, String> aliases) {
        this.aliases = aliases;
    }

    public int size() {
        return labels.size();
    }

    public String label(int number) {
        return labels.get(number);
    }

    /** Returns the number of a cell's label, looking first at the {@code likely} one. */
    public int ofCell(char[] chars, int from, int to, int likely) {
        if (likely >= 0 && likely < labels.size() && matches(likely, chars, from, to)) {
            return likely;
        }
        int bits = 0;
        for (int i = from; i < to; i++) {
            bits |= chars[i];
        }
        if (chars[from] == '\'' || bits > 0xFF) {
            char[] plain =
                    Spreadsheets.label(new String(chars, from, to - from)).toCharArray();
            return of(plain, 0, plain.length);
        }
        return of(chars, from, to);
    }

    public int of(String label) {
        return of(label.toCharArray(), 0, label.length());
    }

    public int of(char[] chars, int from, int to) {
        return lookUp(chars, from, to, true);
    }

    /** Returns a label's number, or -1 if it has not been seen. */
    public int find(String label) {
        return lookUp(label.toCharArray(), 0, label.length(), false);
    }

    private int lookUp(char[] chars, int from, int to, boolean adds) {
        int hash = salt;
        for (int i = from; i < to; i++) {
            hash = Integer.rotateLeft((hash ^ chars[i]) * 0x9E3779B1, 15);
        }
        int slot = firstSlot(hash);
        for (; slots[slot + 1] != FREE; slot = (slot + 2) & (slots.length - 1)) {
            if (slots[slot] == hash && matches(slots[slot + 1], chars, from, to)) {
                return slots[slot + 1];
            }
        }
        String meant = aliases.isEmpty() ? null : aliases.get(new String(chars, from, to - from));
        if (meant != null || !adds) {
            return meant == null ? FREE : lookUp(meant.toCharArray(), 0, meant.length(), adds);
        }
        slots[slot] = hash;
        slots[slot + 1] = labels.size();
        add(chars, from, to);
        return labels.size() - 1;
    }

    private int firstSlot(int hash) {
        return 2 * hash & (slots.length - 1);
    }

    private boolean matches(int number, char[] chars, int from, int to) {
        int at = ends.getInt(number);
        if (ends.getInt(number + 1) - at != to - from) {
            return false;
        }
        for (int i = from; i < to; i++) {
            if (pool[at++] != chars[i]) {
                return false;
            }
        }
        return true;
    }

    private void add(char[] chars, int from, int to) {
        int at = ends.topInt();
        if (to - from > pool.length - at) {
            pool = Arrays.copyOf(pool, (int) Math.min(Integer.MAX_VALUE, 2L * (at + (long) to - from)));
        }
        System.arraycopy(chars, from, pool, at, to - from);
        ends.add(at + to - from);
        labels.add(new String(chars, from, to - from));
        if (labels.size() > slots.length / 4) {
            int[] old = slots;
            slots = freeSlots(2 * old.length);
            for (int i = 0; i < old.length; i += 2) {
                int slot = firstSlot(old[i]);
                while (old[i + 1] != FREE && slots[slot + 1] != FREE) {
                    slot = (slot + 2) & (slots.length - 1);
                }
                if (old[i + 1] != FREE) {
                    System.arraycopy(old, i, slots, slot, 2);
                }
            }
        }
    }

    private static int[] freeSlots(int length) {
        int[] slots = new int[length];
        Arrays.fill(slots, FREE);
        return slots;
    }

    /** Returns each label's value as a number, or NaN. */
    public double[] values() {
        return labels.stream().mapToDouble(LabelOrder::value).toArray();
    }

    public List<String> labels() {
        return labels;
    }
}
