package io.github.atomicwrites.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/**
 * An open file that interrupts leave alone. An interrupt closes a {@link FileChannel} and loses the
 * result of the call in progress, so this drives an {@link AsynchronousFileChannel} instead, on the
 * calling thread.
 */
public abstract class OpenFile implements Closeable {
  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");

  /** Opens a file. Another provider's file is safe only from an interrupt that came earlier. */
  public static OpenFile open(
      Path file, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    if (!file.getFileSystem().equals(FileSystems.getDefault())) {
      return new Blocking(Files.newByteChannel(file, options, attributes));
    }
    // On Windows the executor would be handed an event loop that never returns.
    ExecutorService executor = WINDOWS ? null : SameThread.INSTANCE;
    return new Direct(AsynchronousFileChannel.open(file, options, executor, attributes));
  }

  /** Reads some bytes at the position, or returns -1 at the end. */
  public abstract int read(ByteBuffer into, long position) throws IOException;

  /** Writes some bytes at the position, and returns how many. */
  public abstract int write(ByteBuffer from, long position) throws IOException;

  /** Returns the file's size. */
  public abstract long size() throws IOException;

  /** Cuts the file to at most that size. */
  public abstract void truncate(long size) throws IOException;

  /** Forces content and metadata to storage. */
  public abstract void force() throws IOException;

  private interface Call<T> {
    T run() throws IOException, InterruptedException;
  }

  private static <T> T uninterruptibly(Call<T> call) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      while (true) {
        try {
          return call.run();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static final class Direct extends OpenFile {
    private final AsynchronousFileChannel channel;

    Direct(AsynchronousFileChannel channel) {
      this.channel = channel;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
      return await(channel.read(into, position));
    }

    @Override
    public int write(ByteBuffer from, long position) throws IOException {
      return await(channel.write(from, position));
    }

    @Override
    public long size() throws IOException {
      return channel.size();
    }

    @Override
    public void truncate(long size) throws IOException {
      channel.truncate(size);
    }

    @Override
    public void force() throws IOException {
      channel.force(true);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }

    private static int await(Future<Integer> count) throws IOException {
      return uninterruptibly(
          () -> {
            try {
              return count.get();
            } catch (ExecutionException e) {
              throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
            }
          });
    }
  }

  private static final class Blocking extends OpenFile {
    private final SeekableByteChannel channel;

    Blocking(SeekableByteChannel channel) {
      this.channel = channel;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
      return uninterruptibly(() -> at(position).read(into));
    }

    @Override
    public int write(ByteBuffer from, long position) throws IOException {
      return uninterruptibly(() -> at(position).write(from));
    }

    @Override
    public long size() throws IOException {
      return uninterruptibly(channel::size);
    }

    @Override
    public void truncate(long size) throws IOException {
      uninterruptibly(() -> channel.truncate(size));
    }

    @Override
    public void force() throws IOException {
      uninterruptibly(
          () -> {
            if (channel instanceof FileChannel file) {
              file.force(true);
            }
            return channel;
          });
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }

    private SeekableByteChannel at(long position) throws IOException {
      return channel.position() == position ? channel : channel.position(position);
    }
  }
}
