package io.github.atomicwrites;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Checks of what callers pass in. */
final class Arguments {
  private Arguments() {}

  static <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw new NullPointerException(name + " must not be null");
    }
    return value;
  }

  static long notNegative(long value, String name) {
    if (value < 0) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + value);
    }
    return value;
  }

  static Duration notNegative(Duration value, String name) {
    if (required(value, name).isNegative()) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + value);
    }
    return value;
  }
}
