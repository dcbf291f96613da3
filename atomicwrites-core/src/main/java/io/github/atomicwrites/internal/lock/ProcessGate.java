package io.github.atomicwrites.internal.lock;

import java.io.Closeable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread of the JVM at a time have a lock file open, because closing any descriptor of a
 * file drops all of the JDK's locks on it. Copies of this class in other class loaders share only
 * the JDK, so a gate is a system property that exists while it is held. Its name is therefore as
 * fixed as the names on disk.
 */
final class ProcessGate implements Closeable {
  private static final String PREFIX = "io.github.atomicwrites.held.";

  private final Map<Object, Object> properties;
  private final String name;

  private ProcessGate(Map<Object, Object> properties, String name) {
    this.properties = properties;
    this.name = name;
  }

  /** Enters the gate under the holder's name, or returns null if it is held. */
  static @Nullable ProcessGate tryEnter(String key, String holder) {
    ProcessGate gate = new ProcessGate(System.getProperties(), PREFIX + key);
    return gate.properties.putIfAbsent(gate.name, holder) == null ? gate : null;
  }

  /** Returns who holds the gate, if anyone. */
  static @Nullable String holder(String key) {
    return System.getProperty(PREFIX + key);
  }

  @Override
  public void close() {
    // The application may have swapped in a copy of the properties meanwhile.
    Map<Object, Object> current = System.getProperties();
    properties.remove(name);
    if (current != properties) {
      current.remove(name);
    }
  }
}
