package io.github.atomicwrites;

import java.io.IOException;

/**
 * A function that may fail with an {@link IOException}.
 *
 * @param <T> the argument
 * @param <R> the result
 */
@FunctionalInterface
public interface IoFunction<T, R> {
  /** Computes the result. Throwing abandons the operation and leaves its target untouched. */
  R apply(T value) throws IOException;
}
