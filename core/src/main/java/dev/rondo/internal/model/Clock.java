package dev.rondo.internal.model;

import java.util.Locale;

/** How time passes, under the names of the public enum. */
public enum Clock {
    STEPS,
    RATES,
    DURATIONS;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
