package dev.rondo.internal.reduce;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rondo.internal.bounds.Answer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MappedAnswerTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatIsNotOverriddenPassesThrough(boolean stored) {
        Answer mapped = new MappedAnswer(new MappedAnswer(Answer.UNKNOWN) {
            @Override
            public double relative(int phase, int state) {
                return 10 * phase + state;
            }

            @Override
            public boolean isStored() {
                return stored;
            }

            @Override
            public boolean wasFoundWithinTolerance() {
                return !stored;
            }
        });
        assertEquals(12, mapped.relative(1, 2));
        assertEquals(stored, mapped.isStored());
        assertEquals(!stored, mapped.wasFoundWithinTolerance());
    }
}
