package io.github.atomicwrites;

import java.io.IOException;

/** Some I/O with a result. */
interface Work<T> {
  T run() throws IOException;
}
