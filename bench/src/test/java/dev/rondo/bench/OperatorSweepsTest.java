package dev.rondo.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class OperatorSweepsTest {
    /** The benchmark throws unless every solve converges. */
    @Test
    void everyOperatorIsMeasured() {
        Table table = new Table("states", "operator", "time", "ratio", "solve", "cycles");
        OperatorSweeps.measure(40, 3, 1, table);
        assertEquals(6, table.rows().size());
    }
}
