/** Small model files with known answers. */
@NullMarked
package dev.rondo.testdata;

import org.jspecify.annotations.NullMarked;
