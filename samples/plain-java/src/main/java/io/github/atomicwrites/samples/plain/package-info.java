/** A sample of the core without Spring. */
@NullMarked
package io.github.atomicwrites.samples.plain;

import org.jspecify.annotations.NullMarked;
