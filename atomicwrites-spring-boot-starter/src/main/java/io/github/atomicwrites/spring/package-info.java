/**
 * Atomic, durable file writes for Spring. Start at {@link
 * io.github.atomicwrites.spring.AtomicFileTemplate}.
 */
@NullMarked
package io.github.atomicwrites.spring;

import org.jspecify.annotations.NullMarked;
