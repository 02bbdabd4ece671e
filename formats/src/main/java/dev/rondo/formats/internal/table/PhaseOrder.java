package dev.rondo.formats.internal.table;

import dev.rondo.formats.internal.cells.LabelIndex;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the order of a table's phases from their labels, the transitions and the order of the rows. */
final class PhaseOrder {
    private static final int MOST_SEARCHED = 400;

    /** What the transitions say, of phases numbered as they appear. */
    interface Links {
        /** Returns whether every successor of one phase has rows in another. */
        boolean canFollow(int phase, int next);
    }

    private final List<String> labels;
    private final Readings readings;
    private final Links links;
    private final List<Integer> asFiled;

    PhaseOrder(List<String> labels, Readings readings, Links links) {
        this.labels = labels;
        this.readings = readings;
        this.links = links;
        asFiled = IntStream.range(0, labels.size()).boxed().toList();
    }

    /** Returns the orders that remain, of which there is at least one. */
    List<List<Integer>> candidates() {
        Map<List<Integer>, Boolean> likely = new LinkedHashMap<>();
        boolean sorted = readings.areAlphabetical(1);
        boolean sortedBackwards = readings.areAlphabetical(-1);
        for (Readings.Reading reading : readings.all) {
            List<Integer> order = reading.order();
            boolean turned = reading.anyStart()
                    && reading.likely()
                    && !sorted
                    && !(sortedBackwards && labels.size() == 2)
                    && isTurned(order);
            if (!reading.hasTies()) {
                likely.merge(turned ? asFiled : order, reading.likely(), Boolean::logicalOr);
            }
        }
        if (likely.isEmpty()) {
            likely.put(asFiled, true);
        }
        long fewest = likely.keySet().stream().mapToLong(this::broken).min().orElseThrow();
        if (fewest > 0) {
            List<Integer> forced = broken(asFiled) < fewest
                    ? asFiled
                    : forced(likely.keySet().iterator().next().get(0));
            if (!forced.isEmpty() && broken(forced) < fewest) {
                return List.of(forced);
            }
        }
        likely.keySet().removeIf(order -> broken(order) > fewest);
        // Rows that are in order under one reading confirm it, unless they have only been sorted as text.
        List<List<Integer>> confirmed = likely.keySet().stream()
                .filter(order -> !sorted && (order.equals(asFiled) || (!sortedBackwards && isBackwards(order))))
                .sorted(Comparator.comparing(order -> !order.equals(asFiled)))
                .toList();
        if (!confirmed.isEmpty()) {
            // Labels that are plain numbers may have been meant as such, in whatever order the rows are.
            boolean doubtful =
                    !likely.getOrDefault(confirmed.get(0), false) && !Double.isNaN(LabelOrder.value(labels.get(0)));
            return doubtful ? List.copyOf(likely.keySet()) : confirmed.subList(0, 1);
        }
        boolean anyLikely = likely.containsValue(true);
        return likely.keySet().stream()
                .filter(order -> !anyLikely || likely.getOrDefault(order, false))
                .toList();
    }

    private static boolean isTurned(List<Integer> order) {
        return IntStream.range(0, order.size())
                .allMatch(place -> order.get(place) == (order.get(0) + place) % order.size());
    }

    private static boolean isBackwards(List<Integer> order) {
        return IntStream.range(0, order.size()).allMatch(place -> order.get(place) == order.size() - 1 - place);
    }

    long broken(List<Integer> order) {
        return IntStream.range(0, order.size())
                .filter(place -> !links.canFollow(order.get(place), order.get((place + 1) % order.size())))
                .count();
    }

    /** Returns the only order that the transitions allow, or none. It starts after a phase that they leave open. */
    private List<Integer> forced(int usualStart) {
        int count = labels.size();
        if (count > MOST_SEARCHED) {
            return List.of();
        }
        List<BitSet> followers = new ArrayList<>();
        for (int phase = 0; phase < count; phase++) {
            followers.add(new BitSet());
            for (int next = 0; next < count; next++) {
                followers.get(phase).set(next, next != phase && links.canFollow(phase, next));
            }
        }
        int last = IntStream.range(0, count)
                .filter(phase -> followers.get(phase).cardinality() == count - 1)
                .findFirst()
                .orElse(-1);
        int[] next = new int[count];
        for (int round = 0; round < count; round++) {
            int phase = IntStream.range(0, count)
                    .filter(open -> followers.get(open).cardinality() == 1)
                    .findFirst()
                    .orElse(-1);
            if (phase < 0) {
                return List.of();
            }
            next[phase] = followers.get(phase).nextSetBit(0);
            followers.forEach(others -> others.clear(next[phase]));
        }
        List<Integer> order = IntStream.iterate(last < 0 ? usualStart : next[last], phase -> next[phase])
                .limit(count)
                .boxed()
                .toList();
        return Set.copyOf(order).size() == count ? order : List.of();
    }

    String text(List<Integer> order) {
        return BadFile.list(order.stream().map(labels::get), order.size());
    }

    /** Returns the order to use, and notes one that may surprise. */
    List<Integer> choose(Source source, boolean asWritten, boolean saysInOrder) throws BadFile {
        String setting = source.options.named("phases");
        if (!source.options.phases.isEmpty()) {
            return given(source);
        }
        if (labels.size() == 1 || saysInOrder) {
            return asFiled;
        }
        List<List<Integer>> orders = candidates();
        // Other programs print numbers as Rondo does, and rows that were sorted by text or by date show their hand.
        boolean resorted = readings.areAlphabetical(1) || (readings.areDates() && isBackwards(orders.get(0)));
        if (asWritten && isKeptWhenWritten(labels) && !(resorted && orders.size() == 1)) {
            if (!orders.contains(asFiled)) {
                source.note(
                        "it is in the form that Rondo writes, so its phases keep their order, though by their labels they would run "
                                + text(orders.get(0)) + "; " + setting + " sets the order");
            }
            return asFiled;
        }
        if (orders.size() > 1) {
            throw source.error("the phases may run " + text(orders.get(0)) + " or else " + text(orders.get(1))
                    + "; give their order with " + setting);
        }
        if (!orders.get(0).equals(asFiled)) {
            source.note("the phases run " + text(orders.get(0)) + ", which is not their order in the file");
        } else if (readings.all.isEmpty() && labels.size() > 2 && readings.areAlphabetical(1)) {
            source.note("the phases run as the file has them, by the alphabet: " + text(asFiled) + "; " + setting
                    + " sets another order");
        }
        return orders.get(0);
    }

    static boolean isKeptWhenWritten(List<String> labels) {
        return Arrays.equals(
                LabelOrder.ofPhases(labels), IntStream.range(0, labels.size()).toArray());
    }

    private List<Integer> given(Source source) throws BadFile {
        LabelIndex index = new LabelIndex(labels.size(), labels::get);
        List<Integer> order = source.options.phases.stream()
                .map(label -> index.find(Spreadsheets.readBack(label)))
                .toList();
        if (order.contains(LabelIndex.ABSENT)
                || order.size() != labels.size()
                || Set.copyOf(order).size() != order.size()) {
            throw source.error(source.options.named("phases") + " must name each phase once, and "
                    + (labels.get(0).isEmpty()
                            ? "the table has no column for the phase"
                            : "they are " + text(asFiled)));
        }
        return order;
    }
}
