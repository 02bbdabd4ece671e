package dev.rondo;

import dev.rondo.internal.support.Route;
import java.util.List;
import java.util.Locale;

/**
 * One step of the route that a solve took, with its time. The names are for people, and may change from release to release.
 *
 * <pre>{@code
 * solution.route().forEach(System.out::println);
 * }</pre>
 *
 * @param kind what kind of step it is
 * @param name what was done
 * @param seconds the time that the solving thread spent on it, without that of other steps within it
 */
public record RouteStep(Kind kind, String name, double seconds) {
    /** The kinds of step. */
    public enum Kind {
        /** The problem was rewritten as a simpler one, or it was found that it need not be. */
        REDUCTION,
        /** The rows were stored in the form in which they are swept. */
        LAYOUT,
        /** The usual way to solve such a problem. */
        METHOD,
        /** Another way, taken because the usual one was slow or could not prove enough. */
        FALLBACK;

        /** Returns the name that the command line uses. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static List<RouteStep> of(List<Route.Entry> entries) {
        return entries.stream()
                .map(entry -> new RouteStep(Kind.valueOf(entry.kind().name()), entry.name(), entry.seconds()))
                .toList();
    }
}
