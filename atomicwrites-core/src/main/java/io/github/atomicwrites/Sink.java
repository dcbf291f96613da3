package io.github.atomicwrites;

import io.github.atomicwrites.internal.io.OpenFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;

/**
 * The third step, fill: one buffer and position for all that is lent, and sticky errors. Like the
 * JDK's buffered streams, it may be shared by threads.
 */
final class Sink implements Closeable {
  private static final int FIRST_BUFFER_SIZE = 8 << 10;
  private static final int BUFFER_SIZE = 64 << 10;

  /** Each write is copied to native memory, which the JDK then keeps for the thread. */
  private static final int LARGEST_CALL = 256 << 10;

  /** A large file goes to storage in steps while it is filled, so that its sync has less to do. */
  private static final int WRITE_BACK_STEP = 8 << 20;

  private static final ByteBuffer NO_BUFFER = ByteBuffer.allocate(0);

  private final StagedFile file;
  private final Settings settings;
  private ByteBuffer buffer = NO_BUFFER;

  /** Where the buffer's first byte belongs. */
  private long position;

  private @Nullable TextSink text;
  private @Nullable IOException failure;
  private boolean closed;

  Sink(StagedFile file, Settings settings) {
    this.file = file;
    this.settings = settings;
  }

  OutputStream stream() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        synchronized (Sink.this) {
          room(1).put((byte) value);
        }
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        Sink.this.write(ByteBuffer.wrap(bytes, offset, length));
      }

      @Override
      public void flush() throws IOException {
        Sink.this.flush();
      }
    };
  }

  synchronized Writer writer() {
    if (text == null) {
      text = new TextSink(this, file.target.given, settings.charset);
    }
    return text;
  }

  /** Writes through the buffer, unless the bytes would fill it anyway. */
  synchronized void write(ByteBuffer bytes) throws IOException {
    if (bytes.remaining() < Math.max(buffer.capacity(), FIRST_BUFFER_SIZE)) {
      room(bytes.remaining()).put(bytes);
    } else {
      writeUnbuffered(bytes);
    }
  }

  synchronized void writeUnbuffered(ByteBuffer bytes) throws IOException {
    flush();
    drain(bytes);
  }

  /** Returns the buffer, with room for at least that many bytes. Hold this sink's lock. */
  ByteBuffer room(int bytes) throws IOException {
    checkUsable();
    if (buffer.capacity() == 0) {
      buffer = ByteBuffer.allocate(FIRST_BUFFER_SIZE);
    } else if (buffer.remaining() < bytes) {
      flush();
      buffer = buffer.capacity() < BUFFER_SIZE ? ByteBuffer.allocate(BUFFER_SIZE) : buffer;
    }
    return buffer;
  }

  synchronized void flush() throws IOException {
    checkUsable();
    if (buffer.position() > 0) {
      drain(buffer.flip());
      buffer.clear();
    }
  }

  private void drain(ByteBuffer bytes) throws IOException {
    int end = bytes.limit();
    try {
      while (bytes.position() < end) {
        bytes.limit(bytes.position() + Math.min(end - bytes.position(), LARGEST_CALL));
        long step = position / WRITE_BACK_STEP;
        position += file.write(bytes, position);
        if (position / WRITE_BACK_STEP > step && settings.fsync != FsyncPolicy.NONE) {
          file.startWriteBack();
        }
      }
    } catch (IOException e) {
      throw fail(e);
    } catch (RuntimeException | Error e) {
      fail(new IOException(e));
      throw e;
    } finally {
      bytes.limit(end);
    }
  }

  synchronized long position() throws IOException {
    checkUsable();
    return position + buffer.position();
  }

  synchronized void seek(long newPosition) throws IOException {
    flush();
    position = newPosition;
  }

  /** Flushes, and then makes a call on the file itself. */
  synchronized <T> T onFile(IoFunction<OpenFile, T> call) throws IOException {
    flush();
    try {
      return call.apply(file.content());
    } catch (IOException e) {
      throw fail(e);
    }
  }

  /** Remembers the first failure, so that catching it cannot lead to a commit. */
  synchronized IOException fail(IOException e) {
    if (failure == null) {
      failure = Failures.explain(file.target.given, e);
    }
    return failure;
  }

  synchronized boolean isOpen() {
    return !closed;
  }

  /** Writes out what is buffered and closes the file, or throws what went wrong before. */
  synchronized void finish() throws IOException {
    if (failure != null) {
      throw failure;
    } else if (text != null) {
      text.finish();
    }
    flush();
    close();
    file.closeContent();
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  private void checkUsable() throws IOException {
    if (closed) {
      throw new FileSystemException(
          file.target.given.toString(), null, "this write has ended and takes no more content");
    } else if (failure != null) {
      // Not the same instance, which a try-with-resources would try to make suppress itself.
      throw new IOException(failure.getMessage(), failure);
    }
  }
}
