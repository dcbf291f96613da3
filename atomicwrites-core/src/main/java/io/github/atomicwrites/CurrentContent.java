package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Errno;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

/** The content that an update reads. A failed read fails the update, even if it is caught. */
final class CurrentContent extends InputStream {
  private final InputStream in;
  private final Sink sink;

  private CurrentContent(InputStream in, Sink sink) {
    this.in = in;
    this.sink = sink;
  }

  /** Reads ahead, so that a stale handle shows while the open can still be repeated. */
  static Optional<InputStream> open(Target target, Sink sink) throws IOException {
    if (target.file() == null && Files.exists(target.path) && !Files.isRegularFile(target.path)) {
      // A link that is to be replaced is still read through, and opening a FIFO would block.
      throw Failures.of(
          Errno.EISDIR, target.given, "it does not lead to a regular file", "Name a regular file.");
    }
    InputStream in;
    try {
      in = new BufferedInputStream(Files.newInputStream(target.path));
    } catch (NoSuchFileException e) {
      target.refresh();
      if (target.file() != null) {
        throw Errno.ESTALE.exception(target.path, null, Errno.ESTALE.text());
      }
      return Optional.empty();
    }
    try {
      in.mark(1);
      in.read();
      in.reset();
      return Optional.of(new CurrentContent(in, sink));
    } catch (Throwable e) {
      Cleanup.after(e, in);
      throw e;
    }
  }

  @Override
  public int read() throws IOException {
    try {
      return in.read();
    } catch (IOException e) {
      throw sink.fail(e);
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      return in.read(into, offset, length);
    } catch (IOException e) {
      throw sink.fail(e);
    }
  }

  @Override
  public int available() throws IOException {
    try {
      return in.available();
    } catch (IOException e) {
      throw sink.fail(e);
    }
  }

  @Override
  public void close() {
    Cleanup.logging(in);
  }
}
