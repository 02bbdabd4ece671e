package dev.rondo.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class FleetTest {
    /** The benchmark throws unless every way finds the values of the loop, which shares no code with the solver. */
    @Test
    void everyWayAgreesWithTheLoop() {
        Table table = new Table("levels", "way", "time", "ratio", "bytes");
        Fleet.measure(9, 3, 21, 1, table);
        assertEquals(6, table.rows().size());
    }
}
