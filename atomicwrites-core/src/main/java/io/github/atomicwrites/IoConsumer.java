package io.github.atomicwrites;

import java.io.IOException;

/**
 * A callback that may fail with an {@link IOException}.
 *
 * @param <T> what the callback is lent
 */
@FunctionalInterface
public interface IoConsumer<T> {
  /** Uses the value. Throwing abandons the operation and leaves its target untouched. */
  void accept(T value) throws IOException;
}
