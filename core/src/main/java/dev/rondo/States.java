package dev.rondo;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** The states of a phase, numbered from 0, and what they are called. */
public interface States {
    /** {@return the number of states} */
    int size();

    /**
     * {@return a state's name in solutions and messages}
     *
     * @param state the state, counted from 0 within its phase
     */
    String label(int state);

    /**
     * {@return states that are called by their numbers}
     *
     * @param size the number of states
     */
    static States numbered(int size) {
        return numbered(size, 0);
    }

    /**
     * {@return states that are labelled by consecutive numbers}
     *
     * @param size the number of states
     * @param first the label of state 0
     */
    static States numbered(int size, int first) {
        return new NumberedStates(size, first);
    }

    /**
     * {@return one state for each name}
     *
     * @param names the names, which are copied
     */
    static States named(List<String> names) {
        List<String> copy = List.copyOf(names);
        return labelled(copy.size(), copy::get);
    }

    /**
     * {@return states whose names a function gives when they are needed}
     *
     * @param size the number of states
     * @param labels the name of each state; kept
     */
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

    /**
     * {@return the label of a phase's first state, if its states were given as {@link #numbered}}
     *
     * @param model the model
     * @param phase the phase, counted from 0
     */
    static OptionalInt firstNumber(Model model, int phase) {
        return model.labels.states().get(phase).given() instanceof NumberedStates numbered
                ? OptionalInt.of(numbered.first())
                : OptionalInt.empty();
    }
}
