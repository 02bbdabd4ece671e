package dev.rondo.formats.internal.source;

import java.util.Locale;

/** The columns of model, solution and value tables.  */
public enum Column {
    STEP,
    PHASE,
    STATE,
    ACTION,
    NEXT_STATE,
    PROBABILITY,
    REWARD,
    COST,
    DISCOUNT,
    TERMINATED,
    OBSERVATION,
    VALUE,
    LOWER,
    UPPER,
    RELATIVE_VALUE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
