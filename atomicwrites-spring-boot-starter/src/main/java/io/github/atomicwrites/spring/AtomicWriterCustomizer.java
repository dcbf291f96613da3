package io.github.atomicwrites.spring;

import io.github.atomicwrites.AtomicWriter;

/**
 * A bean that adjusts the auto-configured writer, for instance with a validator. Customizers run in
 * their order, after the global properties. A named directory's settings win over them.
 */
@FunctionalInterface
public interface AtomicWriterCustomizer {
  /** Changes the builder's settings. */
  void customize(AtomicWriter.Builder builder);
}
