package dev.rondo.internal.build;

import dev.rondo.internal.support.Fault;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;

/** Compressed rows held in buffers, each from its position to its limit. They are read by index alone, so threads can share them. */
public final class CsrBuffers implements CsrInput {
    private final Buffer actions;
    private final Buffer rewards;
    private final Buffer firstTransition;
    private final Buffer targets;
    private final Buffer probabilities;
    private final int[] firstChoice;

    public CsrBuffers(
            Buffer firstChoice,
            Buffer actions,
            Buffer rewards,
            Buffer firstTransition,
            Buffer targets,
            Buffer probabilities) {
        Buffer states = whole("firstChoice", firstChoice);
        this.actions = whole("actions", actions);
        this.rewards = real("rewards", rewards);
        this.firstTransition = whole("firstTransition", firstTransition);
        this.targets = whole("targets", targets);
        this.probabilities = real("probabilities", probabilities);
        requireEnds("firstChoice", states, actions.remaining(), "actions");
        requireEnds("firstTransition", this.firstTransition, targets.remaining(), "targets");
        CsrArrays.requireLengths(
                actions.remaining(),
                rewards.remaining(),
                firstTransition.remaining(),
                targets.remaining(),
                probabilities.remaining());
        this.firstChoice = new int[states.limit()];
        read("firstChoice", states, 0, this.firstChoice.length, this.firstChoice);
    }

    private static Buffer whole(String name, Buffer numbers) {
        if (!(numbers instanceof IntBuffer || numbers instanceof LongBuffer)) {
            throw new Fault(name + " must be an IntBuffer or a LongBuffer");
        }
        return numbers.slice();
    }

    private static Buffer real(String name, Buffer numbers) {
        if (!(numbers instanceof DoubleBuffer || numbers instanceof FloatBuffer)) {
            throw new Fault(name + " must be a DoubleBuffer or a FloatBuffer");
        }
        return numbers.slice();
    }

    private static void requireEnds(String name, Buffer offsets, int end, String of) {
        if (offsets.limit() == 0 || get(offsets, 0) != 0 || get(offsets, offsets.limit() - 1) != end) {
            throw CsrArrays.wrongEnds(name, end, of);
        }
    }

    private static long get(Buffer numbers, int index) {
        return numbers instanceof IntBuffer ints ? ints.get(index) : ((LongBuffer) numbers).get(index);
    }

    public int[] firstChoice() {
        return firstChoice;
    }

    @Override
    public void readChoices(int first, int count, int[] actionsOut, double[] rewardsOut, long[] starts) {
        read("actions", actions, first, count, actionsOut);
        read(rewards, first, count, rewardsOut);
        for (int i = 0; i <= count; i++) {
            starts[i] = get(firstTransition, first + i);
            if (starts[i] < (i == 0 ? 0 : starts[i - 1]) || starts[i] > targets.limit()) {
                throw new Fault("firstTransition " + (starts[i] > targets.limit() ? "is beyond the targets" : "falls")
                        + " at entry " + (first + i));
            }
        }
    }

    @Override
    public void readTransitions(long first, int count, int[] targetsOut, double[] probabilitiesOut) {
        read("targets", targets, (int) first, count, targetsOut);
        read(probabilities, (int) first, count, probabilitiesOut);
    }

    private static void read(String name, Buffer numbers, int first, int count, int[] out) {
        if (numbers instanceof IntBuffer ints) {
            ints.get(first, out, 0, count);
            return;
        }
        LongBuffer longs = (LongBuffer) numbers;
        for (int i = 0; i < count; i++) {
            long number = longs.get(first + i);
            out[i] = (int) number;
            if (out[i] != number) {
                throw new Fault(name + " has " + number + " at entry " + (first + i) + ", which is beyond an int");
            }
        }
    }

    private static void read(Buffer numbers, int first, int count, double[] out) {
        if (numbers instanceof DoubleBuffer doubles) {
            doubles.get(first, out, 0, count);
            return;
        }
        FloatBuffer floats = (FloatBuffer) numbers;
        for (int i = 0; i < count; i++) {
            out[i] = floats.get(first + i);
        }
    }
}
