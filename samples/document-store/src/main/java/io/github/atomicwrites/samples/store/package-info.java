/** A sample web application that keeps documents and counters in a folder. */
@NullMarked
package io.github.atomicwrites.samples.store;

import org.jspecify.annotations.NullMarked;
