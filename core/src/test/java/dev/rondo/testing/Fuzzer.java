package dev.rondo.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Runs random trials over all methods, criteria, layouts and thread counts. */
public final class Fuzzer {
    private static final Duration SHRINKING = Duration.ofSeconds(60);
    private static final int TINY_PER_LARGE = 20;

    private Fuzzer() {}

    /**
     * Checks trials for some time and returns how many.
     *
     * @throws AssertionError at the first failure, after saving its model, shrunk, as a table
     */
    public static long run(Duration time, long seed, Path failureFile, Consumer<Trial> check) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        long start = System.nanoTime();
        long trials = 0;
        do {
            boolean tiny = random.nextInt(TINY_PER_LARGE) > 0;
            List<Shape> shapes = Arrays.stream(Shape.values())
                    .filter(shape -> shape.isTiny() == tiny)
                    .toList();
            Shape shape = shapes.get(random.nextInt(shapes.size()));
            long trialSeed = random.nextLong();
            Trial trial = Trial.of(shape, trialSeed);
            Optional<Class<?>> kind = failure(trial, check).map(Throwable::getClass);
            if (kind.isPresent()) {
                Trial shrunk = trial.withModel(Shrinker.shrink(
                        trial.model(),
                        model -> failure(trial.withModel(model), check)
                                .map(Throwable::getClass)
                                .equals(kind),
                        SHRINKING));
                Files.writeString(failureFile, shrunk.model().table());
                throw new AssertionError(
                        "Trial.of(Shape." + shape + ", " + trialSeed + "L) fails; its shrunk model is in " + failureFile
                                + ": " + shrunk,
                        failure(shrunk, check).orElse(null));
            }
            trials++;
        } while (System.nanoTime() - start < time.toNanos());
        return trials;
    }

    private static Optional<Throwable> failure(Trial trial, Consumer<Trial> check) {
        try {
            check.accept(trial);
            return Optional.empty();
        } catch (AssertionError | RuntimeException failure) {
            return Optional.of(failure);
        }
    }
}
