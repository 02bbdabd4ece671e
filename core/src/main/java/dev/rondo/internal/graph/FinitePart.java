package dev.rondo.internal.graph;

import dev.rondo.internal.ring.Ring;
import java.util.Arrays;

/**
 * A model cut down to what has a finite value, with its cycles of zero reward collapsed.
 *
 * @param usable the choices that remain; none leads to a state that has none
 * @param strong each state's strongly connected component under those
 * @param postorder the states in the order in which a depth-first search leaves them
 * @param stops whether a collapsed cycle may stop, at no reward
 */
public record FinitePart(
        FlatModel model, boolean[] usable, int[] strong, int[] postorder, Quotient quotient, boolean stops) {
    /** Collapses the cycles of zero reward among some choices. */
    public static FinitePart of(FlatModel model, boolean[] usable, boolean stops) {
        FinitePart plain = uncollapsed(model, usable);
        SureArrival arrival = SureArrival.of(plain);
        if (arrival.isComplete()) {
            return plain;
        }
        return new FinitePart(
                model,
                usable,
                plain.strong,
                plain.postorder,
                new Quotient(new EndComponents(model, choice -> arrival.mayLast(choice) && model.reward(choice) == 0)),
                stops);
    }

    /** Returns a whole model with nothing collapsed, as a discount allows. */
    public static FinitePart whole(FlatModel model) {
        return uncollapsed(model, everyChoice(model));
    }

    /** Keeps some choices and collapses nothing, for choices that are known to have no end component. */
    public static FinitePart uncollapsed(FlatModel model, boolean[] usable) {
        StrongComponents search = StrongComponents.of(model, usable);
        return new FinitePart(
                model, usable, search.components(), search.postorder(), new Quotient(EndComponents.none(model)), false);
    }

    public static boolean[] everyChoice(FlatModel model) {
        boolean[] usable = new boolean[model.choices()];
        Arrays.fill(usable, true);
        return usable;
    }

    public boolean staysInItsComponent(int choice) {
        for (int entry = model.firstEntry(choice); entry < model.firstEntry(choice + 1); entry++) {
            if (strong[model.target(entry)] != strong[model.owner(choice)]) {
                return false;
            }
        }
        return !model.leaks(choice);
    }

    public boolean mayStop(int state) {
        return stops && quotient.components().of(state) != EndComponents.NONE;
    }

    /** Returns the nodes as one phase, whose actions are flat choice numbers. */
    public Ring ring() {
        return quotient.ring(component -> stops ? 0 : Double.NaN, model::reward, choice -> usable[choice]);
    }

    /** Returns a choice that keeps a state within its collapsed cycle, or its first if it is in none. */
    public int staying(int state) {
        for (int choice = model.firstChoice(state); choice < model.firstChoice(state + 1); choice++) {
            if (quotient.components().isInternal(choice)) {
                return choice;
            }
        }
        return model.firstChoice(state);
    }
}
