package dev.rondo.internal.spread;

import dev.rondo.internal.support.Deadline;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Those who hold some layers' rows: the shares of a cluster, or the driver's own. */
public record ShareGroup(int count, UnaryOperator<List<Serializable>> exchange) {
    /** Returns the same group, with every request in a wrapper. */
    ShareGroup wrapping(UnaryOperator<Serializable> wrapper) {
        return new ShareGroup(
                count, requests -> exchange.apply(requests.stream().map(wrapper).toList()));
    }

    /** Returns each share's answer to its request, or throws what the first that failed has thrown. */
    List<Serializable> ask(IntFunction<Serializable> request) {
        List<Serializable> answers;
        try {
            answers = exchange.apply(IntStream.range(0, count).mapToObj(request).toList());
        } catch (CancellationException interrupted) {
            Deadline.INTERRUPTED.check();
            throw interrupted;
        }
        for (Serializable answer : answers) {
            if (answer instanceof Messages.Failed failed) {
                throw failed.cause();
            }
        }
        return answers;
    }
}
