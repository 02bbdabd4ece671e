package dev.rondo.formats.internal.drn;

import dev.rondo.Model;
import dev.rondo.formats.internal.numbered.Words;
import dev.rondo.formats.internal.source.Format;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.Set;

/** Storm's one text file, with a header of keys and then the states in order. */
public final class DrnFormat implements Format {
    @Override
    public boolean recognises(Source source) throws IOException {
        return source.head()
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("//"))
                .findFirst()
                .filter(line -> line.startsWith("@type") || line.startsWith("@value_type"))
                .isPresent();
    }

    @Override
    public Model read(Source source, ReadOptions options) throws IOException {
        try (Words words = new Words(source, '/')) {
            return new DrnReader(words).read();
        }
    }

    @Override
    public Set<String> settings() {
        return Set.of("rewardName");
    }
}
