package io.github.atomicwrites;

import io.github.atomicwrites.platform.Committer;

/** The two kinds of writer, which must agree on nearly everything. */
public enum Flavor {
  NATIVE,
  PORTABLE;

  public AtomicWriter.Builder builder() {
    return AtomicWriter.builder().nativeCalls(this == NATIVE);
  }

  public AtomicWriter writer() {
    return builder().build();
  }

  public Committer committer() {
    return this == NATIVE ? Committer.platform() : Committer.portable();
  }
}
