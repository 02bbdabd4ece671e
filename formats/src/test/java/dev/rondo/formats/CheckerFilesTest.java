package dev.rondo.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rondo.Criterion;
import dev.rondo.Model;
import dev.rondo.Solver;
import dev.rondo.StateSets;
import dev.rondo.testdata.KnownAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of PRISM and Storm. Lines are parted by bars. */
class CheckerFilesTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
    }

    private static double value(ModelReader reader) throws IOException {
        return Solver.of(Criterion.total()).solve(reader.read()).value(0, 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2 3 4|0 0.5:0 0.5:1 flip|0 1:1 quit|1 1:1; 2 3 1|0|0 4:1|1; 4",
                "2 3|0 0.25:0 0.75:1|1 1:1; 2 1|0 6:0; 2",
                "2 3|0 1 0.25 a|0 1 0.75 b|1 1 1; 2 2|0 1 8|0 1 4; 5",
                "2 3|0 1 0.25 a|0 1 0.75 b|1 1 1; 2 1|0 1 8 b; 6",
                "2 3|0 1 0.5 a|0 1 0.5 b|1 1 1; 2 1|0 1 8; 4",
                "2 3|0 1 0.25|0 1 0.75|1 1 1; 2 1|0 1 8; 8",
                "2 1 1|- - 0 -|0 0 1 1; 2 1 2|0 0 1 3|0 0 1 3; 3",
                "mdp|0 0 1 1; 0 0 1 7; 7"
            })
    void rowsChainsRepeatsAndDeadlocksHaveTheirValues(String transitions, String rewards, double value)
            throws IOException {
        assertEquals(value, value(ModelReader.of(file("m.tra", transitions)).rewards(file("m.trew", rewards))), 1e-6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2 3|0 1 0.25 a|0 1 0.75 b|1 1 1; 2 1|0 1 8; does not say which",
                "2 1 1|0 0 1 1; 2 1 2|0 0 1 3|0 0 1 4; twice"
            })
    void rewardsInDoubtAreRefused(String transitions, String rewards, String phrase) throws IOException {
        Fixtures.assertRefused(
                ModelReader.of(file("m.tra", transitions)).rewards(file("m.trew", rewards))::read,
                "m.trew, line",
                phrase);
    }

    @ParameterizedTest
    @ValueSource(strings = {"toss.pexp", "toss.drn", "toss.umb", "toss.drn.xz", "toss.pexp.bz2", "toss.drn.tar.gz"})
    void aModelInOneFileHasItsLabelsAndItsNamedRewards(String name) throws IOException {
        ModelReader reader = ModelReader.of(KnownAnswer.copy(name, folder));
        assertEquals(3, value(reader), 1e-6);
        assertEquals(6, value(reader.rewardName("prize")), 1e-6);
        assertEquals(6, value(reader.rewardName("2")), 1e-6);
        Fixtures.assertRefused(reader.rewardName("price")::read, "'steps', 'prize'");
        Model model = reader.read();
        assertTrue(StateSets.of(model).get("init").contains(0, 0)
                && StateSets.of(model).get("won").contains(0, 1)
                && !StateSets.of(model).get("won").contains(0, 0));
        assertEquals(
                List.of("toss", "quit"),
                Arrays.stream(model.actions(0, 0)).mapToObj(model::actionLabel).toList());
    }

    @Test
    void labelsAndStatesComeFromTheirFiles() throws IOException {
        ModelReader reader = ModelReader.of(file("m.tra", "2 1|0 1 1"));
        file("m.lab", "0=\"init\" 1=\"the end\"|0: 0|1: 1");
        assertEquals(
                Set.of("init", "the end", "deadlock"),
                StateSets.of(reader.read()).keySet());
        assertTrue(StateSets.of(reader.labels(file("storm.lab", "#DECLARATION|init goal|#END|1 goal"))
                        .read())
                .get("goal")
                .contains(0, 1));
        Fixtures.assertRefused(reader.labels(file("bad.lab", "0=\"init\"|5: 0"))::read, "bad.lab, line 2", "state 5");
        assertEquals(
                "(2,true)",
                reader.states(file("m.sta", "(x,b)|0:(1,false)|1:(2,true)"))
                        .read()
                        .stateLabel(0, 1));
        Fixtures.assertRefused(reader.states(file("m.sta", "(x)|0:(1)"))::read, "names 1 states");
        Model table = ModelReader.of(file("t.csv", "s,a,to,p,r|5,x,7,1,0|7,x,7,1,0"))
                .labels(file("t.lab", "0=\"goal\"|7: 0"))
                .read();
        assertTrue(StateSets.of(table).get("goal").contains(0, 1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "@type: Markov Automaton; continuous-time",
                "@type: POMDP; partially observable",
                "@type: DTMC|@parameters|p q; parametric",
                "@type: MDP|@nr_states|2000000000|@model|state 0|action 0|0 : 1; truncated",
                "@type: MDP|@nr_states|2|@model|state 1; in order",
                "# Transitions (LTS)|1 1 1|0 0 0; without probabilities"
            })
    void whatRondoCannotUseIsNamed(String text, String phrase) throws IOException {
        Fixtures.assertRefused(ModelReader.of(file("m", text))::read, phrase);
    }

    @Test
    void stormsRewardsMayStartWithAHint() throws IOException {
        Path moves = Files.writeString(folder.resolve("hint.tra"), "mdp\n0 0 0 1\n");
        Path rewards = Files.writeString(folder.resolve("hint.rew"), "mdp\n0 0 0 3\n");
        assertEquals(
                6,
                Solver.of(Criterion.discounted(0.5))
                        .solve(ModelReader.of(moves).rewards(rewards).read())
                        .value(0, 0),
                1e-6);
    }
}
