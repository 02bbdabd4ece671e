package dev.rondo.formats.internal.petsc;

import dev.rondo.formats.internal.source.Limits;
import dev.rondo.formats.internal.source.Source;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A sparse matrix in PETSc's binary format: big-endian, with 32-bit or 64-bit integers and real doubles. */
record PetscMatrix(int rows, int columns, int[] starts, int[] indices, double[] values) {
    private static final String CLASS_ID = "00127b50";

    static boolean isPetsc(Source source) {
        return source.startsWith(CLASS_ID) || source.startsWith("00000000" + CLASS_ID);
    }

    static PetscMatrix read(Source source) throws IOException {
        if (!isPetsc(source)) {
            throw source.error("it is not a PETSc binary matrix");
        }
        Path file = source.file();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
            boolean wide = in.readInt() == 0;
            in.skipNBytes(wide ? Integer.BYTES : 0);
            int rows = count(source, in, wide, "rows");
            int columns = count(source, in, wide, "columns");
            int entries = count(source, in, wide, "entries");
            long expected = (wide ? Long.BYTES : Integer.BYTES) * (4L + rows + entries) + (long) Double.BYTES * entries;
            long size = Files.size(file);
            if (size != expected) {
                throw source.error(rows + " rows with " + entries + " real doubles take " + expected
                        + " bytes but the file has " + size + (size < expected ? "; it may be truncated" : ""));
            }
            PetscMatrix matrix =
                    new PetscMatrix(rows, columns, new int[rows + 1], new int[entries], new double[entries]);
            matrix.fill(source, in, wide);
            return matrix;
        }
    }

    private void fill(Source source, DataInputStream in, boolean wide) throws IOException {
        for (int row = 0; row < rows; row++) {
            starts[row + 1] = (int)
                    Math.min(indices.length + 1L, (long) starts[row] + count(source, in, wide, "entries in a row"));
        }
        if (starts[rows] != indices.length) {
            throw source.error("the lengths of the rows do not add up to the " + indices.length + " entries declared");
        }
        for (int k = 0; k < indices.length; k++) {
            long column = wide ? in.readLong() : in.readInt();
            if (column < 0 || column >= columns) {
                throw source.error("entry " + k + " is in column " + column + " of " + columns);
            }
            indices[k] = (int) column;
        }
        for (int k = 0; k < values.length; k++) {
            values[k] = in.readDouble();
        }
    }

    private static int count(Source source, DataInputStream in, boolean wide, String what) throws IOException {
        long count = wide ? in.readLong() : in.readInt();
        if (count < 0 || count > Limits.COUNT) {
            throw source.error("the number of " + what + ", " + count + ", is not from 0 to the limit of "
                    + Limits.COUNT + (count == -1 ? "; a dense matrix must be saved as a sparse (AIJ) one" : ""));
        }
        return (int) count;
    }
}
