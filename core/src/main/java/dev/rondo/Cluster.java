package dev.rondo;

import dev.rondo.internal.build.Assembler;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.ring.Ring;
import dev.rondo.internal.spread.ChunkSource;
import dev.rondo.internal.spread.DeclaredChunks;
import dev.rondo.internal.spread.Placement;
import dev.rondo.internal.spread.Share;
import dev.rondo.internal.spread.ShareGroup;
import dev.rondo.internal.support.Deadline;
import dev.rondo.internal.support.Fault;
import dev.rondo.kernels.Team;
import dev.rondo.kernels.Tuning;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Carries messages to processes that each hold a <em>share</em> of a model's rows. The module {@code rondo-spark} is one
 * such carrier, and most callers want that.
 *
 * <p>Every process makes the same builder, whose callbacks must give the same rows in whatever order they are asked.
 * The messages mean nothing outside one version of Rondo.
 */
public interface Cluster {
    /** {@return the number of shares} */
    int shares();

    /**
     * Has each share answer its request. A share that is lost may be replaced by a new one, and a request may be repeated.
     * What several shares must read is one {@code double[]} in all their requests, and so need be sent only once.
     *
     * @param requests one for each share
     * @return the answers, in the same order
     * @throws CancellationException to give up, if the calling thread is interrupted and stays so
     */
    List<Serializable> ask(List<Serializable> requests);

    /**
     * {@return the work, in transitions, up to which the calling process sweeps a stage itself, since asking would
     * take longer} The limit grows by that amount for every 500,000 values that asking would move.
     */
    default long smallStage() {
        return Tuning.ROUND_COST;
    }

    /**
     * Makes a share, which builds rows as it is asked for them.
     *
     * @param builder the model, not yet built
     * @param threads how many threads it may use
     * @return what answers its requests
     */
    static UnaryOperator<Serializable> share(Model.Builder builder, int threads) {
        return new Share(new DeclaredChunks(builder.plan.assembler()), new Team(ForkJoinPool.commonPool(), threads))
                ::serve;
    }

    /**
     * Returns what a share has thrown, for a carrier that would replace it and ask again, as after a failed read.
     *
     * @param answer the share's answer
     * @return the exception, which the solver throws if it is given this answer; nothing for any other answer
     */
    static Optional<RuntimeException> failureOf(Serializable answer) {
        return Optional.ofNullable(Share.failureOf(answer));
    }

    /**
     * Has the shares build a model. It can be solved under a discount, the average or a horizon, for as long as they answer.
     * What needs
     * the rows themselves, such as a total or a simulation, throws {@link UnsupportedOperationException}.
     *
     * @param builder the model, not yet built
     * @return the model
     * @throws ModelException if a row is invalid, or the model does not fit
     */
    default Model build(Model.Builder builder) {
        if (builder.plan.allowsDeadEnds) {
            throw new ModelException("dead ends need all rows in one process, so a cluster cannot take them");
        }
        if (builder.plan.leadIn > 0) {
            throw new ModelException("a lead-in needs all rows in one process, so a cluster cannot take it");
        }
        Assembler plan = builder.plan.assembler();
        ChunkSource source = new DeclaredChunks(plan);

        Placement placement = new Placement(
                source, new ShareGroup(shares(), this::ask), Team.of(ForkJoinPool.commonPool()), smallStage());
        try {
            plan.meter.begin();
            List<Phase> phases = IntStream.range(0, source.phases())
                    .mapToObj(placement::phase)
                    .toList();
            return new Model(builder.plan.model(new Ring(phases), plan.labels, placement.sawLeak()), Map.of());
        } catch (Fault fault) {
            throw plan.labels.error(fault);
        } catch (Deadline.Passed interrupted) {
            throw new CancellationException("building was interrupted");
        }
    }
}
