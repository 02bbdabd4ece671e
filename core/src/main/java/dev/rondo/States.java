package dev.rondo;

import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** The states of a phase, numbered from 0, and what they are called. */
public interface States {
    /** Returns the number of states. */
    int size();

    /** Returns a state's name in solutions and messages. */
    String label(int state);

    /** Returns states that are called by their numbers. */
    static States numbered(int size) {
        return labelled(size, Integer::toString);
    }

    /** Returns one state for each name. */
    static States named(List<String> names) {
        List<String> copy = List.copyOf(names);
        return labelled(copy.size(), copy::get);
    }

    /** Returns states whose names a function gives when they are needed. */
    static States labelled(int size, IntFunction<String> labels) {
        return new States() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public String label(int state) {
                return labels.apply(Objects.checkIndex(state, size));
            }
        };
    }
}
