package dev.rondo.kernels;

import java.util.BitSet;
import java.util.Optional;

/** Other rows, some of which are taken to have no transitions. It spares a copy of them all. */
public final class EndedRows extends Rows {
    private final Rows whole;
    private final BitSet ended;

    /** Wraps both without copying. */
    public EndedRows(Rows whole, BitSet ended) {
        this.whole = whole;
        this.ended = ended;
    }

    /** Returns how many transitions the ended rows have lost. */
    public int hiddenEntries() {
        int hidden = 0;
        for (int row = ended.nextSetBit(0); row >= 0; row = ended.nextSetBit(row + 1)) {
            hidden += whole.width(row);
        }
        return hidden;
    }

    @Override
    public int count() {
        return whole.count();
    }

    @Override
    public int width(int row) {
        return ended.get(row) ? 0 : whole.width(row);
    }

    @Override
    public int copy(int row, int[] targets, double[] weights) {
        return ended.get(row) ? 0 : whole.copy(row, targets, weights);
    }

    @Override
    public int copyTargets(int from, int to, int[] targets, int at) {
        int end = at;
        for (int row = from; row < to; row++) {
            end = ended.get(row) ? end : whole.copyTargets(row, row + 1, targets, end);
        }
        return end;
    }

    @Override
    public Rows share(ArrayPool pool) {
        return new EndedRows(whole.share(pool), ended);
    }

    @Override
    public Rows owned(Compactor compactor, ArrayPool pool) {
        return new EndedRows(whole.owned(compactor, pool), ended);
    }

    @Override
    public Optional<Entries> borrowed() {
        return whole.borrowed();
    }

    @Override
    Object[] arrays() {
        return new Object[] {whole, ended};
    }

    @Override
    public long identity(int row) {
        return ended.get(row) ? 0 : 1 + whole.identity(row);
    }

    @Override
    public boolean knowsEqualRows() {
        return whole.knowsEqualRows();
    }

    @Override
    public boolean sumsAlike() {
        return whole.sumsAlike();
    }

    @Override
    public void expect(
            Kernels kernels,
            int from,
            int to,
            double[] rewards,
            double scale,
            double[] values,
            double[] out,
            int shift) {
        whole.expect(kernels, from, to, rewards, scale, values, out, shift);
        end(from, to, rewards, out, shift);
    }

    private void end(int from, int to, double[] rewards, double[] out, int shift) {
        for (int row = ended.nextSetBit(from); row >= 0 && row < to; row = ended.nextSetBit(row + 1)) {
            out[row + shift] = rewards[row];
        }
    }

    @Override
    public void expectListed(
            Kernels kernels, int[] rows, int count, double[] rewards, double scale, double[] values, double[] out) {
        whole.expectListed(kernels, rows, count, rewards, scale, values, out);
        for (int i = 0; i < count; i++) {
            out[i] = ended.get(rows[i]) ? rewards[rows[i]] : out[i];
        }
    }

    @Override
    public Rows newSelection(int rows, int entries) {
        return new EndedRows(whole.newSelection(rows, entries + hiddenEntries()), new BitSet(rows));
    }

    @Override
    public void select(int[] rows, int[] before, Rows selection) {
        EndedRows packed = (EndedRows) selection;
        whole.select(rows, before, packed.whole);
        for (int i = 0; i < packed.count(); i++) {
            packed.ended.set(i, ended.get(rows[i]));
        }
    }

    @Override
    public long workPerRange(long layerWork) {
        return whole.workPerRange(layerWork);
    }

    @Override
    public RowRange range(int from, int to) {
        RowRange all = whole.range(from, to);
        return new RowRange() {
            @Override
            public int scratchLength() {
                return all.scratchLength();
            }

            @Override
            public double denseShare() {
                return all.denseShare();
            }

            @Override
            public boolean joinsRows() {
                return all.joinsRows();
            }

            @Override
            public void expect(
                    Kernels kernels, double[] rewards, double scale, double[] values, double[] scratch, double[] out) {
                all.expect(kernels, rewards, scale, values, scratch, out);
                end(from, to, rewards, out, -from);
            }
        };
    }

    @Override
    public String layoutName() {
        return "ended";
    }

    @Override
    long shapeAndBase(int row) {
        return whole.shapeAndBase(row);
    }
}
