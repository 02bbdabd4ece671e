package dev.rondo.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Parses the command line, runs a command, and turns whatever goes wrong into one message and an exit status. */
@Command(
        name = "rondo",
        description = "Solves Markov decision processes, with proven bounds.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110)
public final class Main {
    private Main() {}

    /** Runs the command and exits with its status. */
    public static void main(String[] arguments) {
        VectorModule.loadIfAsked();
        Terminal terminal = Terminal.ofProcess();
        Shutdown shutdown = new Shutdown();
        Runtime.getRuntime().addShutdownHook(new Thread(shutdown::awaitResults));
        shutdown.exit(run(arguments, terminal, shutdown));
    }

    static int run(String[] arguments, Terminal terminal, Shutdown shutdown) {
        try {
            CommandLine line = parser(arguments).setOut(terminal.out());
            CommandLine.ParseResult parsed = line.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return ModelCommand.DONE;
            }
            if (!parsed.hasSubcommand()) {
                return terminal.fail("name a command: "
                        + String.join(", ", line.getSubcommands().keySet()) + "; see rondo --help");
            }
            return ((ModelCommand) parsed.subcommand().commandSpec().userObject()).start(terminal, shutdown);
        } catch (CommandLine.ParameterException usage) {
            return terminal.fail(usage.getMessage() + "; see "
                    + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help");
        } catch (IOException | IllegalArgumentException bad) {
            return terminal.fail(String.valueOf(bad.getMessage()));
        } catch (OutOfMemoryError full) {
            return terminal.fail("the work does not fit in memory; allow more with -Xmx in JAVA_OPTS");
        } finally {
            terminal.flush();
        }
    }

    /** Reading the options of every command would take a good part of a small solve's time. */
    private static CommandLine parser(String[] arguments) {
        Map<String, ModelCommand> commands = new LinkedHashMap<>();
        commands.put("solve", new SolveCommand());
        commands.put("evaluate", new EvaluateCommand());
        commands.put("verify", new VerifyCommand());
        commands.put("simulate", new SimulateCommand());
        commands.put("bench", new BenchCommand());
        commands.put("info", new InfoCommand());
        commands.put("convert", new ConvertCommand());
        if (arguments.length > 0 && commands.containsKey(arguments[0])) {
            commands.keySet().retainAll(Set.of(arguments[0]));
        }
        CommandLine line = new CommandLine(new Main());
        commands.forEach(line::addSubcommand);
        return line.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    /** Reads the version from the jar. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"rondo " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
