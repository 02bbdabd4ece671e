package dev.rondo.kernels;

/** The loops over {@link Tiles}, and the look at a vector. Their scalar and vector forms give the same bits, so either may run at any time. */
public interface TileKernels {
    /**
     * Sets the i-th vector of {@code worth} (output) to a vector of rewards plus the scaled expectations of the slot {@code firstSlot + places[i]}.
     *
     * @param origin the target of a diagonal that reads the first of the values
     * @param stride the rewards of a place begin at this multiple of it; they may be in {@code worth} itself if no place moves
     */
    void sum(
            Tiles tiles,
            int firstSlot,
            int[] places,
            int count,
            double[] values,
            int origin,
            double scale,
            double[] rewards,
            int stride,
            double[] worth);

    /**
     * Writes the greatest worth of each state from a tile's on to {@code best} (output), and its first choice with that worth to {@code choices} (output).
     *
     * @param starts the place of each tile's first slot
     * @param places ascending, with at least one in each tile, and then one beyond them all
     */
    void choose(int[] starts, int fromTile, int toTile, int[] places, double[] worth, double[] best, double[] choices);

    /**
     * Sets the {@code wake} (output) of those same places to {@code clock + share * lead}, for the least lead of {@code best} in any lane.
     * Without a lead it is minus infinity.
     */
    void trail(
            int[] starts,
            int fromTile,
            int toTile,
            int[] places,
            double[] worth,
            double[] best,
            double share,
            double clock,
            double[] wake);

    /** Widens a tally to hold a range of values and, unless {@code before} is empty, their change from that. */
    void survey(double[] values, double[] before, int from, int to, Tally tally);
}
