package dev.rondo.spark;

import dev.rondo.Model;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A model whose rows lie in Spark's executors, each of which builds and keeps only its share.
 *
 * <pre>{@code
 * try (SparkModel spread = SparkModel.build(context, Recipe.example("platelet", Map.of("life", "5")))) {
 *     Solution solution = Solver.of(Criterion.discounted(0.95)).solve(spread.model());
 * }
 * }</pre>
 *
 * <p>A solve throws {@link UncheckedIOException} if Spark gives up. The solution stays valid after closing.
 */
public final class SparkModel implements AutoCloseable {
    private final SparkCluster cluster;
    private final Model model;

    private SparkModel(SparkCluster cluster, Model model) {
        this.cluster = cluster;
        this.model = model;
    }

    /**
     * Builds a model with a share for each task that can run at once.
     *
     * @param context the caller's own, which stays open
     * @param recipe how to make the model
     * @return the model
     * @throws IOException if the recipe cannot read what it needs
     */
    public static SparkModel build(JavaSparkContext context, Recipe recipe) throws IOException {
        return build(context, recipe, 0);
    }

    /**
     * Builds a model with some number of shares, on which no result depends.
     *
     * @param context the caller's own, which stays open
     * @param recipe how to make the model
     * @param partitions the number of shares, or 0 for one for each task that can run at once
     * @return the model
     * @throws IOException if the recipe cannot read what it needs
     */
    public static SparkModel build(JavaSparkContext context, Recipe recipe, int partitions) throws IOException {
        if (partitions < 0) {
            throw new IllegalArgumentException("the partitions must not be negative, not " + partitions);
        }
        Model.Builder builder = recipe.builder();
        try {
            SparkCluster cluster = new SparkCluster(context, recipe, partitions);
            try {
                return new SparkModel(cluster, cluster.build(builder));
            } catch (RuntimeException failed) {
                cluster.release();
                throw failed;
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("building was interrupted");
        }
    }

    /** {@return the model, which can be solved under a discount, the average or a horizon} */
    public Model model() {
        return model;
    }

    /** Frees the executors' memory. */
    @Override
    public void close() {
        cluster.release();
    }
}
