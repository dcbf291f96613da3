package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Stat;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The real writes of a probe, in a directory of their own. */
final class Rehearsal {
  private static final int REPLACEMENTS = 32;
  private static final int SIZE = 4096;

  private final Settings synced;
  private final Settings unsynced;
  private final Path file;

  Rehearsal(Settings configured, Path workplace) {
    synced = configured.copy();
    synced.tempDir = null;
    synced.mode = Stat.NO_MODE;
    unsynced = synced.copy();
    unsynced.fsync = FsyncPolicy.NONE;
    file = workplace.resolve("probe");
  }

  /** The exception that makes the verdict NOT_ATOMIC rather than FAILED. */
  static AtomicMoveNotSupportedException notAtomic(String finding) {
    return new AtomicMoveNotSupportedException(null, null, finding);
  }

  /** Replaces the file again and again, while another thread reads it. */
  String replace() throws IOException {
    write(unsynced, 0);
    Semaphore reads = new Semaphore(0);
    AtomicBoolean done = new AtomicBoolean();
    AtomicReference<@Nullable IOException> finding = new AtomicReference<>();
    Runnable reading =
        () -> {
          try {
            while (!done.get()) {
              read();
              reads.release();
            }
          } catch (IOException | RuntimeException e) {
            finding.set(e instanceof IOException io ? io : new IOException(e));
          } finally {
            reads.release(REPLACEMENTS);
          }
        };
    Semaphore ended = new Semaphore(0);
    Thread reader =
        new Thread(
            () -> {
              try {
                reading.run();
              } finally {
                ended.release();
              }
            },
            "atomicwrites-probe-reader");
    reader.setDaemon(true);
    reader.start();
    try {
      for (int version = 1; version <= REPLACEMENTS && finding.get() == null; version++) {
        reads.acquireUninterruptibly();
        write(unsynced, version);
      }
    } finally {
      done.set(true);
      ended.acquireUninterruptibly();
    }
    IOException found = finding.get();
    if (found != null) {
      throw found;
    } else if (read() != REPLACEMENTS) {
      throw notAtomic("a replaced file still had its old content");
    }
    return REPLACEMENTS + " replacements, and a reader never found the file missing or partial";
  }

  /** Calls the committer directly, since a write would see the file and never try the rename. */
  String createOnly() throws IOException {
    Path rival = Files.write(file.resolveSibling("rival"), version(0));
    try {
      synced.committer().create(rival, file);
      throw notAtomic("create-only replaced an existing file");
    } catch (FileAlreadyExistsException expected) {
      synced.committer().create(rival, file.resolveSibling("created"));
    }
    if (read() != REPLACEMENTS) {
      throw notAtomic("create-only changed an existing file");
    }
    return "an existing file was left alone, and a new one was created";
  }

  /** Returns the durability that a write reaches. */
  FsyncPolicy sync() throws IOException {
    return write(synced, 0).durability();
  }

  private WriteResult write(Settings settings, int version) throws IOException {
    return Write.run(settings, file, Filler.bytes(version(version)));
  }

  /** Returns the version that the file holds, whole. */
  private int read() throws IOException {
    byte[] content;
    try {
      content = Retry.whileStale(unsynced, file, () -> Files.readAllBytes(file));
    } catch (NoSuchFileException e) {
      throw notAtomic("a reader found the file missing while it was being replaced");
    }
    if (content.length == 0 || !Arrays.equals(content, version(content[0]))) {
      throw notAtomic("a reader found the file partial while it was being replaced");
    }
    return content[0];
  }

  private static byte[] version(int number) {
    byte[] content = new byte[SIZE];
    Arrays.fill(content, (byte) number);
    return content;
  }
}
