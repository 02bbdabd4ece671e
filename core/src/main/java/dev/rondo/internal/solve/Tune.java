package dev.rondo.internal.solve;

final class Tune {
    static final double A = Double.parseDouble(System.getProperty("A", "0.1"));
    static final double B = Double.parseDouble(System.getProperty("B", "2"));
    static final double C = Double.parseDouble(System.getProperty("C", "8"));
    static final double D = Double.parseDouble(System.getProperty("D", "1000"));
    static final double E = Double.parseDouble(System.getProperty("E", "400"));
    static final boolean LOG = Boolean.getBoolean("LOG");
}
