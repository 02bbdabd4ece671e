package dev.rondo.kernels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The split of work over a pool. */
class TeamTest {
    private static final ForkJoinPool POOL = new ForkJoinPool(3);

    @Test
    void runsEveryPieceOnceAndNoMemberTwiceAtATime() {
        Team team = new Team(POOL, 4);
        AtomicIntegerArray busy = new AtomicIntegerArray(4);
        for (int round = 0; round < 3000; round++) {
            int pieces = round % 70;
            AtomicIntegerArray runs = new AtomicIntegerArray(pieces);
            team.run(
                    (piece, member) -> {
                        assertEquals(1, busy.incrementAndGet(member));
                        runs.incrementAndGet(piece);
                        busy.decrementAndGet(member);
                    },
                    pieces,
                    1 + round % 5);
            assertTrue(IntStream.range(0, pieces).allMatch(piece -> runs.get(piece) == 1));
        }
        team.rest();
    }

    @Test
    @Timeout(60)
    void helpersReallyHelpAgainAfterARest() {
        Team team = new Team(POOL, 2);
        for (int round = 0; round < 3; round++) {
            CompletableFuture<?>[] arrived = {new CompletableFuture<>(), new CompletableFuture<>()};
            Set<Thread> threads = Collections.synchronizedSet(new HashSet<>());
            team.run(
                    (piece, member) -> {
                        threads.add(Thread.currentThread());
                        arrived[piece].complete(null);
                        arrived[1 - piece].orTimeout(30, TimeUnit.SECONDS).join();
                    },
                    2,
                    2);
            team.rest();
            assertEquals(2, threads.size());
            assertTrue(POOL.awaitQuiescence(30, TimeUnit.SECONDS));
        }
    }

    @Test
    void passesOnAFailureAndWorksAfterwards() {
        Team team = new Team(POOL, 3);
        assertThrows(ArithmeticException.class, () -> team.run((piece, member) -> Math.floorDiv(1, piece - 17), 40, 3));
        AtomicInteger done = new AtomicInteger();
        team.run((piece, member) -> done.incrementAndGet(), 40, 3);
        assertEquals(40, done.get());
    }

    @Test
    void finishesAloneInAPoolThatIsShutDown() {
        ForkJoinPool closed = new ForkJoinPool(2);
        closed.shutdown();
        AtomicInteger done = new AtomicInteger();
        new Team(closed, 3).run((piece, member) -> done.incrementAndGet(), 40, 3);
        assertEquals(40, done.get());
    }

    @Test
    @Timeout(60)
    void sixtyFourMembersRunEveryPieceOnceEvenIfFewArrive() {
        for (int arriving : new int[] {63, 2}) {
            ForkJoinPool pool = new ForkJoinPool(arriving);
            Team team = new Team(pool, 64);
            AtomicIntegerArray busy = new AtomicIntegerArray(64);
            for (int round = 0; round < 300; round++) {
                int pieces = round * 7 % 500;
                int[] runs = new int[pieces];
                team.run(
                        (piece, member) -> {
                            assertEquals(1, busy.incrementAndGet(member));
                            runs[piece]++;
                            busy.decrementAndGet(member);
                        },
                        pieces,
                        1 + round % 70);
                assertTrue(Arrays.stream(runs).allMatch(count -> count == 1));
            }
            team.rest();
            pool.shutdown();
        }
    }

    @Test
    void aSmallJobCallsOnlyTheMembersThatItWants() {
        ForkJoinPool pool = new ForkJoinPool(63);
        Team team = new Team(pool, 64);
        for (int round = 0; round < 200; round++) {
            team.run((piece, member) -> assertTrue(member < 3), 100, 3);
        }
        team.rest();
        pool.shutdown();
    }

    @Test
    void spansCoverTheirVectorsOnceAndSumAlikeOnAnyTeam() {
        int[] lengths = {1, 70_000, 3, 2048, 900_000};
        int[][] visits = Arrays.stream(lengths).mapToObj(int[]::new).toArray(int[][]::new);
        Spans.Task task = (vector, from, to, tally) -> {
            for (int i = from; i < to; i++) {
                visits[vector][i]++;
                tally.sum += 1.0 / (i + 1);
            }
        };
        Spans spans = new Spans(lengths);
        double alone = spans.over(Team.alone(), 1, 5, task).sum;
        assertEquals(alone, spans.over(new Team(POOL, 4), 1, 5, task).sum);
        for (int vector = 0; vector < lengths.length; vector++) {
            assertArrayEquals(
                    new int[] {vector == 0 ? 0 : 2},
                    Arrays.stream(visits[vector]).distinct().toArray());
        }
    }

    @Test
    void aCallFromABusyPoolLeavesNothingInItsQueue() {
        ForkJoinPool lone = new ForkJoinPool(1);
        assertEquals(
                0L,
                lone.submit(() -> {
                            for (int round = 0; round < 20; round++) {
                                Team team = new Team(lone, 4);
                                team.run((piece, member) -> {}, 40);
                                team.rest();
                            }
                            return lone.getQueuedTaskCount() + lone.getQueuedSubmissionCount();
                        })
                        .join());
        lone.shutdown();
    }
}
