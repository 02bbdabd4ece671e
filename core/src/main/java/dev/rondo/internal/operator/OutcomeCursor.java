package dev.rondo.internal.operator;

import dev.rondo.internal.model.ChoiceNumbers;
import dev.rondo.internal.model.RowOutcomes;
import dev.rondo.internal.problem.Weighing;
import dev.rondo.internal.ring.Cursor;
import dev.rondo.internal.ring.DiscountedRow;
import dev.rondo.internal.ring.Layer;
import dev.rondo.internal.ring.Phase;
import dev.rondo.internal.sum.OutcomeAmounts;
import dev.rondo.internal.support.Fault;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Reads the outcomes of one layer's rows as nature sees them: apart, with their own rewards, and with one more where a row leaks. */
public final class OutcomeCursor {
    /** Below this, a chance times an exponential could underflow while it still counts. */
    private static final double LEAST_CHANCE = 1e-280;

    public final Weighing.Nature nature;

    /** By outcome. One that ends the process has the factor 0, and any target. */
    public final IntArrayList targets = new IntArrayList();

    public final DoubleArrayList chances = new DoubleArrayList();
    public final DoubleArrayList lows = new DoubleArrayList();
    public final DoubleArrayList highs = new DoubleArrayList();
    public final DoubleArrayList rewards = new DoubleArrayList();
    public final DoubleArrayList factors = new DoubleArrayList();

    /** What is earned whatever happens, and the L1 radius. */
    public double own;

    public double radius;

    /** How many roundings may lie between a stored chance and the one that was given, and whether the last outcome is the leak. */
    public double roundings;

    public boolean leaks;

    private final Weighing.Applied weighing;
    private final Layer rows;
    private final Cursor row;
    private final int phase;
    private final int layer;
    private final int[] owners;
    private int node;

    /** Takes a layer of a phase, with the state that draws each of its nodes if a random policy does. */
    OutcomeCursor(Weighing.Applied weighing, Layer rows, int phase, int layer, int[] owners) {
        this.weighing = weighing;
        this.rows = rows;
        this.phase = phase;
        this.layer = layer;
        this.owners = owners;
        row = new Cursor(rows);
        nature = layer < weighing.outcomes().draws(phase)
                ? Weighing.Nature.EXPECTATION
                : weighing.rule().nature();
    }

    public static OutcomeCursor of(Weighing.Applied weighing, Phase rows, int phase, int layer) {
        return new OutcomeCursor(
                weighing,
                rows.layers()[layer],
                phase,
                layer,
                weighing.outcomes().owners(rows, phase, layer));
    }

    /** Returns a reader of the same rows for another thread. */
    OutcomeCursor twin() {
        return new OutcomeCursor(weighing, rows, phase, layer, owners);
    }

    Weighing rule() {
        return weighing.rule();
    }

    /** Returns whether some outcomes say more than their merged rows. */
    boolean hasKeptOutcomes() {
        return nature != Weighing.Nature.EXPECTATION
                && weighing.outcomes().layer(phase, layer).hasAny();
    }

    /** Moves to a node and returns its number of choices. */
    public int seek(int index) {
        node = index;
        return row.seek(index);
    }

    public int width() {
        return targets.size();
    }

    /** Returns whether the loaded row has no transition, as that of a goal. */
    public boolean isEnded() {
        return row.width() == 0 && row.discounted() == null;
    }

    public void load(int choice) {
        row.load(choice);
        targets.clear();
        chances.clear();
        lows.clear();
        highs.clear();
        rewards.clear();
        factors.clear();
        RowOutcomes kept = hasKeptOutcomes() ? weighing.outcomes().listed(phase, layer, state(), node, row) : null;
        boolean rewarded =
                kept != null && weighing.rewarded() && weighing.outcomes().layer(phase, layer).isRewarded;
        own = kept != null && rewarded ? kept.own() : row.reward();
        DiscountedRow given = row.discounted();
        int[] apart = given != null ? given.targets() : kept != null ? kept.targets() : null;
        double[] weights = given != null ? given.probabilities() : kept != null ? kept.probabilities() : row.weights();
        for (int k = 0, width = apart == null ? row.width() : apart.length; k < width; k++) {
            add(
                    apart == null ? row.target(k) : apart[k],
                    weights[k],
                    kept != null && rewarded ? kept.rewards()[k] : 0,
                    given == null ? 1 : given.discounts()[k]);
            if (kept != null && kept.highs().length > 0) {
                lows.set(k, kept.lows()[k]);
                highs.set(k, kept.highs()[k]);
            }
        }
        leaks = given == null ? row.leaks() : given.leaks();
        // A row that leaks was not divided by its sum, and outcomes that lie apart were not merged.
        roundings = leaks && apart != null ? 0 : row.storedRoundings();
        if (leaks) {
            addLeak();
        }
        if (nature == Weighing.Nature.L1) {
            addListed(kept, rewarded);
        }
    }

    private int state() {
        return owners.length == 0 ? node : owners[node];
    }

    private void add(int target, double chance, double reward, double factor) {
        if (nature == Weighing.Nature.AVERSION && chance < LEAST_CHANCE) {
            throw fault("the probability " + chance + " is too small for risk aversion, which needs " + LEAST_CHANCE
                    + " or more");
        }
        targets.add(target);
        chances.add(chance);
        lows.add(chance);
        highs.add(chance);
        rewards.add(reward);
        factors.add(factor);
    }

    /** Nature may multiply the chance of an end, so it needs all its digits. */
    private void addLeak() {
        double leak = chances.doubleStream()
                .mapToObj(BigDecimal::new)
                .reduce(BigDecimal.ONE, BigDecimal::subtract)
                .doubleValue();
        roundings += nature == Weighing.Nature.EXPECTATION ? 0 : roundings / leak;
        add(0, leak, 0, 0);
    }

    private void addListed(@Nullable RowOutcomes kept, boolean rewarded) {
        for (int i = 0; kept != null && i < kept.atZero().length; i += 3) {
            double reward = rewarded ? kept.atZero()[i + 1] : 0;
            if (kept.atZero()[i] == OutcomeAmounts.UNKNOWN || !Double.isFinite(reward)) {
                throw fault("a transition of probability 0 "
                        + (Double.isFinite(reward) ? "leads to a state without rows" : "has no finite reward")
                        + ", and nature could take it");
            }
            add((int) kept.atZero()[i], 0, reward, kept.atZero()[i + 2]);
        }
        ChoiceNumbers radii = rule().radii();
        radius = radii == null
                ? rule().amount()
                : radii.of(phase, state(), weighing.outcomes().action(phase, layer, node, row));
        if (!(radius >= 0 && radius <= Double.MAX_VALUE)) {
            throw fault("the L1 distance " + radius + " is negative or not finite");
        }
    }

    public Fault fault(String reason) {
        return new Fault(phase, layer <= weighing.outcomes().draws(phase) ? state() : Fault.NOWHERE, reason);
    }
}
