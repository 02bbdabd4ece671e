package dev.rondo.examples;

import dev.rondo.Model;
import java.util.List;
import java.util.Map;

/** Builds the example models by name. */
public final class Examples {
    private Examples() {}

    /** Returns the names of the examples. */
    public static List<String> names() {
        return List.of("cash", "reservoir", "garnet", "tandem", "platelet");
    }

    /** Builds an example at its default size. */
    public static Model build(String name) {
        return builder(name, Map.of()).build();
    }

    /**
     * Returns a builder that holds an example, with its discount.
     *
     * @param parameters as the command line's {@code --set} gives them; docs/commands.md lists each example's
     */
    public static Model.Builder builder(String name, Map<String, String> parameters) {
        Parameters given = new Parameters(name, parameters);
        Model.Builder builder =
                switch (name) {
                    case "cash" -> Cash.builder(given);
                    case "reservoir" -> Reservoir.builder(given);
                    case "garnet" -> Garnet.builder(given);
                    case "tandem" -> Tandem.builder(given);
                    case "platelet" -> Platelet.builder(given);
                    default ->
                        throw new IllegalArgumentException(
                                "there is no example '" + name + "'; the examples are " + String.join(", ", names()));
                };
        given.requireAllUsed();
        return builder;
    }
}
