package dev.rondo.cli;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Policy;
import dev.rondo.RandomPolicy;
import dev.rondo.formats.FormatException;
import dev.rondo.formats.SolutionReader;
import java.nio.file.Path;
import java.util.Optional;

/** A policy from a file, with the model to run it on: for a random one, that in which its draws are the only action. */
record GivenPolicyFile(Model model, Policy policy, boolean isRandom) {
    static GivenPolicyFile read(ModelCommand command, Model model, Criterion criterion) throws FormatException {
        Path path = command.arguments.find(Flag.POLICY, Path.class);
        if (path == null && model.choices() > model.states()) {
            throw new IllegalArgumentException(
                    "some states have several actions, so --policy FILE must say which to take");
        }
        if (path == null) {
            return new GivenPolicyFile(model, (phase, state) -> model.actions(phase, state)[0], false);
        }
        SolutionReader file = command.files.states(path);
        Optional<RandomPolicy> random = file.randomPolicy(model, criterion);
        return random.isPresent()
                ? new GivenPolicyFile(random.get().applyTo(model), (phase, state) -> 0, true)
                : new GivenPolicyFile(model, file.policy(model, criterion), false);
    }
}
