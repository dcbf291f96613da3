package io.github.atomicwrites;

/** The two ways in which a writer reaches the file system. */
enum Route {
  NATIVE,
  PORTABLE;

  AtomicWriter.Builder builder() {
    return AtomicWriter.builder().nativeCalls(this == NATIVE);
  }

  AtomicWriter writer() {
    return builder().build();
  }
}
