package dev.rondo.formats.internal.umb;

import dev.rondo.Model;
import dev.rondo.formats.internal.numbered.NumberedModel;
import dev.rondo.formats.internal.numbered.RewardStructure;
import dev.rondo.formats.internal.rows.WeightedRewards;
import dev.rondo.formats.internal.source.BadFile;
import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a chain or a decision process from UMB, with what {@link UmbWriter} adds for its phases, labels and sense. */
final class UmbReader {
    private final Source source;
    private final Parts parts;
    private final Index index;
    private final Index system;
    private final NumberedModel model;

    /** What rounding took from each rate, which the file has as a product. Empty without rates. */
    private double[] lostOfRates = new double[0];

    UmbReader(Source source) throws IOException {
        this.source = source;
        parts = new Parts(source);
        index = parts.index();
        system = index.object("transition-system");
        model = new NumberedModel(source);
    }

    Model read() throws BadFile {
        if (index.count("format-version") != 1) {
            throw source.error(
                    "it has UMB version " + index.count("format-version") + ", and this Rondo reads version 1");
        }
        String time = system.text("time", "discrete");
        NumberedModel.requireSupported(
                source,
                !time.equals("discrete") && !(time.equals("stochastic") && system.count("#players") == 0)
                        ? "ma"
                        : system.count("#players") > 1
                                ? "smg"
                                : system.count("#observations", 0) > 0
                                        ? "pomdp"
                                        : system.has("branch-probability-type") ? "" : "lts");
        int branches = system.count("#branches");
        double[] probabilities =
                parts.numbers("branch-to-probability.bin", branches, system.object("branch-probability-type"));
        model.states = system.count("#states");
        int choices = system.count("#choices");
        if (model.states == 0 || !Limits.allowsIdle((long) Math.max(model.states, choices) - branches, branches)) {
            throw source.error("the index has " + model.states + " states and " + choices + " choices for only "
                    + branches + " transitions");
        }
        int[] firstChoice = parts.ranges("state-to-choices.bin", model.states, choices);
        int[] firstBranch = parts.ranges("choice-to-branches.bin", choices, branches);
        if (time.equals("stochastic")) {
            turnIntoRates(probabilities, firstChoice, firstBranch);
        }
        Index own = index.object("file-data").text("tool", "").equals(UmbWriter.TOOL)
                ? index.object("file-data").object("parameters")
                : index.object("");
        readPhases(own);
        int[] choiceOfRow = readRows(firstChoice, firstBranch, probabilities);
        readSets();
        Model built = model.build(
                rewards(choiceOfRow, firstBranch, probabilities),
                own.text("minimize", "").equals("true"));
        return own.has("discount") ? built.withDiscount(own.number("discount")) : built;
    }

    private void turnIntoRates(double[] probabilities, int[] firstChoice, int[] firstBranch) throws BadFile {
        model.options = model.options.withRates();
        double[] exits = parts.numbers("state-to-exit-rate.bin", model.states, system.object("exit-rate-type"));
        lostOfRates = new double[probabilities.length];
        for (int state = 0; state < model.states; state++) {
            double mass = 0;
            for (int branch = firstBranch[firstChoice[state]]; branch < firstBranch[firstChoice[state + 1]]; branch++) {
                mass += probabilities[branch];
                double rate = probabilities[branch] * exits[state];
                lostOfRates[branch] = Math.fma(probabilities[branch], exits[state], -rate);
                probabilities[branch] = rate;
            }
            if (mass != 0 && !(Math.abs(mass - 1) <= ReadOptions.SUM_TOLERANCE && exits[state] >= 0)) {
                throw source.error("state " + state + " needs an exit rate from 0 and probabilities that sum to 1, not "
                        + exits[state] + " and " + mass);
            }
        }
    }

    private void readPhases(Index own) throws BadFile {
        if (own.has("phase-labels")) {
            model.phases = own.texts("phase-labels");
            model.firstStates = own.texts("first-states").stream()
                    .mapToInt(first ->
                            first.matches("\\d{1,9}\\.0|[\\d.]{3,12}E\\d") ? (int) Double.parseDouble(first) : -1)
                    .toArray();
            int[] firsts = model.firstStates;
            if (firsts.length == 0
                    || firsts.length != model.phases.size()
                    || firsts[0] != 0
                    || IntStream.range(1, firsts.length)
                            .anyMatch(phase -> firsts[phase] <= firsts[phase - 1] || firsts[phase] >= model.states)) {
                throw source.error("in index.json, first-states does not go with the phases and states");
            }
        }
        model.stateLabels = own.texts("state-labels");
        if (!model.stateLabels.isEmpty() && model.stateLabels.size() != model.states) {
            throw source.error("in index.json, state-labels needs an entry for each state");
        }
    }

    /** Returns the choice of each row. One without transitions is a deadlock, and gets no row. */
    private int[] readRows(int[] firstChoice, int[] firstBranch, double[] probabilities) throws BadFile {
        int[] targets = parts.indices("branch-to-target.bin", probabilities.length, Long.BYTES, model.states);
        int actions = system.count("#choice-actions", 0);
        int[] names = parts.strings("actions/choices/", actions).stream()
                .mapToInt(name -> name.isEmpty() ? NumberedModel.UNNAMED : model.names.of(name))
                .toArray();
        int[] actionOf = parts.indices(
                "actions/choices/values.bin", firstBranch.length - 1, Integer.BYTES, Math.max(1, actions));
        IntArrayList choiceOfRow = new IntArrayList();
        int[] firsts = Arrays.copyOf(model.firstStates, model.firstStates.length + 1);
        firsts[firsts.length - 1] = model.states;
        for (int state = 0, phase = 0; state < model.states; state++) {
            phase += state == firsts[phase + 1] ? 1 : 0;
            int firstTarget = firsts[(phase + 1) % model.phases.size()];
            for (int choice = firstChoice[state]; choice < firstChoice[state + 1]; choice++) {
                if (firstBranch[choice] == firstBranch[choice + 1]
                        && firstChoice[state + 1] == firstChoice[state] + 1) {
                    continue;
                }
                int row = model.row(
                        state,
                        choice - firstChoice[state],
                        names.length == 0 ? NumberedModel.UNNAMED : names[actionOf[choice]]);
                choiceOfRow.add(choice);
                for (int branch = firstBranch[choice]; branch < firstBranch[choice + 1]; branch++) {
                    model.add(0, row, targets[branch] - firstTarget, probabilities[branch]);
                }
            }
        }
        return choiceOfRow.toIntArray();
    }

    private void readSets() throws BadFile {
        model.sets.put("init", parts.members("state-is-initial.bin", model.states));
        Index sets = index.object("annotations").object("aps");
        for (String key : sets.keys()) {
            model.sets.put(
                    sets.object(key).text("alias", key),
                    parts.members("annotations/aps/" + key + "/states/values.bin", model.states));
        }
    }

    private RewardStructure rewards(int[] choiceOfRow, int[] firstBranch, double[] probabilities) throws BadFile {
        Index all = index.object("annotations").object("rewards");
        int chosen = RewardStructure.choose(
                source,
                all.keys().stream()
                        .map(key -> all.object(key).text("alias", key))
                        .toList());
        if (chosen < 0) {
            return RewardStructure.NONE;
        }
        String key = all.keys().get(chosen);
        if (all.object(key).has("probability-type")) {
            throw source.error("the rewards " + BadFile.quote(key) + " are distributions, which are not supported");
        }
        double[] ofChoices = annotation(all, key, "choices", firstBranch.length - 1);
        double[] ofBranches = annotation(all, key, "branches", probabilities.length);
        if (model.options.rates
                && Arrays.stream(ofBranches).anyMatch(reward -> reward != 0)
                && IntStream.range(0, choiceOfRow.length).anyMatch(model::hasRepeatedTarget)) {
            source.note(
                    "a state goes to one successor under several actions, whose rewards PRISM may have merged into one of them; export with -explicit to be sure");
        }
        WeightedRewards weighted = (sum, row) -> {
            double plain = 0;
            int outcome = 0;
            // A deadlock has a row, and no choice.
            int choice = row < choiceOfRow.length ? choiceOfRow[row] : -1;
            for (int branch = choice < 0 ? 0 : firstBranch[choice];
                    choice >= 0 && branch < firstBranch[choice + 1];
                    branch++) {
                sum.add(probabilities[branch] > 0 ? outcome++ : outcome, probabilities[branch], ofBranches[branch]);
                plain += probabilities[branch] * ofBranches[branch];
                if (lostOfRates.length > 0) {
                    sum.addRemainder(lostOfRates[branch], ofBranches[branch]);
                    sum.addRemainder(lostOfRates[branch], ofChoices[choice]);
                }
            }
            return plain;
        };
        return new RewardStructure(
                key,
                List.of(annotation(all, key, "states", model.states)),
                Arrays.stream(choiceOfRow)
                        .mapToDouble(choice -> ofChoices[choice])
                        .toArray(),
                List.of(weighted));
    }

    private double[] annotation(Index all, String key, String entities, int count) throws BadFile {
        String name = "annotations/rewards/" + key + "/" + entities + "/values.bin";
        return parts.has(name) && all.object(key).texts("applies-to").contains(entities)
                ? parts.numbers(name, count, all.object(key).object("type"))
                : new double[count];
    }
}
