package dev.rondo.formats.internal.explicit;

import dev.rondo.Model;
import dev.rondo.formats.internal.source.Format;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.Set;

/** A .tra file with the files that go with it, or PRISM's .pexp, which has them all as sections. */
public final class ExplicitFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        return ExplicitTransitions.recognises(source.head());
    }

    @Override
    public Model read(Source source, ReadOptions options) throws IOException {
        return ExplicitReader.read(source);
    }

    @Override
    public Set<String> settings() {
        return Set.of("rates", "rewards", "rewardName", "states");
    }
}
