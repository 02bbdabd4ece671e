package dev.rondo.examples;

import dev.rondo.Axis;
import dev.rondo.Decisions;
import dev.rondo.Grid;
import dev.rondo.Model;
import dev.rondo.Stage;
import dev.rondo.States;
import dev.rondo.Tuples;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The hospital blood bank of Mirjalili (2022), as stages: order; split off the delivered units of each age, one binomial
 * at a time; draw the demand; meet it. Multiplied out, a five-day shelf life would have 1.5e12 terms in a sweep.
 */
final class Platelet {
    private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");
    private static final double[] DEMAND_SIZE = {3.5, 11.0, 7.2, 11.1, 5.9, 5.5, 2.2};
    private static final double[] DEMAND_MEAN = {5.7, 6.9, 6.5, 6.2, 5.8, 3.3, 3.4};
    private static final double SHORTAGE = 20;
    private static final double WASTE = 5;

    private final int most;
    private final int life;
    private final double[] logits;
    private final double[] slopes;
    /** A state: the units with life - 1 days left, down to those with 1. */
    private final Tuples stock;
    /** A node: the delivered units not yet given an age, then the stock. Those left at the end are the freshest. */
    private final Tuples shelves;
    /** A node while the split depends on the order: the order, then the shelves. Otherwise that axis has one value. */
    private final Tuples delivery;

    /** A node after demand: the stock that will keep, and the expiring units less the demand, counted from -most. */
    private final Tuples keptAndSurplus;

    private final int orders;

    private Platelet(int most, double[] logits, double[] slopes) {
        this.most = most;
        this.logits = logits;
        this.slopes = slopes;
        life = logits.length + 1;
        orders = Arrays.stream(slopes).allMatch(slope -> slope == 0) ? 1 : most + 1;
        stock = Tuples.of(IntStream.generate(() -> most + 1).limit(life - 1L).toArray());
        shelves = stock.withFirstAxis(most + 1);
        delivery = shelves.withFirstAxis(orders);
        keptAndSurplus = Tuples.of(stock.size(), 2 * most + 1);
    }

    static Model.Builder builder(Parameters given) {
        int life = given.integer("life", 3, 2);
        // Lives without published logits deliver every age equally often.
        double[] published = life == 3
                ? new double[] {1.0, 0.5}
                : life == 5 ? new double[] {1.6, 2.6, 2.8, 1.6} : new double[Math.min(life - 1, 64)];
        double[] logits = given.numbers("logits", published);
        double[] slopes = given.numbers("slopes", new double[logits.length]);
        if (slopes.length != logits.length) {
            throw given.error("there are " + logits.length + " logits but " + slopes.length + " slopes");
        }
        return new Platelet(given.integer("most", 20, 1), logits, slopes)
                .week(given.number("fixed", 10), byDay(given, "size", DEMAND_SIZE), byDay(given, "mean", DEMAND_MEAN));
    }

    private static double[] byDay(Parameters given, String key, double[] published) {
        double[] values = given.numbers(key, published);
        if ((values.length != 1 && values.length != DAYS.size())
                || !Arrays.stream(values).allMatch(value -> value > 0 && Double.isFinite(value))) {
            throw given.error(key + " takes one positive number, or one for each of the 7 days");
        }
        return IntStream.range(0, DAYS.size())
                .mapToDouble(day -> values[day % values.length])
                .toArray();
    }

    private Model.Builder week(double fixed, double[] sizes, double[] means) {
        Decisions order = (state, choices) -> {
            for (int units = 0; units <= most; units++) {
                int node = delivery.with(delivery.with(expiringFirst(state), 1, units), 0, units % orders);
                choices.action(units).reward(units > 0 ? fixed : 0).to(node, 1);
            }
        };
        Stage[] stages = new Stage[life + 2];
        stages[0] = split(1);
        stages[1] = expiringLast();
        for (int days = 2; days < life; days++) {
            stages[days] = split(days);
        }
        stages[life + 1] = issue();
        States grid = life == 2
                ? stock
                : Grid.of(IntStream.range(1, life)
                        .mapToObj(shelf -> Axis.integer("left_" + (life - shelf), 0, most))
                        .toArray(Axis[]::new));
        Model.Builder builder = Model.builder().minimize().discount(0.95).parallel();
        for (int day = 0; day < DAYS.size(); day++) {
            stages[life] = demand(Distributions.negativeBinomial(sizes[day], means[day], most));
            builder.phase(DAYS.get(day), grid, order, stages);
        }
        return builder;
    }

    /** Moves the units that have {@code days} left from the delivery to their shelf. */
    private Stage split(int days) {
        double[][][] chance = new double[orders][][];
        Arrays.setAll(chance, order -> Distributions.binomials(most, shareAmongFresher(days, order)));
        int shelf = days == 1 ? 2 : life - days + 1;
        boolean last = days == life - 1;
        int perWaiting = stock.size();
        int perShelved = delivery.with(0, shelf, 1);
        return Stage.of(delivery, (node, outcomes) -> {
            int order = node / shelves.size();
            int waiting = node % shelves.size() / perWaiting;
            int room = most - delivery.get(node, shelf);
            double[] ofCount = chance[order][waiting];
            int start = last ? node % shelves.size() : node;
            for (int count = waiting; count >= 0; count--) {
                outcomes.to(start - count * perWaiting + Math.min(room, count) * perShelved, ofCount[count]);
            }
        });
    }

    /** Moves a stock's last axis to the front. A stage is fastest on any axis but the last, whose nodes share stencils. */
    private int expiringFirst(int state) {
        return state % (most + 1) * (stock.size() / (most + 1)) + state / (most + 1);
    }

    /** Moves that axis back. */
    private Stage expiringLast() {
        int others = stock.size() / (most + 1);
        return Stage.of(life == 2 ? shelves : delivery, (node, outcomes) -> {
            int state = node % stock.size();
            outcomes.to(node - state + state % others * (most + 1) + state / others, 1);
        });
    }

    /** Returns the chance that a unit has exactly {@code days} left, given that it has at least that many. */
    private double shareAmongFresher(int days, int order) {
        IntToDoubleFunction logit = left -> left == 1 ? 0 : logits[left - 2] + slopes[left - 2] * order;
        return 1
                / IntStream.rangeClosed(days, life)
                        .mapToDouble(left -> StrictMath.exp(logit.applyAsDouble(left) - logit.applyAsDouble(days)))
                        .sum();
    }

    /** Sets the day's demand against the expiring units. Only this stage differs from day to day. */
    private Stage demand(double[] chance) {
        Tuples keptAndExpiring = Tuples.of(stock.size(), most + 1);
        double[] greatestDemandFirst = IntStream.rangeClosed(0, most)
                .mapToDouble(k -> chance[most - k])
                .toArray();
        return Stage.of(
                keptAndExpiring,
                (node, outcomes) -> outcomes.toConsecutive(
                        keptAndSurplus.index(keptAndExpiring.get(node, 0), keptAndExpiring.get(node, 1)),
                        greatestDemandFirst));
    }

    /** Meets the rest of the demand, oldest units first. What is left ages a day. */
    private Stage issue() {
        return Stage.of(keptAndSurplus, (node, outcomes) -> {
                    int[] kept = stock.tuple(keptAndSurplus.get(node, 0));
                    int surplus = keptAndSurplus.get(node, 1) - most;
                    int wasted = Math.max(0, surplus);
                    int unmet = Math.max(0, -surplus);
                    int held = wasted;
                    for (int shelf = kept.length - 1; shelf >= 0; shelf--) {
                        int issued = Math.min(unmet, kept[shelf]);
                        unmet -= issued;
                        kept[shelf] -= issued;
                        held += kept[shelf];
                    }
                    outcomes.reward(SHORTAGE * unmet + held + WASTE * wasted).to(stock.index(kept), 1);
                })
                .measuring("stock_out", node -> unmet(node) > 0 ? 1 : 0)
                .measuring("shortage", this::unmet)
                .measuring("waste", node -> Math.max(0, keptAndSurplus.get(node, 1) - most));
    }

    /** Returns the demand that all the stock of a node after demand cannot meet. */
    private int unmet(int node) {
        return Math.max(
                0,
                most
                        - keptAndSurplus.get(node, 1)
                        - Arrays.stream(stock.tuple(keptAndSurplus.get(node, 0)))
                                .sum());
    }
}
