package dev.rondo.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.rondo.Kernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Runs the named sections, prints a table for each, and writes them all as JSON. */
public final class Suite {
    private static final Map<String, Supplier<Table>> SECTIONS = Map.ofEntries(
            Map.entry("suite", Sections::suite),
            Map.entry("threads", Sections::threads),
            Map.entry("bandwidth", Sections::bandwidth),
            Map.entry("paper", Sections::paper),
            Map.entry("methods", Sections::methods),
            Map.entry("size", Sections::size),
            Map.entry("reading", Sections::reading),
            Map.entry("slow", SlowSuite::measure),
            Map.entry("c", RaceAgainstC::measure),
            Map.entry("process", WholeProcess::measure),
            Map.entry("fleet", Fleet::measure),
            Map.entry("operators", OperatorSweeps::measure));

    private Suite() {}

    /** Takes the JSON file to write, then any sections. */
    public static void main(String[] arguments) throws IOException {
        List<String> names = arguments.length > 1
                ? List.of(arguments).subList(1, arguments.length)
                : List.of("suite", "threads", "bandwidth");
        if (arguments.length == 0 || !SECTIONS.keySet().containsAll(names)) {
            System.err.println("usage: bench/run [SECTION ...] or bench/run jmh [OPTION ...]; the sections are "
                    + new TreeSet<>(SECTIONS.keySet()));
            System.exit(2);
        }
        String machine = Workloads.cores() + " cores, " + System.getProperty("os.arch") + ", Java " + Runtime.version()
                + ", " + (Kernel.VECTOR.isAvailable() ? "vector" : "scalar") + " kernel";
        System.out.println(machine);
        try (JsonGenerator json = new JsonFactory()
                .createGenerator(Files.newBufferedWriter(Path.of(arguments[0])))
                .useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeStringField("machine", machine);
            for (String name : names) {
                Table table = Objects.requireNonNull(SECTIONS.get(name)).get();
                System.out.print("\n" + name + "\n\n" + table.markdown());
                json.writeFieldName(name);
                table.writeTo(json);
            }
            json.writeEndObject();
        }
        System.out.println("\nWrote " + arguments[0]);
    }
}
