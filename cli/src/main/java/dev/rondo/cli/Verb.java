package dev.rondo.cli;

import dev.rondo.cli.Flag.Topic;
import dev.rondo.examples.Examples;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, each with its topics of flags and its examples. */
enum Verb {
    SOLVE(
            "Find the best policy, with bounds on its value.",
            "example:cash|shop.csv --discount 0.99 --out best.csv --report best.html|shop.csv --average --relative --tolerance 1e-4|coin.tra --reach --goal heads|example:platelet --average --measure waste --at-most stock_out=0.005",
            Topic.MEASURES,
            Topic.LIMIT,
            Topic.TRADING,
            Topic.STOPPING,
            Topic.RESUMING,
            Topic.RESULTS,
            Topic.METHOD,
            Topic.ROUTE),
    EVALUATE(
            "Bound what a given policy earns, and how far it is from the best.",
            "shop.csv --discount 0.99 --policy mine.csv",
            Topic.MEASURES,
            Topic.POLICY,
            Topic.STOPPING,
            Topic.RESUMING,
            Topic.RESULTS,
            Topic.METHOD,
            Topic.ROUTE),
    VERIFY(
            "Prove a solution's bounds in exact arithmetic.",
            "shop.csv --discount 0.99 --solution best.csv",
            Topic.CLAIM),
    SIMULATE(
            "Run a policy at random, and estimate what it earns.",
            "shop.csv --average --policy best.csv --runs 100|shop.csv --discount 0.99 --policy best.csv --paths paths.csv --runs 20 --steps 14",
            Topic.MEASURES,
            Topic.POLICY,
            Topic.RUNS),
    DISTRIBUTION(
            "Compute the probability of each state, step by step or at a time.",
            "weather.csv --steps 5 --start-state dry|shop.csv --discount 0.99 --steps 28 --out days.csv --visits visits.csv|walk.csv --goal home --steps 100 --by-step arrival.csv|machine.csv --policy mine.csv --time 8",
            Topic.MEASURES,
            Topic.POLICY,
            Topic.STOPPING,
            Topic.AHEAD),
    BENCH(
            "Time a solve: medians after warm-up.",
            "example:reservoir --threads 1|example:cash --repeats 100 --json|example:garnet --scaling",
            Topic.TIMING,
            Topic.STOPPING,
            Topic.RESULTS,
            Topic.METHOD,
            Topic.ROUTE),
    INFO("Check a model and show its size.", "shop.csv"),
    CONVERT(
            "Write a model as a table (.csv, .xlsx), a sparse archive (.npz) or UMB (.umb).",
            "shop.csv shop.npz --discount 0.99",
            Topic.CONVERTING);

    private final String description;
    private final String examples;

    @SuppressWarnings("ImmutableEnumChecker") // Never changed.
    private final Set<Topic> topics =
            EnumSet.of(Topic.MODEL, Topic.TABLES, Topic.CRITERION, Topic.WEIGHING, Topic.PRINTING);

    Verb(String description, String examples, Topic... more) {
        this.description = description;
        this.examples = examples;
        Collections.addAll(topics, more);
    }

    boolean takes(Flag flag) {
        return topics.contains(flag.topic);
    }

    static String version() {
        return "rondo " + Verb.class.getPackage().getImplementationVersion();
    }

    ModelCommand command(Arguments arguments) {
        return switch (this) {
            case SOLVE -> LimitCommand.orPlain(arguments);
            case EVALUATE -> new EvaluateCommand(arguments);
            case VERIFY -> new VerifyCommand(arguments);
            case SIMULATE -> new SimulateCommand(arguments);
            case DISTRIBUTION -> new DistributionCommand(arguments);
            case BENCH -> new BenchCommand(arguments);
            case INFO -> new InfoCommand(arguments);
            case CONVERT -> new ConvertCommand(arguments);
        };
    }

    /** Returns a command that has only the flags that every one has. */
    static CommandSpec bare(String name, String description) {
        CommandSpec spec = CommandSpec.create().name(name).version(version());
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        spec.usageMessage()
                .description(description)
                .width(110)
                .abbreviateSynopsis(true)
                .sortOptions(false);
        return spec;
    }

    /** Returns the command for the parser, or with its flags under their headings for the help. */
    CommandSpec spec(boolean forHelp, @Nullable Host host) {
        CommandSpec spec = bare(toString(), description);
        spec.addPositional(positional(
                0,
                "MODEL",
                "A file, - for standard input, or example:NAME (" + String.join(", ", Examples.names()) + ")."));
        if (this == CONVERT) {
            spec.addPositional(positional(1, "OUT", "The file to write."));
        }
        for (Topic topic : Topic.values()) {
            if (topic == Topic.CLUSTER ? host == null : !topics.contains(topic)) {
                continue;
            }
            List<ArgSpec> options = new ArrayList<>();
            for (Flag flag : Flag.values()) {
                if (flag.topic == topic) {
                    options.add(flag.option(host));
                }
            }
            if (forHelp) {
                ArgGroupSpec.Builder group = ArgGroupSpec.builder()
                        .heading("%n" + topic.heading + ":%n")
                        .validate(false);
                options.forEach(group::addArg);
                spec.addArgGroup(group.build());
            } else {
                options.forEach(spec::add);
            }
        }
        String start = "%n  rondo " + this + " ";
        spec.usageMessage().footer("%nExamples:" + start + examples.replace("|", start));
        return spec;
    }

    private static PositionalParamSpec positional(int index, String label, String description) {
        return PositionalParamSpec.builder()
                .index(Integer.toString(index))
                .paramLabel(label)
                .type(String.class)
                .arity("1")
                .required(true)
                .description(description)
                .build();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
