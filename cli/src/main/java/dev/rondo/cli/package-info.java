/** The rondo command. Its flags and output are promised; its classes are not. */
@NullMarked
package dev.rondo.cli;

import org.jspecify.annotations.NullMarked;
