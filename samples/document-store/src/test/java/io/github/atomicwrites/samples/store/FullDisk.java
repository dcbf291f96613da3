package io.github.atomicwrites.samples.store;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.atomicwrites.testing.Mount;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Takes all the free space of a small mount, until it is closed. */
final class FullDisk implements AutoCloseable {
  private final Path ballast;

  FullDisk(Mount disk) {
    ballast = disk.root().resolve("ballast");
    assertThatIOException().isThrownBy(this::fill).withMessageContaining("No space left");
  }

  private void fill() throws IOException {
    try (OutputStream out = Files.newOutputStream(ballast, CREATE, APPEND)) {
      for (int mebibytes = 0; mebibytes < 64; mebibytes++) {
        out.write(new byte[1024 * 1024]);
      }
    }
  }

  @Override
  public void close() throws IOException {
    Files.delete(ballast);
  }
}
