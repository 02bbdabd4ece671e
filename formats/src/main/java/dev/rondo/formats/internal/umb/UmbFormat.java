package dev.rondo.formats.internal.umb;

import dev.rondo.Model;
import dev.rondo.formats.internal.source.Format;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.Set;

/** A tar archive of binary arrays with an index in JSON. */
public final class UmbFormat implements Format {
    @Override
    public boolean recognises(Source source) {
        return source.isTar();
    }

    @Override
    public Model read(Source source, ReadOptions options) throws IOException {
        return new UmbReader(source).read();
    }

    @Override
    public Set<String> settings() {
        return Set.of("rewardName");
    }
}
