package dev.rondo.formats.internal.phases;

import dev.rondo.formats.internal.cells.LabelIndex;
import dev.rondo.formats.internal.cells.LabelOrder;
import dev.rondo.formats.internal.cells.Spelling;
import dev.rondo.formats.internal.cells.Spreadsheets;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the order of a table's phases: that of the rows, unless the transitions or the labels show it to be an accident. */
public final class PhaseOrder {
    private static final int MOST_SEARCHED = 400;

    /** What the transitions say, of phases numbered as they appear. */
    public interface Links {
        /** Returns whether every successor of one phase has rows in another. */
        boolean canFollow(int phase, int next);
    }

    /** What a table's form says of the order of its rows. */
    public enum Form {
        ORDINARY,
        /** Its states list the phases in different orders. */
        SHUFFLED,
        /** It is exactly as a release would have written it. */
        WRITTEN,
        /** Its header says that the rows are in order. */
        IN_ORDER
    }

    private final List<String> labels;
    private final Links links;
    private final int leadIn;
    private final List<Integer> asFiled;

    /** Takes phases of which the first so many, in whatever order is chosen, run only once. */
    public PhaseOrder(List<String> labels, Links links, int leadIn) {
        this.leadIn = Math.min(leadIn, labels.size() - 1);
        this.labels = labels;
        this.links = links;
        asFiled = IntStream.range(0, labels.size()).boxed().toList();
    }

    /** Returns whether any table of these phases, in this order, would be read so. */
    public static boolean speakForThemselves(List<String> labels) {
        LabelEvidence evidence = new LabelEvidence(labels);
        return evidence.orders(false).equals(List.of(evidence.asFiled))
                && evidence.tie().isEmpty();
    }

    /** Returns whether the first release would keep this order, and so could have written it. */
    public static boolean isKeptWhenWritten(List<String> labels) {
        return Arrays.equals(
                LabelOrder.ofPhases(labels), IntStream.range(0, labels.size()).toArray());
    }

    /** Returns for each label what it shares with its other spellings: case, spacing, leading zeros and short English names aside. */
    public static List<String> identities(List<String> labels) {
        for (Enum<?>[] units : List.<Enum<?>[]>of(DayOfWeek.values(), Month.values())) {
            if (labels.stream().noneMatch(label -> Double.isNaN(LabelOrder.inCalendar(label, units)))) {
                return labels.stream()
                        .map(label -> Double.toString(LabelOrder.inCalendar(label, units)))
                        .toList();
            }
        }
        return labels.stream()
                .map(label -> Spelling.folded(Spelling.withoutDecimals(label))
                        .replaceAll("(?<![\\d.,])0+(?=\\d)|(?<!\\d) | (?!\\d)", ""))
                .toList();
    }

    /** Returns whether the phases have some order under which no successor lacks its rows. */
    public boolean canRun() {
        return Stream.concat(Stream.of(asFiled, forced(0)), new LabelEvidence(labels).byLabels().stream())
                .anyMatch(this::isPossible);
    }

    /** Returns the phase that follows the one at a place in an order. */
    public static int after(List<Integer> order, int place, int leadIn) {
        return order.get(place + 1 < order.size() ? place + 1 : leadIn);
    }

    /**
     * Returns an order that the table states, unless the caller has given another. A cycle without a lead-in does not say where it starts, so it
     * starts where it would without that statement.
     */
    public List<Integer> agreeingWith(List<Integer> stated, int once, Source source, Form form) throws BadFile {
        ReadOptions options = source.options;
        boolean given = !options.phases.isEmpty() || options.phasesByRows || options.phasesByLabels;
        List<Integer> usual = given
                ? choose(source, form)
                : form == Form.IN_ORDER || once > 0
                        ? asFiled
                        : new LabelEvidence(labels)
                                .orders(form == Form.SHUFFLED)
                                .get(0);
        List<Integer> order = new ArrayList<>(stated);
        Collections.rotate(order, once > 0 ? 0 : -order.indexOf(usual.get(0)));
        if (given && !order.equals(usual)) {
            throw source.error("by its column next_phase the phases run " + text(order) + ", and by "
                    + options.named(options.phases.isEmpty() ? "phaseOrder" : "phases") + " they run " + text(usual)
                    + "; leave that out, or skip the column with " + options.named("column"));
        }
        return order;
    }

    /** Turning a cycle round changes nothing, but with a lead-in it changes which phases run once. */
    public void requireAsFiled(List<Integer> chosen, Source source) throws BadFile {
        if (!chosen.equals(asFiled)) {
            throw refusal(source, List.of(asFiled, chosen), new LabelEvidence(labels).byLabels());
        }
    }

    private boolean isPossible(List<Integer> order) {
        return !order.isEmpty()
                && IntStream.range(0, order.size())
                        .allMatch(place -> links.canFollow(order.get(place), after(order, place, leadIn)));
    }

    /** Returns the order to use, and notes one that may surprise. */
    public List<Integer> choose(Source source, Form form) throws BadFile {
        ReadOptions options = source.options;
        if (!options.phases.isEmpty()) {
            return given(source);
        }
        if (labels.size() == 1 || options.phasesByRows || (form == Form.IN_ORDER && !options.phasesByLabels)) {
            return asFiled;
        }
        LabelEvidence evidence = new LabelEvidence(labels);
        List<List<Integer>> meant = evidence.byLabels();
        if (options.phasesByLabels) {
            if (meant.size() != 1) {
                throw meant.isEmpty()
                        ? source.error("the labels of the phases say nothing of their order; give it with "
                                + options.named("phases"))
                        : refusal(source, meant, meant);
            }
            return meant.get(0);
        }
        boolean written = form == Form.WRITTEN && isKeptWhenWritten(labels) && isPossible(asFiled);
        if (!written && !evidence.tie().isEmpty()) {
            throw source.error("the phases " + text(evidence.tie())
                    + " look like one; use one spelling or, if they are two, give the order with "
                    + options.named("phaseOrder") + " rows");
        }
        List<List<Integer>> orders = possible(evidence.orders(form == Form.SHUFFLED), meant);
        if (written && !orders.equals(List.of(asFiled))) {
            return asWritten(source, evidence, orders);
        }
        if (orders.size() > 1) {
            throw refusal(source, orders, meant);
        }
        if (form == Form.SHUFFLED
                && meant.isEmpty()
                && labels.size() > 2
                && forced(0).isEmpty()) {
            throw source.error(
                    "the states list the phases in different orders, and the labels say nothing of it; give it with "
                            + options.named("phases") + ", or take " + text(asFiled) + " with "
                            + options.named("phaseOrder") + " rows");
        }
        if (!orders.get(0).equals(asFiled)) {
            source.note("the phases run " + text(orders.get(0)) + ", which is not their order in the file");
        } else if (evidence.sorted && labels.size() > 2 && !meant.contains(asFiled)) {
            source.note("the phases run as the file has them, by the alphabet: " + text(asFiled) + "; "
                    + options.named("phases") + " sets another order");
        }
        return orders.get(0);
    }

    /** Other programs print numbers as Rondo does, so rows that were plainly sorted as text have two readings. */
    private List<Integer> asWritten(Source source, LabelEvidence evidence, List<List<Integer>> orders) throws BadFile {
        List<List<Integer>> both =
                Stream.concat(Stream.of(asFiled), orders.stream()).distinct().toList();
        if (!evidence.allowTheRows()) {
            throw refusal(source, both, evidence.byLabels());
        }
        source.note(
                "it is in the form that Rondo writes, so its phases keep their order, though by their labels they would run "
                        + text(both.get(1)) + "; " + source.options.named("phaseOrder") + " labels takes that");
        return asFiled;
    }

    /** The transitions rule out some orders, and if they rule out all, may leave another. */
    private List<List<Integer>> possible(List<List<Integer>> orders, List<List<Integer>> meant) {
        List<List<Integer>> left = orders.stream().filter(this::isPossible).toList();
        if (left.isEmpty()) {
            left = Stream.concat(Stream.of(asFiled), meant.stream())
                    .filter(this::isPossible)
                    .limit(1)
                    .toList();
        }
        List<Integer> forced = left.isEmpty() ? forced(orders.get(0).get(0)) : List.of();
        return !left.isEmpty() ? left : isPossible(forced) ? List.of(forced) : orders;
    }

    private BadFile refusal(Source source, List<List<Integer>> orders, List<List<Integer>> meant) {
        String setting = source.options.named("phaseOrder");
        return source.error("the phases may run " + text(orders.get(0)) + " or else " + text(orders.get(1)) + "; "
                + (orders.get(0).equals(asFiled) ? setting + " rows takes the first, " : "")
                + (meant.equals(List.of(orders.get(1))) ? setting + " labels the second, " : "")
                + source.options.named("phases") + " gives any order");
    }

    /** Returns the only order that the transitions allow, or none. It starts after a phase that they leave open. */
    private List<Integer> forced(int usualStart) {
        int count = labels.size();
        if (count > MOST_SEARCHED || leadIn > 0) {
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

    public String text(List<Integer> order) {
        return BadFile.list(order.stream().map(labels::get), order.size());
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
