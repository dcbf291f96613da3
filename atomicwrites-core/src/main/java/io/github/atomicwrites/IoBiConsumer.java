package io.github.atomicwrites;

import java.io.IOException;

/**
 * A callback of two values that may fail with an {@link IOException}.
 *
 * @param <T> the first value
 * @param <U> the second value
 */
@FunctionalInterface
public interface IoBiConsumer<T, U> {
  /** Uses the values. Throwing abandons the operation and leaves its target untouched. */
  void accept(T first, U second) throws IOException;
}
