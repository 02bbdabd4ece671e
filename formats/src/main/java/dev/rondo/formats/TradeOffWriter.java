package dev.rondo.formats;

import dev.rondo.TradeOff;
import dev.rondo.formats.ColumnFile.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Writes a row for each corner of a trade-off, with its measure, its value and the bounds of both. */
public final class TradeOffWriter {
    private TradeOffWriter() {}

    /**
     * Writes a {@code .csv}, {@code .tsv}, {@code .xlsx} or {@code .npz}, whole or not at all.
     *
     * @param curve the trade-off
     * @param file the file
     * @throws FormatException if the file cannot be written, or its name ends in no known format
     */
    public static void write(TradeOff curve, Path file) throws FormatException {
        List<TradeOff.Corner> corners = curve.corners();
        List<Field> fields = List.of(
                column("measure", corners, TradeOff.Corner::measure),
                column("measure_lower", corners, TradeOff.Corner::measureLower),
                column("measure_upper", corners, TradeOff.Corner::measureUpper),
                column("value", corners, TradeOff.Corner::value),
                column("lower", corners, TradeOff.Corner::lower),
                column("upper", corners, TradeOff.Corner::upper));
        new ColumnFile(fields, 1, group -> corners.size()).write(file, "Trade-off");
    }

    private static Field column(String name, List<TradeOff.Corner> corners, ToDoubleFunction<TradeOff.Corner> number) {
        return new Field(name, null, (group, row) -> number.applyAsDouble(corners.get(row)));
    }
}
