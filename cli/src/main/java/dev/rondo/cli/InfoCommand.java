package dev.rondo.cli;

import dev.rondo.Measures;
import dev.rondo.Model;
import dev.rondo.StateSets;
import dev.rondo.Time;
import dev.rondo.report.internal.Text;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Validates a model and says what it holds. */
final class InfoCommand extends ModelCommand {

    InfoCommand(Arguments arguments) {
        super(arguments);
    }

    @Override
    int run() throws IOException {
        Model model = readModel();
        int period = model.period();
        long bytes = model.bytes();
        Map<String, Object> facts = sizes(model, period);
        facts.put("phase_labels", phaseLabels(model));
        facts.put("labels", List.copyOf(StateSets.of(model).keySet()));
        facts.put("measure_names", Measures.of(model));
        facts.put("minimize", model.minimizes());
        facts.put("leaks", model.leaks());
        facts.put("time", model.time());
        model.discount().ifPresent(discount -> facts.put("discount", discount));
        facts.put("bytes", bytes);
        facts.put("seconds", Map.of("read", readSeconds));
        print(
                facts,
                () -> List.of(
                        name + ": " + Text.size(model, period) + ".",
                        (model.minimizes() ? "Costs" : "Rewards")
                                + (model.discount().isPresent()
                                        ? ", discount " + model.discount().getAsDouble()
                                        : ", no stored discount")
                                + (model.time() == Time.STEPS ? "" : "; it has " + model.time())
                                + (model.leaks() ? "; some rows leak" : "")
                                + (model.stages(0) > 0
                                        ? "; " + model.stages(0) + " chance stages after the decision"
                                        : "")
                                + "; " + Text.count(bytes) + " bytes in memory."
                                + (Measures.of(model).isEmpty()
                                        ? ""
                                        : " Measures: " + String.join(", ", Measures.of(model)) + ".")
                                + (StateSets.of(model).isEmpty()
                                        ? ""
                                        : " Labels: "
                                                + String.join(
                                                        ", ",
                                                        StateSets.of(model).keySet()) + ".")));
        return DONE;
    }
}
