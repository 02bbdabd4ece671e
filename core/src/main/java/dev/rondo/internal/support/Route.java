package dev.rondo.internal.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times the legs of one solve. A leg's time leaves out that of the legs within it, and timing allocates nothing. */
@SuppressWarnings("EnumOrdinal") // The legs index its own arrays, since a map would box each time.
public final class Route {
    /** What an entry is, under the names of the public enum. */
    public enum Kind {
        REDUCTION,
        LAYOUT,
        METHOD,
        FALLBACK
    }

    /** One line of a route. */
    public record Entry(Kind kind, String name, double seconds) {}

    /** What a solve can spend its time on, in the order in which it is listed. */
    public enum Leg {
        /** Whatever belongs to no other. */
        NONE(Kind.METHOD, ""),
        LAYOUT(Kind.LAYOUT, "between sweeps"),
        SWEEPS(Kind.METHOD, "sweeps"),
        BACKWARD_INDUCTION(Kind.METHOD, "backward induction"),

        LINEAR_SOLVES(Kind.METHOD, "linear solves for a policy"),
        GRAPH_SEARCH(Kind.METHOD, "search for components, which bounds the acyclic states"),
        GUESS_AND_CHECK(Kind.METHOD, "guess and check in each cyclic component"),
        TOPOLOGICAL_RESTART(Kind.FALLBACK, "sweeps in topological order"),
        END_COMPONENTS(Kind.FALLBACK, "a gain for each end component"),
        WEIGHTS(Kind.FALLBACK, "weights, since the graph is too large"),
        BOUNDS_BY_STATE(Kind.FALLBACK, "backward induction on each state's two bounds"),
        POLICY_ITERATION(Kind.FALLBACK, "exact policy iteration"),
        EXTENDED_ARITHMETIC(Kind.FALLBACK, "extended arithmetic");

        private final Kind kind;
        private final String label;

        Leg(Kind kind, String label) {
            this.kind = kind;
            this.label = label;
        }
    }

    private static final Leg[] LEGS = Leg.values();

    private final long[] nanos = new long[LEGS.length];
    private final boolean[] taken = new boolean[LEGS.length];
    private @Nullable Thread owner;
    private Leg current = Leg.NONE;
    private long since;
    private String laterLayout = "";

    /** Starts a solve on this thread. */
    public void begin() {
        Arrays.fill(nanos, 0);
        Arrays.fill(taken, false);
        owner = Thread.currentThread();
        current = Leg.NONE;
        since = System.nanoTime();
    }

    /** Turns to a leg, and returns the one to turn back to. Another thread's leg is listed, but adds no time. */
    public Leg enter(Leg leg) {
        taken[leg.ordinal()] = true;
        if (!Thread.currentThread().equals(owner)) {
            return leg;
        }
        long now = System.nanoTime();
        Leg outer = current;
        nanos[outer.ordinal()] += now - since;
        since = now;
        current = leg;
        return outer;
    }

    /** Turns to a leg unless that is part of another, and returns the one to turn back to. */
    public Leg enterAlone(Leg leg) {
        return enter(current == Leg.NONE ? leg : current);
    }

    /** Says what the rows became when they were laid out between sweeps. */
    public void noteLayout(String description) {
        laterLayout = description;
    }

    /** Returns the legs that the solve took; {@code method} is what its sweeps are called. */
    public List<Entry> entries(String method) {
        List<Entry> entries = new ArrayList<>();
        for (Leg leg : LEGS) {
            if (leg != Leg.NONE && taken[leg.ordinal()]) {
                String name = leg == Leg.SWEEPS
                        ? leg.label + " by " + method
                        : leg == Leg.LAYOUT ? laterLayout + ", " + leg.label : leg.label;
                entries.add(new Entry(leg.kind, name, nanos[leg.ordinal()] / 1e9));
            }
        }
        return entries;
    }
}
