/** Operators other than the best expectation: logit choice, uncertain probabilities and risk. docs/operators.md defines them. */
@NullMarked
package dev.rondo.internal.operator;

import org.jspecify.annotations.NullMarked;
