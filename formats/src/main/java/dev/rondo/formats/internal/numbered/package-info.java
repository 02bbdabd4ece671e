/** What PRISM's and Storm's formats share: numbered states, reward structures and lines of words. */
@NullMarked
package dev.rondo.formats.internal.numbered;

import org.jspecify.annotations.NullMarked;
