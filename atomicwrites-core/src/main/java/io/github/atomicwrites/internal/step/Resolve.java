package io.github.atomicwrites.internal.step;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.SymlinkPolicy;
import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OperatingSystem;
import io.github.atomicwrites.internal.support.IoSupplier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The first step: looks the path up, once, and opens the directory that it leads to. */
public final class Resolve {
  private static final int MOST_LINKS = 40;
  private static final int STICKY_AND_WORLD_WRITABLE = 01002;

  private Resolve() {}

  /** Resolves a target under the symlink policy. To create-only, a link is a file that exists. */
  public static Target target(Operation operation, Path given) throws IOException {
    Settings settings = operation.settings;
    Target target = targetItself(operation, given);
    if (settings.createOnly()) {
      boolean doubtful = target.found() != null && target.directory().mount().showsDeletedFiles();
      return doubtful ? Locking.lookAfresh(operation, target) : target;
    }
    return settings.symlinks == SymlinkPolicy.FOLLOW
        ? followLinks(operation, target, settings.createDirectories)
        : target;
  }

  /** Resolves a target that stands for itself even if it is a symbolic link. */
  public static Target targetItself(Operation operation, Path given) throws IOException {
    try {
      return at(operation, given, null, given, operation.settings.createDirectories);
    } catch (IOException e) {
      if (ErrorKind.of(e) == ErrorKind.NOT_FOUND) {
        Precondition.checkAbsent(operation.settings, given);
      }
      throw e;
    }
  }

  /** Resolves a name that stands for itself. Null if it has no directory. */
  public static @Nullable Target toRead(Operation operation, Path given) throws IOException {
    try {
      return at(operation, given, null, given, false);
    } catch (IOException e) {
      return switch (ErrorKind.of(e)) {
        case NOT_FOUND, NOT_A_DIRECTORY -> null;
        default -> throw e;
      };
    }
  }

  /** Resolves a name that stands for itself, and returns null if no file has it. */
  public static @Nullable Target existing(Operation operation, Path given) throws IOException {
    Target target = inExistingDirectory(operation, given);
    target = target == null ? null : target.confirmed();
    return target == null || target.found() == null ? null : target;
  }

  /** Resolves a name that stands for itself, and returns null if its directory does not exist. */
  public static @Nullable Target inExistingDirectory(Operation operation, Path given)
      throws IOException {
    return unlessMissing(() -> at(operation, given, null, given, false));
  }

  /** Returns what a reader of the target finds, through links too, or null if that is nothing. */
  public static @Nullable Target behindLinks(Operation operation, Target target)
      throws IOException {
    Target behind = unlessMissing(() -> followLinks(operation, target, false).confirmed());
    return behind == null || behind.found() == null ? null : behind;
  }

  /** Returns the user that new files belong to. The JDK does not tell, but a new file does. */
  static int ownUid(Operation operation, Directory writable) throws IOException {
    try (TempFile sample = TempFile.createToStayOpen(operation, writable, 0600, false)) {
      return sample.file().status().uid();
    }
  }

  static Problem notAFile(Path path, String what) {
    return new Problem(ErrorKind.IS_A_DIRECTORY, path + " is " + what, "Name a regular file.");
  }

  private static @Nullable Target unlessMissing(IoSupplier<Target> resolving) throws IOException {
    try {
      return resolving.get();
    } catch (IOException e) {
      if (ErrorKind.of(e) == ErrorKind.NOT_FOUND) {
        return null;
      }
      throw e;
    }
  }

  private static Target followLinks(Operation operation, Target first, boolean create)
      throws IOException {
    Target target = first;
    for (int links = 1; target.isSymlink(); links++) {
      if (links > MOST_LINKS) {
        throw ErrorKind.LINK_LOOP.exception(target.entry().path());
      }
      checkMayFollow(operation, target);
      Path text = target.directory().readSymbolicLink(target.entry().name());
      target = at(operation, target.given(), target.directory(), text, create);
    }
    return target;
  }

  private static Target at(
      Operation operation, Path given, @Nullable Directory base, Path path, boolean create)
      throws IOException {
    Path name = path.getFileName();
    if (name == null
        || name.toString().isEmpty()
        || name.toString().equals(".")
        || name.toString().equals("..")) {
      throw notAFile(absolute(base, path), "a directory");
    }
    OperatingSystem system = operation.settings.platform.systemOf(path);
    system.checkName(path);
    Path parent = Directories.parentOf(path);
    try {
      Directories directories = operation.directories;
      Directory directory =
          create
              ? directories.openOrMake(base, parent)
              : operation.settings.platform.pastCache(
                  base == null ? parent : absolute(base, parent),
                  () -> directories.open(base, parent));
      Entry entry =
          new Entry(directory, system.storedName(base == null ? path : absolute(base, path)));
      return new Target(given, entry, operation.look(entry, given), false);
    } catch (IOException e) {
      throw explain(operation.settings, "the directory ", absolute(base, parent), e);
    }
  }

  private static Path absolute(@Nullable Directory base, Path path) {
    return base == null ? path.toAbsolutePath() : base.path().resolve(path);
  }

  /** Names the directory at fault, which the path as it was given may not mention. */
  static IOException explain(Settings settings, String what, Path directory, IOException e) {
    ErrorKind kind = ErrorKind.of(e);
    for (Path above = directory; above != null; above = above.getParent()) {
      // Systems report a file in the way as a missing directory, or as a bad name.
      if ((kind == ErrorKind.NOT_FOUND
              || kind == ErrorKind.NOT_A_DIRECTORY
              || kind == ErrorKind.NAME_TOO_LONG)
          && Files.isRegularFile(above)) {
        return new Problem(
            ErrorKind.NOT_A_DIRECTORY, "Not a directory (at " + above + ")", Failures.remedy(kind));
      } else if (kind == ErrorKind.ACCESS_DENIED
          && Files.isDirectory(above)
          && !Files.isExecutable(above)) {
        return new Problem(
            e, "permission denied to search the directory " + above, "Grant search access to it.");
      }
    }
    return kind == ErrorKind.NOT_FOUND && !settings.createDirectories
        ? new Problem(
            e,
            what + directory + " does not exist",
            "Create it, or set createDirectories (create-directories).")
        : Stage.explain(settings, null, e);
  }

  /** Following a link by hand bypasses the kernel's own rules, so they are applied here. */
  private static void checkMayFollow(Operation operation, Target link) throws IOException {
    if (link.directory().path().startsWith("/proc")) {
      throw notAFile(link.entry().path(), "a link to an open descriptor");
    }
    FileStatus directory = link.directory().status();
    int owner = requireNonNull(link.found()).uid();
    if (directory.hasBits(STICKY_AND_WORLD_WRITABLE)
        && owner != directory.uid()
        && owner != ownUid(operation, link.directory())) {
      throw new Problem(
          ErrorKind.ACCESS_DENIED,
          link.entry().path()
              + " is another user's symbolic link in a sticky, world-writable directory",
          "Write to the file itself, or use a directory of your own.");
    }
  }
}
