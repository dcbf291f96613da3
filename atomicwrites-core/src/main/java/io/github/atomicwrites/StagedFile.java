package io.github.atomicwrites;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.host.UnnamedFile;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Log;
import io.github.atomicwrites.internal.io.Names;
import io.github.atomicwrites.internal.io.OpenFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Content on its way to a target. Closing it removes whatever was not published or kept. */
final class StagedFile implements Closeable {
  private static final int PLAIN_MODE = 0666;
  private static final int PRIVATE_MODE = 0600;
  private static final Set<OpenOption> NEW = Set.of(CREATE_NEW, READ, WRITE);
  private static final Set<OpenOption> EXISTING = Set.of(READ, WRITE);

  final Target target;

  /** Where it is, which changes only when it is kept. */
  Path directory;

  /** Whether it inherited its group, ACL and label from the target's own directory. */
  boolean bornInPlace;

  /** Whether it also has the mode that a plain create gives. */
  boolean bornPlain;

  /** Whether it is to be copied over the target instead of renamed. */
  boolean inPlace;

  /** The file whose metadata it was given, as it was then. */
  @Nullable Stat model;

  /** Whole if it was linked; else apart from its directory, so that a batch holds no long paths. */
  private @Nullable Path name;

  private @Nullable UnnamedFile unnamed;
  private @Nullable OpenFile open;
  private @Nullable Stat filled;
  private Origin origin = Origin.CREATED;
  private boolean disposable = true;
  private boolean kept;
  private boolean renamed;

  private enum Origin {
    CREATED,
    LINKED,
    CALLER
  }

  StagedFile(Target target, Path directory) {
    this.target = target;
    this.directory = directory;
  }

  /** Wraps a file of the caller's, which is never removed here. */
  static StagedFile existing(Target source, Target target) {
    StagedFile file = new StagedFile(target, source.directory());
    file.name = source.path.getFileName();
    file.filled = source.found();
    file.origin = Origin.CALLER;
    file.disposable = false;
    return file;
  }

  /** Creates an empty file that shows what a plain create in the directory gives. */
  static StagedFile sample(Operation operation, Target target, Path directory) throws IOException {
    StagedFile file = operation.hold(new StagedFile(target, directory));
    file.bornPlain = true;
    file.create(operation, true);
    file.closeContent();
    return file;
  }

  void create(Operation operation, boolean preferUnnamed) throws IOException {
    int mode = bornPlain ? PLAIN_MODE : PRIVATE_MODE;
    Host host = Host.of(directory, operation.settings.nativeCalls);
    unnamed =
        preferUnnamed
            ? host.createUnnamed(directory, bornPlain ? mode : likelyMode(operation.settings))
            : null;
    if (unnamed != null) {
      return;
    }
    Path temp = operation.newTemp(directory);
    name = temp.getFileName();
    open =
        !bornPlain && temp.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? OpenFile.open(
                temp, NEW, PosixFilePermissions.asFileAttribute(Stat.permissionsOf(mode)))
            : OpenFile.open(temp, NEW);
  }

  /**
   * No one else can open a file without a name, so it may start with the mode that it will need,
   * unless that treats the group apart: its group may be the wrong one, and stay so.
   */
  private int likelyMode(Settings settings) {
    Stat old = target.file();
    int mode = old == null || inPlace || settings.hasPermissions() ? 0 : old.mode() & PLAIN_MODE;
    return (mode >> 3 & 07) == (mode & 07) ? PRIVATE_MODE | mode : PRIVATE_MODE;
  }

  /** Returns whether it already has all the metadata of the file that it replaces. */
  boolean matchesTarget() {
    Stat old = target.file();
    return old != null
        && unnamed != null
        && old.mode() == stat().mode()
        && old.uid() == stat().uid()
        && old.gid() == stat().gid()
        && unnamed.isAsBareAs(target.path);
  }

  /** Makes this a hard link to the original, or returns false if there can be none. */
  boolean tryLinkTo(Operation operation, Path original) throws IOException {
    Path temp = operation.newTemp(directory);
    name = temp.getFileName();
    origin = Origin.LINKED;
    try {
      Files.createLink(temp, original);
      return true;
    } catch (FileSystemException | UnsupportedOperationException e) {
      Files.deleteIfExists(temp);
      origin = Origin.CREATED;
      return false;
    }
  }

  /** Writes some bytes. An unnamed file takes them without the cost of a second open. */
  int write(ByteBuffer bytes, long position) throws IOException {
    return unnamed != null && open == null && bytes.hasArray()
        ? unnamed.write(bytes, position)
        : content().write(bytes, position);
  }

  /** Starts writing what is there so far to storage, where that is cheap to ask for. */
  void startWriteBack() {
    if (unnamed != null) {
      unnamed.startWriteBack();
    }
  }

  /** Returns the file, open for filling. */
  OpenFile content() throws IOException {
    if (open == null) {
      open = OpenFile.open(path(), EXISTING);
    }
    return open;
  }

  /** Ends the filling. Some file systems report a failed write only now. */
  void closeContent() throws IOException {
    OpenFile closing = open;
    open = null;
    if (closing != null) {
      closing.close();
    } else if (unnamed != null) {
      unnamed.flush();
    }
  }

  /** Returns a path to the content, which only this process can use until it is {@link #named}. */
  Path path() {
    return name == null ? requireNonNull(unnamed).path() : directory.resolve(name);
  }

  /** Returns the file's temp name, and links it there if it has none yet. */
  Path named(Settings settings) throws IOException {
    if (name == null) {
      Path temp = directory.resolve(Names.temp(Names.randomId(), settings.tempSuffix));
      requireNonNull(unnamed).link(temp);
      name = temp;
    }
    return path();
  }

  /** Notes the size and identity of the finished content. */
  void inspect() throws IOException {
    filled = unnamed != null ? unnamed.stat() : target.host.stat(path());
    if (filled == null || !filled.isFile()) {
      throw Failures.of(
          filled == null ? Errno.ENOENT : Errno.OTHER,
          target.given,
          "the temp file " + path() + " is gone or is not a regular file",
          "A callback must leave a regular file under the name that it was given.");
    }
  }

  /** Returns the file's state when it was last inspected. */
  Stat stat() {
    return requireNonNull(filled);
  }

  long size() {
    return stat().size();
  }

  /** Notes that a rename has taken the temp name away. */
  void renamed() {
    renamed = true;
    disposable = false;
  }

  boolean isRenamed() {
    return renamed;
  }

  /** Puts the content under a name that sweeps and closing leave alone, and returns that. */
  Path keep(Operation operation) throws IOException {
    if (origin != Origin.CALLER && !kept) {
      Path temp = named(operation.settings);
      Path home = operation.isShelter(directory) ? wayOut(operation.settings) : directory;
      name = Keep.rename(operation, temp, home, target).getFileName();
      operation.directories.changed(directory);
      directory = home;
      kept = true;
      operation.directories.changed(directory);
    }
    disposable = false;
    return path();
  }

  /** A sweep removes a shelter whole, so kept content needs a place that is as safe. */
  private Path wayOut(Settings settings) throws IOException {
    // A link shares its mode with the original, so it cannot be made private.
    if (origin == Origin.LINKED || (!inPlace && Files.isWritable(target.directory()))) {
      return target.directory();
    }
    new Metadata(settings, target, path()).setMode(PRIVATE_MODE, false);
    return requireNonNull(directory.getParent());
  }

  /** Lets closing remove kept content after all, unless it is kept once more. */
  void release() {
    disposable = origin != Origin.CALLER;
  }

  /** Keeps the content after a failure, under its temp name if no better one can be had. */
  Optional<Path> rescue(Operation operation, Throwable failure) {
    try {
      keep(operation);
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
      disposable = false;
    }
    if (name == null || Files.notExists(path(), NOFOLLOW_LINKS)) {
      return Optional.empty();
    } else if (origin != Origin.CALLER && !kept) {
      Log.warn("Move " + path() + " before a sweep removes it: it is for " + target.given, failure);
    }
    return Optional.of(path());
  }

  @Override
  public void close() throws IOException {
    boolean remove = disposable && name != null;
    disposable = false;
    // The unnamed file's lock goes last: it is what keeps sweeps away.
    try (UnnamedFile lock = unnamed;
        Closeable removal = remove ? this::remove : null) {
      closeContent();
    }
  }

  /** The ACL that it got from the target may forbid that. A link's ACL is the original's too. */
  private void remove() throws IOException {
    try {
      Trees.delete(path());
    } catch (FileSystemException e) {
      // macOS answers EPERM, which the JDK does not turn into an AccessDeniedException.
      boolean denied = Errno.of(e) == Errno.EACCES || Errno.of(e) == Errno.EPERM;
      if (!denied || origin != Origin.CREATED) {
        throw e;
      }
      target.host.unprotect(path());
      Trees.delete(path());
    }
  }
}
