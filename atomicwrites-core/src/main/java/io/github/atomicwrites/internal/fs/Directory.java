package io.github.atomicwrites.internal.fs;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.IoFunction;
import io.github.atomicwrites.platform.Committer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A directory that was looked up once. Its calls take plain names and follow no symbolic link, so
 * they all concern this directory, whatever happens to its path. Several threads may call it at
 * once, but not while it is released or closed. docs/architecture.md lists what each system can
 * promise.
 */
public abstract class Directory implements Closeable {
  /** What a publishing rename does about the name that it is to take. */
  public enum RenameMode {
    REPLACE,
    CREATE,
    EXCHANGE
  }

  private volatile @Nullable Mount mount;

  // What it is.

  /** Returns its real path, for callbacks, committers and messages. */
  public abstract Path path();

  public abstract DirectoryId id();

  public final Entry entry(String name) {
    return new Entry(this, id().files().getPath(name));
  }

  /** Opens the directory itself, for its metadata. */
  public final OpenFile openSelf() throws IOException {
    return entry(".").open(OpenFile.Access.METADATA);
  }

  public final FileStatus status() throws IOException {
    try (OpenFile self = openSelf()) {
      return self.status();
    }
  }

  /** Returns whether it exists and this process may make and remove names in it. */
  public abstract boolean isWritable();

  /** Returns whether its file system is known to be local, with no cache that others outdate. */
  public abstract boolean isLocal();

  /** Returns its mount, as far as one that is not local needs care. */
  public final Mount mount() throws IOException {
    Mount known = mount;
    if (known == null) {
      known = !MountTable.EXISTS || isLocal() ? Mount.LOCAL : MountTable.recentMountOf(this);
      mount = known;
    }
    return known;
  }

  /** Returns whether a call may take effect, be sent again, and then fail. */
  public final boolean mayLoseReplies() throws IOException {
    return !Platform.isSystemPath(path()) || MountTable.mountOf(path()).isRemote();
  }

  /** Returns false if a rename between the two is known to be impossible. */
  public abstract boolean isOnSameMount(Directory other) throws IOException;

  /**
   * Returns whether a lock lasts until its own descriptor is closed. If not, closing any descriptor
   * of a file drops all of the process's locks on it.
   */
  public abstract boolean hasDescriptorLocks();

  /** Returns whether a temp file may stay open and locked until it has been renamed. */
  public boolean allowsSelfLockedFiles() {
    return false;
  }

  // Looking.

  /** Describes a name, or returns null if no file has it. */
  public abstract @Nullable FileStatus status(Path name) throws IOException;

  /** Returns whether a file has the name, which can be cheaper than to describe it. */
  public boolean has(Path name) throws IOException {
    return status(name) != null;
  }

  /** Looks a little longer for a name that seemed free, if a replacement can hide it here. */
  public @Nullable FileStatus statusOfMissed(Path name) throws IOException {
    return null;
  }

  /** Returns whether {@link #status(Path)} passes by an SMB client's cache of a file. */
  protected boolean statusAsksSmbServer() {
    return false;
  }

  public final ClientCache cache() throws IOException {
    return new ClientCache(this, mount());
  }

  /** See {@link ClientCache#forget}. */
  public final void forgetCached(Path name) throws IOException {
    cache().forget(name);
  }

  public final Path readSymbolicLink(Path name) throws IOException {
    return byPath(here -> Files.readSymbolicLink(here.resolve(name)));
  }

  /** Returns whether two names lead to one file, through links too. */
  public final boolean leadsToSameFile(Path name, Entry other) throws IOException {
    return withBoth(name, other, Files::isSameFile);
  }

  /** Acts on each entry, in constant memory. */
  public final void forEachEntry(IoConsumer<Entry> action) throws IOException {
    try (DirectoryStream<Path> entries = byPath(Files::newDirectoryStream)) {
      for (Path entry : entries) {
        action.accept(new Entry(this, requireNonNull(entry.getFileName())));
      }
    } catch (DirectoryIteratorException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /** Returns the names that start with the prefix, and those of all that may be symbolic links. */
  public List<Path> listLinksAnd(String prefix) throws IOException {
    List<Path> names = new ArrayList<>();
    forEachEntry(
        entry -> {
          FileStatus status = entry.status();
          if (status != null
              && (status.isSymlink() || entry.name().toString().startsWith(prefix))) {
            names.add(entry.name());
          }
        });
    return names;
  }

  // Opening.

  /** Opens the directory that a path leads to from here, through links too. */
  public abstract Directory open(Path path) throws IOException;

  /** Opens a directory in this one. */
  public abstract Directory openChild(Path name) throws IOException;

  public abstract OpenFile openFile(Path name, OpenFile.Access access) throws IOException;

  /** Creates a file that must be new, with that mode less the umask, to read and write. */
  public abstract OpenFile createFile(Path name, int mode) throws IOException;

  /**
   * Creates a file that has no name yet, and so vanishes with its process, or returns null if that
   * cannot be done here.
   */
  public @Nullable OpenFile createUnnamed(int mode) throws IOException {
    return null;
  }

  /**
   * Holds on to a file that is about to be replaced, so that closing the result frees its blocks,
   * and not the rename while it has the directory locked. Null where that is unsafe or does not
   * pay.
   */
  public @Nullable Closeable retain(Path name) {
    return null;
  }

  // Changing names that no reader depends on.

  /** Creates a directory with that mode less the umask, which its owner can use in any case. */
  public final void createDirectory(Path name, int mode) throws IOException {
    makeDirectory(name, mode);
    grantOwner(name, 0700);
  }

  protected abstract void makeDirectory(Path name, int mode) throws IOException;

  /**
   * Adds what the owner lacks of these rights. A needless change could clear a set-group-id bit.
   */
  public final void grantOwner(Path name, int rights) throws IOException {
    try (OpenFile file = openFile(name, OpenFile.Access.METADATA)) {
      FileStatus status = file.status();
      if (status.hasMode() && !status.hasBits(rights)) {
        file.setMode(status.mode() | rights);
      }
    } catch (IOException e) {
      Refusals.ignore(e); // If it matters, the next call says so.
    }
  }

  /** Sets a file's mode, and never that of a link's destination. It may open the file to do so. */
  public abstract void setMode(Path name, int mode) throws IOException;

  public abstract void createSymbolicLink(Path name, Path text) throws IOException;

  /** Gives a file a second name, which must be free. */
  public abstract void link(Path name, Entry second) throws IOException;

  /** Renames in one step. */
  public abstract void rename(Path name, Entry to) throws IOException;

  /** Copies a file with its metadata, to a name that must be free. */
  public final void copy(Path name, Entry to) throws IOException {
    withBoth(name, to, (from, copy) -> Files.copy(from, copy, COPY_ATTRIBUTES));
  }

  /** Removes a file or an empty directory, read-only or not, and returns whether there was one. */
  public abstract boolean delete(Path name) throws IOException;

  // Committing. Here these three are the adapter to a path-based committer.

  /** Throws if a change by name could now reach another directory than the one that was opened. */
  public void checkNotMoved() throws IOException {}

  /** Syncs a file, through the descriptor that wrote it if there is one and that is possible. */
  public void syncFile(Path name, @Nullable OpenFile writer) throws IOException {
    committer().syncFile(path().resolve(name));
  }

  /** Renames in one step, with the guarantees and the exceptions of a {@link Committer}. */
  public void publish(Path name, Entry to, RenameMode mode) throws IOException {
    to.directory().checkNotMoved();
    if (to.directory() != this) {
      checkNotMoved();
    }
    Path source = path().resolve(name);
    switch (mode) {
      case REPLACE -> committer().replace(source, to.path());
      case CREATE -> committer().create(source, to.path());
      case EXCHANGE -> committer().exchange(source, to.path());
    }
  }

  /** Syncs its entries, or returns false if this directory cannot be synced at all. */
  public boolean sync() throws IOException {
    return committer().syncDirectory(path());
  }

  protected abstract Committer committer();

  // Its descriptor.

  /** Gives up its descriptor. From now on each call reopens it and checks its identity. */
  public void release() {}

  @Override
  public void close() {}

  /** Makes a call of the JDK's, with a path that leads to this directory for that long. */
  protected abstract <T> T byPath(IoFunction<Path, T> call) throws IOException;

  private interface PairCall<T> {
    T apply(Path first, Path second) throws IOException;
  }

  private <T> T withBoth(Path name, Entry other, PairCall<T> call) throws IOException {
    return byPath(
        here ->
            other
                .directory()
                .byPath(there -> call.apply(here.resolve(name), there.resolve(other.name()))));
  }
}
