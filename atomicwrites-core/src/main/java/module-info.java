/** Atomic, durable file writes. */
module io.github.atomicwrites {
  requires com.sun.jna;
  requires static transitive org.jspecify;

  exports io.github.atomicwrites;
  exports io.github.atomicwrites.platform;
}
