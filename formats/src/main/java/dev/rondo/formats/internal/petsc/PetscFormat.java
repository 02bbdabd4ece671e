package dev.rondo.formats.internal.petsc;

import dev.rondo.Model;
import dev.rondo.formats.internal.source.Format;
import dev.rondo.formats.internal.source.ReadOptions;
import dev.rondo.formats.internal.source.Source;
import java.io.IOException;
import java.util.Set;

/** A transition matrix with its matrices of costs. */
public final class PetscFormat implements Format {
    @Override
    public boolean recognises(Source source) {
        return PetscMatrix.isPetsc(source);
    }

    @Override
    public Model read(Source source, ReadOptions options) throws IOException {
        return PetscReader.read(source, options);
    }

    @Override
    public Set<String> settings() {
        return Set.of("rates", "rewards");
    }
}
