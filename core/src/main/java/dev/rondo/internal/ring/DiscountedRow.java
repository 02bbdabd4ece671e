package dev.rondo.internal.ring;

/** A row with per-transition discounts, kept as it was given, because the stored weights fold them in. */
public record DiscountedRow(int[] targets, double[] probabilities, double[] discounts, boolean leaks) {}
