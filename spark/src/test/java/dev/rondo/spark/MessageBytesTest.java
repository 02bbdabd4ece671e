package dev.rondo.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageBytesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1023, 1024, 5001})
    void arraysOfAnyLengthComeBackAndStayShared(int length) {
        SplittableRandom random = new SplittableRandom(length);
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        double[] vector = random.doubles(length).toArray();
        Object[] message = {
            "first",
            bytes,
            vector,
            new double[] {-0.0, Double.NaN},
            vector,
            random.doubles(length).toArray()
        };
        Object[] back = (Object[]) Parcels.unpack(Parcels.pack(message));
        assertArrayEquals(message, back);
        assertSame(back[2], back[4]);
    }
}
