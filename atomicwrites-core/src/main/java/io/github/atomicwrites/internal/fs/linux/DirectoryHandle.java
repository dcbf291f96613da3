package io.github.atomicwrites.internal.fs.linux;

import io.github.atomicwrites.internal.fs.DirectoryId;
import io.github.atomicwrites.internal.fs.DirectoryMovedException;
import io.github.atomicwrites.internal.fs.PathBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A directory's descriptor, which is reopened for each call once it has been released. */
final class DirectoryHandle {
  /** The unique id of the last mount that was found to be local. Asking again is slow on XFS. */
  private static volatile long lastLocalMount;

  final DirectoryId id;

  /** The mount's id, or 0 if the kernel does not tell. */
  final long mount;

  /** Whether no other mount will ever have that id, as from Linux 6.8. */
  private final boolean mountIsUnique;

  private final LinuxSystem system;
  private volatile @Nullable Boolean local;
  private Path lastKnownPath;
  private @Nullable Descriptor held;

  /** The use of a descriptor for some calls. */
  record Use(Descriptor descriptor, boolean reopened) implements AutoCloseable {
    int number() {
      return descriptor.number();
    }

    @Override
    public void close() {
      if (reopened) {
        descriptor.close();
      }
    }
  }

  /** Opens the path from a directory. The spelled path is the same from the working directory. */
  DirectoryHandle(LinuxSystem system, Descriptor from, Path path, Path spelled, int flags)
      throws IOException {
    byte[] name = PathBytes.of(path);
    long opened = from.open(name, Abi.O_RDONLY | Abi.O_DIRECTORY | flags, 0);
    if (opened == -Abi.EACCES) {
      // One that may not be read serves every call but a sync.
      opened = from.open(name, Abi.O_PATH | Abi.O_DIRECTORY | flags, 0);
    }
    if (opened < 0) {
      throw Descriptor.failure(opened, spelled.toAbsolutePath(), null);
    }
    Descriptor descriptor = new Descriptor((int) opened);
    try {
      ByteBuffer statx = Abi.struct(Abi.SIZEOF_STATX);
      long result =
          system.hasStatx
              ? descriptor.statx(Descriptor.ITSELF, Descriptor.ALL_BUT_TIMES, statx, 0)
              : 0;
      if (result < 0) {
        throw Descriptor.failure(result, spelled.toAbsolutePath(), null);
      }
      this.id =
          DirectoryId.of(
              spelled, system.hasStatx ? Descriptor.parse(statx) : descriptor.statusByJdk());
      int given = statx.getInt(Abi.STX_MASK);
      this.mountIsUnique = (given & Descriptor.STATX_MNT_ID_UNIQUE) != 0;
      this.mount =
          mountIsUnique || (given & Abi.STATX_MNT_ID) != 0 ? statx.getLong(Abi.STX_MNT_ID) : 0;
    } catch (Throwable e) {
      descriptor.close();
      throw e;
    }
    this.system = system;
    this.lastKnownPath = spelled;
    this.held = descriptor;
  }

  /** Returns the path by which it was opened, or that it had when it was released. */
  Path lastKnownPath() {
    return lastKnownPath;
  }

  /** Returns its real path now, or the spelled one where only that can be followed. */
  Path path() {
    try {
      Path real = held == null ? lastKnownPath : Files.readSymbolicLink(held.procPath());
      return lastKnownPath.isAbsolute() || Files.isDirectory(real) ? real : lastKnownPath;
    } catch (IOException tooLong) {
      return lastKnownPath;
    }
  }

  /** Returns whether its file system is of a kind that is known to be local. */
  boolean isLocal() {
    Boolean known = local;
    if (known == null) {
      try {
        known = (mountIsUnique && mount == lastLocalMount) || askWhetherLocal();
      } catch (IOException gone) {
        return false;
      }
      local = known;
    }
    return known;
  }

  private boolean askWhetherLocal() throws IOException {
    try (Use at = use()) {
      boolean answer = at.descriptor().isOnLocalFileSystem();
      if (answer && mountIsUnique) {
        lastLocalMount = mount;
      }
      return answer;
    }
  }

  Use use() throws IOException {
    if (held != null) {
      return new Use(held, false);
    }
    Descriptor reopened = reopen(lastKnownPath);
    if (reopened == null) {
      Optional<Path> renamed = id.findBeside(lastKnownPath);
      reopened = renamed.isPresent() ? reopen(renamed.get()) : null;
    }
    if (reopened == null) {
      throw new DirectoryMovedException(lastKnownPath);
    }
    return new Use(reopened, true);
  }

  /** Throws unless {@link #path} leads here, as that of an open descriptor always does. */
  void checkPath() throws IOException {
    if (held == null) {
      try (Descriptor reopened = reopen(lastKnownPath)) {
        if (reopened == null) {
          throw new DirectoryMovedException(lastKnownPath);
        }
      }
    }
  }

  private @Nullable Descriptor reopen(Path path) throws IOException {
    try {
      DirectoryHandle found =
          new DirectoryHandle(system, Descriptor.WORKING_DIRECTORY, path, path, 0);
      if (!found.id.equals(id)) {
        found.close();
      }
      return found.held;
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  void release() {
    lastKnownPath = path();
    close();
  }

  void close() {
    Descriptor closing = held;
    held = null; // Its number may be another file's by the time of a second call.
    if (closing != null) {
      closing.close();
    }
  }
}
