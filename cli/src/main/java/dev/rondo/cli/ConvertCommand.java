package dev.rondo.cli;

import dev.rondo.Model;
import dev.rondo.formats.ModelWriter;
import dev.rondo.formats.SolutionWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Writes a model in one of Rondo's own formats. */
@Command(description = "Write a model as a table (.csv) or a sparse archive (.npz).")
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class ConvertCommand extends ModelCommand {
    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
    Path out;

    @Override
    int run() throws IOException {
        requireNotInput(out, null);
        SolutionWriter.check(out);
        Model read = readModel();
        Model model = goal.discount == null ? read : read.withDiscount(goal.discount);
        shutdown.interruptibly(() -> {
            ModelWriter.write(model, out);
            return out;
        });
        if (model.discount().isPresent()
                && !out.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
            terminal.note("a table stores no discount; solve it with --discount "
                    + model.discount().getAsDouble());
        }
        print(sizes(model, model.period()), () -> List.of("Wrote " + out + "."));
        return DONE;
    }
}
