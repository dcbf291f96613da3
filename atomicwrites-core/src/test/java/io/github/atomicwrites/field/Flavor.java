package io.github.atomicwrites.field;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.platform.Committer;

/** The two kinds of writer, which must agree on nearly everything. */
enum Flavor {
  NATIVE,
  PORTABLE;

  AtomicWriter.Builder builder() {
    return AtomicWriter.builder().nativeCalls(this == NATIVE);
  }

  AtomicWriter writer() {
    return builder().build();
  }

  Committer committer() {
    return this == NATIVE ? Committer.platform() : Committer.portable();
  }
}
