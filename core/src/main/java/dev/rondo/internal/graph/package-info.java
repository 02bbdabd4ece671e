/** The structure of a model as a graph: end components, and the smaller models made from them. */
@NullMarked
package dev.rondo.internal.graph;

import org.jspecify.annotations.NullMarked;
