package dev.rondo.internal.sweep;

import dev.rondo.kernels.Kernels;
import dev.rondo.kernels.Team;

/** The kernels and the threads that sweeps run on. */
public record Engine(Kernels kernels, Team team) {}
