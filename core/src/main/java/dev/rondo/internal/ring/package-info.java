/** How a model is stored: a ring of phases, each a product of layers, each a list of blocks of rows. */
@NullMarked
package dev.rondo.internal.ring;

import org.jspecify.annotations.NullMarked;
