package dev.rondo;

import dev.rondo.internal.model.Clock;
import dev.rondo.internal.model.Dynamics;
import dev.rondo.internal.problem.Goal;
import dev.rondo.internal.problem.Objective;
import dev.rondo.internal.problem.Problem;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Fingerprint;
import dev.rondo.internal.run.PreparedProblem;
import dev.rondo.internal.support.CheckpointFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file in which a solve saves its values as it goes, and from which a later one starts. Only a start is saved, so the
 * bounds after a resume rest on new sweeps alone, and a finite horizon, which has no use for a start, begins again.
 *
 * <pre>{@code
 * Solution solution = solver.prepare(model).solve(Checkpoint.of(Path.of("run.ckpt"), Duration.ofMinutes(1)));
 * }</pre>
 *
 * <p>It serves one solve at a time.
 */
public final class Checkpoint {
    private final Path file;
    private final Duration every;
    private long model;
    private long criterion;
    private long lastSaved;
    private boolean resumed;
    private @Nullable IOException failure;

    private Checkpoint(Path file, Duration every) {
        this.file = file;
        this.every = every;
    }

    /**
     * {@return a checkpoint, whose file need not exist yet}
     *
     * @param file the file
     * @param every the time between saves, each of which waits for the end of a sweep; there is one more when the
     *     solve ends or is stopped
     * @throws IllegalArgumentException if the time is negative
     */
    public static Checkpoint of(Path file, Duration every) {
        if (every.isNegative()) {
            throw new IllegalArgumentException("the time between checkpoints must not be negative");
        }
        return new Checkpoint(Objects.requireNonNull(file), every);
    }

    /** {@return whether the last solve started from the file} */
    public boolean wasResumed() {
        return resumed;
    }

    /** {@return why the last save failed, if it did} A solve goes on regardless, and the file stays as it was. */
    public Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    /** Returns the saved values, or none. A file that is not this solve's is refused, and left alone. */
    double[][] open(PreparedProblem prepared) throws IOException {
        Problem asked = prepared.problem();
        Dynamics given = asked.dynamics();
        Fingerprint rows = Fingerprint.of(given.ring()).with(given.sign());
        rows = given.clock() == Clock.STEPS
                ? rows
                : rows.with(given.clock().name().hashCode());
        model = rows.present();
        criterion = Fingerprint.mix(
                Fingerprint.mix(
                        prepared.policyFingerprint(),
                        Double.doubleToLongBits(asked.objective().discount())),
                fingerprint(asked));
        Weighing.Applied weighing = asked.weighing();
        criterion = weighing == null
                ? criterion
                : Fingerprint.mix(criterion, weighing.rule().toString().hashCode());
        failure = null;
        try {
            CheckpointFile saved = Files.exists(file)
                    ? CheckpointFile.read(file)
                    : new CheckpointFile(model, criterion, new double[0][]);
            double[][] values = saved.values();
            if ((saved.model() != model && saved.model() != rows.plain())
                    || (values.length > 0
                            && (values.length != given.ring().period()
                                    || IntStream.range(0, values.length)
                                            .anyMatch(phase -> values[phase].length
                                                    != given.ring().size(phase))))) {
                throw new IOException("the checkpoint is from another model");
            }
            if (saved.criterion() != criterion) {
                throw new IOException("the checkpoint is from another criterion or policy");
            }
            CheckpointFile.requireWritable(file);
            resumed = values.length > 0;
            lastSaved = System.nanoTime();
            return values;
        } catch (FileSystemException system) {
            throw new IOException(
                    file + ": a checkpoint cannot be kept there; the folder must exist and be writable", system);
        } catch (IOException refused) {
            throw new IOException(file + ": " + refused.getMessage() + "; it was left as it is", refused);
        }
    }

    /** Every part is one that the Java specification fixes, so that the number stays the same in later releases. */
    private static long fingerprint(Problem asked) {
        Objective objective = asked.objective();
        Goal goal = objective.goal();
        long hash = objective.kind().name().hashCode();
        for (long part : new long[] {objective.steps(), objective.firstPhase(), goal != null && goal.least() ? 1 : 0}) {
            hash = Fingerprint.mix(hash, part);
        }
        for (int phase = 0; goal != null && phase < asked.ring().period(); phase++) {
            for (int state = 0; state < asked.ring().size(phase); state++) {
                hash = Fingerprint.mix(hash, goal.isReachedIn(phase, state) ? 1 : goal.endsIn(phase, state) ? 2 : 3);
            }
        }
        return hash;
    }

    boolean isDue() {
        return Duration.ofNanos(System.nanoTime() - lastSaved).compareTo(every) >= 0;
    }

    /** Saves the values that a solve has in hand, in the model's own numbering and sign. */
    void save(PreparedProblem prepared) {
        double[][] values = prepared.valuesInHand();
        int sign = prepared.problem().sign();
        for (double[] phase : values) {
            Arrays.setAll(phase, state -> sign * phase[state]);
        }
        try {
            if (values.length > 0 || !Files.exists(file)) {
                new CheckpointFile(model, criterion, values).write(file);
            }
            failure = null;
        } catch (IOException failed) {
            failure = failed;
        }
        lastSaved = System.nanoTime();
    }
}
