package dev.rondo.cli;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Runs the usual jobs on small files, so that the launcher can archive the classes that they load. */
final class TrainingRun {
    private static final List<String> JOBS = List.of(
            "solve example:cash",
            "solve example:platelet --set most=4 --threads 2 --json --out {solution.csv",
            "convert example:reservoir {model.npz --set levels=12",
            "convert example:cash {model.csv --set levels=20",
            "solve {model.npz --out {solution.npz --threads 2",
            "solve {model.npz --average --json",
            "solve {model.csv --average --progress --out {solution.csv",
            "solve {model.tra --reach --goal 1 --horizon 3",
            "solve {model.tra --reach --goal 1 --relative --json",
            "solve {model.tra --total --rewards {model.srew --goal 1 --goal 3");

    private TrainingRun() {}

    static void run() throws IOException {
        Path folder = Files.createTempDirectory("rondo");
        try {
            Files.writeString(
                    folder.resolve("model.tra"),
                    "4 4 6\n0 0 1 0.5 go\n0 0 2 0.5 go\n1 0 1 1\n2 0 0 0.5\n2 0 3 0.5\n3 0 3 1\n");
            Files.writeString(folder.resolve("model.srew"), "4 1\n0 1\n");
            for (String job : JOBS) {
                String[] words = job.split(" ", -1);
                Arrays.setAll(
                        words,
                        i -> words[i].startsWith("{")
                                ? folder.resolve(words[i].substring(1)).toString()
                                : words[i]);
                Main.run(words, Terminal.ofProcess(), new Shutdown());
            }
        } finally {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                for (Path file : files) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }
}
