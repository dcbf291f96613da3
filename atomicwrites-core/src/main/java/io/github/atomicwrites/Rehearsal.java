package io.github.atomicwrites;

import static java.nio.file.StandardOpenOption.WRITE;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.OpenFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The real writes of a probe, in a directory of their own. */
final class Rehearsal {
  private static final int REPLACEMENTS = 32;
  private static final int SIZE = 4096;
  private static final Instant LONG_AGO = Instant.parse("2001-01-01T00:00:00Z");

  private final Settings synced;
  private final Settings unsynced;
  private final Path file;
  private final Consumer<String> limitation;

  Rehearsal(Settings configured, Path workplace, Consumer<String> limitation) {
    this.limitation = limitation;
    file = workplace.resolve("probe");
    synced = configured.copy();
    synced.tempDir = null;
    synced.mode = Stat.NO_MODE;
    // The directory whose sync matters is the probed one, not this.
    synced.fsync = configured.fsync == FsyncPolicy.NONE ? FsyncPolicy.NONE : FsyncPolicy.FILE;
    unsynced = synced.copy();
    unsynced.fsync = FsyncPolicy.NONE;
  }

  /** The exception that makes the verdict NOT_ATOMIC rather than FAILED. */
  static AtomicMoveNotSupportedException notAtomic(String finding) {
    return new AtomicMoveNotSupportedException(null, null, finding);
  }

  /** Replaces the file again and again, while another thread reads it. */
  String replace() throws IOException {
    write(unsynced, 0);
    boolean raced = replaceWhileReading();
    if (!raced) {
      write(unsynced, REPLACEMENTS);
      limitation.accept("a file cannot be replaced while a reader has it open");
    }
    if (read(file) != REPLACEMENTS) {
      throw notAtomic("a replaced file still had its old content");
    } else if (renameLosesTheTime() || renameLosesAnOpenFile()) {
      throw notAtomic("a rename there is a copy and a delete");
    }
    return raced
        ? REPLACEMENTS + " replacements, and a reader never found the file missing or partial"
        : "the file was replaced once its reader had closed it";
  }

  /** Returns false if a replacement was refused, as some systems do for an open file. */
  private boolean replaceWhileReading() throws IOException {
    Reader reader = new Reader();
    Thread thread = new Thread(reader, "atomicwrites-probe-reader");
    thread.setDaemon(true);
    thread.start();
    boolean refused = false;
    try {
      for (int version = 1; version <= REPLACEMENTS && reader.finding == null; version++) {
        reader.reads.acquireUninterruptibly();
        write(unsynced, version);
      }
    } catch (IOException e) {
      refused = isRefusal(e);
      if (!refused) {
        throw e;
      }
    } finally {
      reader.done = true;
      awaitEnd(thread);
    }
    IOException finding = reader.finding;
    if (finding != null) {
      throw finding;
    }
    return !refused;
  }

  /**
   * The kernel holds this machine's readers back during a rename, however the file system goes
   * about it. So this check and the next look for signs that the renamed file is a copy.
   */
  private boolean renameLosesTheTime() throws IOException {
    Path source = Files.write(file.resolveSibling("dated"), version(1));
    try {
      Files.setLastModifiedTime(source, FileTime.from(LONG_AGO));
    } catch (IOException | UnsupportedOperationException noEvidence) {
      return false;
    }
    boolean dated = isOld(source);
    rename(synced.committer()::replace, source, file);
    return read(file) != 1 || (dated && !isOld(file));
  }

  private boolean renameLosesAnOpenFile() throws IOException {
    Path source = Files.write(file.resolveSibling("open"), version(1));
    Path target = file.resolveSibling("renamed");
    try (OpenFile open = OpenFile.open(source, Set.of(WRITE))) {
      synced.committer().replace(source, target);
      for (ByteBuffer bytes = ByteBuffer.wrap(version(2)); bytes.hasRemaining(); ) {
        open.write(bytes, bytes.position());
      }
    } catch (IOException noEvidence) {
      return false; // Real writes never rename a file that they are still filling.
    }
    return read(target) != 2;
  }

  /** Calls the committer directly, since a write would see the file and never try the rename. */
  String createOnly(boolean needed) throws IOException {
    int before = read(file);
    Path rival = Files.write(file.resolveSibling("rival"), version(0));
    String detail = "an existing file was left alone, and a new one was created";
    try {
      try {
        rename(synced.committer()::create, rival, file);
      } catch (FileAlreadyExistsException expected) {
        rename(synced.committer()::create, rival, file.resolveSibling("created"));
      }
    } catch (AtomicMoveNotSupportedException e) {
      if (needed) {
        throw e;
      }
      limitation.accept("the overwrite modes FAIL and SKIP are refused: " + Errno.reason(e));
      detail = "refused, and not needed by this overwrite mode";
    }
    if (read(file) != before) {
      throw notAtomic("create-only replaced an existing file");
    }
    return detail;
  }

  void syncFile() throws IOException {
    write(synced, 0);
  }

  private void write(Settings settings, int version) throws IOException {
    Write.run(settings, file, Filler.bytes(version(version)));
  }

  private void rename(Rename.Call call, Path source, Path target) throws IOException {
    Rename.retrying(synced, target, call, source, target);
  }

  /** Returns the version that a file holds, whole. */
  private int read(Path path) throws IOException {
    Host host = Host.of(path, false);
    Predicate<IOException> passing = e -> Errno.of(e) == Errno.ESTALE || host.mayBeInUse(e);
    byte[] content;
    try {
      content = Retry.when(passing, unsynced, path, () -> Files.readAllBytes(path));
    } catch (NoSuchFileException e) {
      throw notAtomic("a reader found the file missing while it was being replaced");
    }
    if (content.length == 0 || !Arrays.equals(content, version(content[0]))) {
      throw notAtomic("a reader found the file partial while it was being replaced");
    }
    return content[0];
  }

  private static void awaitEnd(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isRefusal(IOException e) {
    Throwable original = e.getCause() == null ? e : e.getCause();
    Errno errno = Errno.of(original instanceof IOException io ? io : e);
    return errno == Errno.EACCES || errno == Errno.EPERM || errno == Errno.EBUSY;
  }

  /** Allows for a file system that rounds times, or shifts them by a time zone. */
  private static boolean isOld(Path path) throws IOException {
    return Files.getLastModifiedTime(path).toInstant().isBefore(LONG_AGO.plus(2, ChronoUnit.DAYS));
  }

  private static byte[] version(int number) {
    byte[] content = new byte[SIZE];
    Arrays.fill(content, (byte) number);
    return content;
  }

  private final class Reader implements Runnable {
    final Semaphore reads = new Semaphore(0);
    volatile boolean done;
    volatile @Nullable IOException finding;

    @Override
    public void run() {
      try {
        while (!done) {
          read(file);
          reads.release();
        }
      } catch (IOException | RuntimeException e) {
        finding = e instanceof IOException io ? io : new IOException(e);
      } finally {
        reads.release(REPLACEMENTS);
      }
    }
  }
}
