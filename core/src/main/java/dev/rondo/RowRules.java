package dev.rondo;

/** How a builder treats the rows that it is given. */
record RowRules(boolean minimizes, boolean allowsLeaks, boolean normalizes) {}
