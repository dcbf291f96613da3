/** Atomic, durable file writes. Start at {@link io.github.atomicwrites.AtomicWriter}. */
@NullMarked
package io.github.atomicwrites;

import org.jspecify.annotations.NullMarked;
