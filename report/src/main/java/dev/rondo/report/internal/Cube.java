package dev.rondo.report.internal;

import dev.rondo.Axis;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A solution's states as cells along the phase and the axes. Where they are too many, a cell covers several levels. */
final class Cube {
    private static final long MOST_CELLS = 1_500_000;

    /** The grid of each row of the solution. */
    final IntFunction<Grid> grids;

    /** For the phase or step and then each axis: its levels, how many of them a cell covers, and the cells. */
    final int[] levels;

    final int[] spans;
    final int[] cells;

    private Cube(Solution solution, List<Grid> byPhase) {
        grids = index -> byPhase.get(solution.criterion().phaseAt(solution.model(), index));
        levels = IntStream.concat(
                        IntStream.of(solution.phases()),
                        IntStream.range(0, byPhase.get(0).axes().size())
                                .map(axis -> byPhase.stream()
                                        .mapToInt(grid -> grid.axes().get(axis).size())
                                        .max()
                                        .orElseThrow()))
                .toArray();
        spans = Arrays.stream(levels).map(any -> 1).toArray();
        cells = levels.clone();
        while (Arrays.stream(cells).asDoubleStream().reduce(1, (a, b) -> a * b) > MOST_CELLS) {
            int longest = IntStream.range(0, cells.length)
                    .reduce((a, b) -> cells[b] > cells[a] ? b : a)
                    .orElseThrow();
            spans[longest] += 1 + spans[longest] / 8;
            cells[longest] = (levels[longest] - 1) / spans[longest] + 1;
        }
    }

    /** Returns the cube of a model whose phases all have axes of the same names. Their points may differ. */
    static Optional<Cube> of(Solution solution) {
        Model model = solution.model();
        List<Grid> grids = IntStream.range(0, model.phases())
                .mapToObj(phase -> Grid.of(model, phase))
                .flatMap(Optional::stream)
                .toList();
        return grids.size() == model.phases()
                        && grids.stream()
                                        .map(grid -> grid.axes().stream()
                                                .map(Axis::name)
                                                .toList())
                                        .distinct()
                                        .count()
                                == 1
                ? Optional.of(new Cube(solution, grids))
                : Optional.empty();
    }

    /** Returns how far apart neighbouring cells along a dimension are numbered. */
    int stride(int place) {
        return Arrays.stream(cells).skip(place + 1L).reduce(1, (a, b) -> a * b);
    }

    int size() {
        return Arrays.stream(cells).reduce(1, (a, b) -> a * b);
    }

    boolean isAggregated() {
        return !Arrays.equals(cells, levels);
    }

    /** Returns the cell of a state. The last axis runs fastest, in both. */
    int cell(int index, int state) {
        int cell = 0;
        int stride = 1;
        Grid grid = grids.apply(index);
        for (int place = levels.length - 1; place > 0; stride *= cells[place--]) {
            cell += grid.level(state, place - 1) / spans[place] * stride;
        }
        return cell + index / spans[0] * stride;
    }
}
