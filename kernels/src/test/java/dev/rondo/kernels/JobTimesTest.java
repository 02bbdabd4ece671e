package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** The calculation of a ceiling, on a clock that the work itself moves. */
class JobTimesTest {
    private long now;
    private final JobTimes times = new JobTimes(() -> now);
    private final Team team = Team.timed(times);

    private void work(long interruption) {
        now += 10;
        team.run((piece, member) -> now += piece == 0 ? 30 + interruption : 10, 8);
        now += 5;
        team.run((piece, member) -> now += 10, 8, 2);
        team.run((piece, member) -> now += 1, 5, 1);
    }

    @Test
    void theLongestPieceTheWantedThreadsAndTheSerialPartSetTheTime() {
        times.record(() -> work(0));
        assertEquals(20, times.serialNanos());
        assertEquals(20 + 100 + 80, times.nanos(1, 3));
        assertEquals(20 + (50 + 3) + (40 + 3), times.nanos(2, 3));
        assertEquals(20 + (30 + 3) + (40 + 3), times.nanos(64, 3));
    }

    @Test
    void anInterruptionOfOneRunIsLeftOutButAnotherCourseIsNotMixedIn() {
        times.record(() -> work(0));
        times.record(() -> work(1000));
        assertEquals(200, times.nanos(1, 0));
        times.record(() -> team.run((piece, member) -> now += 500, 3));
        assertEquals(1500, times.nanos(1, 0));
    }
}
