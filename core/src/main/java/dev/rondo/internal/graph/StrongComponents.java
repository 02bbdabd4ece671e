package dev.rondo.internal.graph;

import java.util.Arrays;

/**
 * The strongly connected components under some of a model's choices.
 *
 * @param components the number of each state's component; a choice leads only to components with the same or a lower one
 * @param postorder the states, each after those that it leads to unless that closes a cycle
 */
record StrongComponents(int[] components, int[] postorder) {
    static StrongComponents of(FlatModel model, boolean[] usable) {
        if (model.searched != null && Arrays.equals(usable, FinitePart.everyChoice(model))) {
            return model.searched;
        }
        int[] components = new int[model.states()];
        int[] count = {0};
        ComponentSearch search = ComponentSearch.run(
                model.graph(usable),
                (order, from, to, deepest) -> {
                    for (int place = from; place < to; place++) {
                        components[order[place]] = count[0];
                    }
                    count[0]++;
                    return 0;
                },
                model.deadline);
        return new StrongComponents(components, search.order());
    }
}
