package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The first step, resolve: the name that a rename will replace, and what is there now. */
final class Target {
  private static final int MAX_LINKS = 40;
  private static final int STICKY_AND_WORLD_WRITABLE = 01002;

  /** As the caller spelled it, for results and messages. */
  final Path given;

  /** Absolute, and never normalized: after a link, {@code ..} is the system's to interpret. */
  final Path path;

  final Host host;
  private final Settings settings;
  private @Nullable Stat found;
  private boolean readThroughLink;

  private Target(Settings settings, Path given, Path path) {
    this.settings = settings;
    this.given = given;
    this.path = path;
    this.host = Host.of(path, settings.nativeCalls);
  }

  /** Resolves a name that stands for itself even if it is a symbolic link. */
  static Target itself(Operation operation, Path given) throws IOException {
    return at(operation.settings, given, given.toAbsolutePath());
  }

  /** Resolves a name under the symlink policy. To create-only, a link is a file that exists. */
  static Target resolve(Operation operation, Path given) throws IOException {
    Settings settings = operation.settings;
    boolean follow = settings.symlinks == SymlinkPolicy.FOLLOW && !settings.createOnly();
    Target target = itself(operation, given);
    for (int links = 1; follow && target.found != null && target.found.isSymlink(); links++) {
      if (links > MAX_LINKS) {
        throw Errno.ELOOP.exception(target.path, null, Errno.ELOOP.text());
      }
      target.checkMayFollow(operation, target.found);
      target = at(settings, given, target.path.resolveSibling(Files.readSymbolicLink(target.path)));
    }
    return target;
  }

  private static Target at(Settings settings, Path given, Path path) throws IOException {
    Target target = new Target(settings, given, path);
    Path name = path.getFileName();
    if (name == null || name.toString().equals(".") || name.toString().equals("..")) {
      throw target.notAFile("a directory");
    }
    target.host.checkName(path);
    try {
      target.refresh();
    } catch (AccessDeniedException e) {
      throw target.blocked(e);
    }
    return target;
  }

  /** Names the directory at fault, which the path as it was given may not mention. */
  private IOException blocked(AccessDeniedException e) {
    for (Path above = path.getParent(); above != null; above = above.getParent()) {
      if (Files.isDirectory(above) && !Files.isExecutable(above)) {
        return Failures.of(
            e,
            given,
            "permission denied to search the directory " + above,
            given.isAbsolute()
                ? "Grant search access to it."
                : "Grant search access to it: even a relative path is followed from the root.");
      }
    }
    return e;
  }

  Path directory() {
    return requireNonNull(path.getParent());
  }

  /** Returns what had the name at the last look, if anything did. */
  @Nullable Stat found() {
    return found;
  }

  /** Returns {@link #found} if it is a regular file. */
  @Nullable Stat file() {
    return found != null && found.isFile() ? found : null;
  }

  /** Notes that the new content derives from what the name leads to, even through a link. */
  void readThroughLink() {
    readThroughLink = true;
  }

  /** Returns the name whose {@link #file}, if it has one, gives the new file its metadata. */
  Target model() throws IOException {
    try {
      return readThroughLink && found != null && found.isSymlink()
          ? at(settings, given, path.toRealPath())
          : this;
    } catch (NoSuchFileException dangling) {
      return this;
    }
  }

  /** Looks again. */
  void refresh() throws IOException {
    found = look(path);
  }

  /** Describes a name on the target's file system, or returns null if there is none. */
  @Nullable Stat look(Path name) throws IOException {
    return Retry.whileStale(settings, given, () -> Optional.ofNullable(host.stat(name)))
        .orElse(null);
  }

  /** Returns false if create-only calls for a skip, and throws if it calls for a failure. */
  boolean allowsWrite() throws IOException {
    if (found != null && settings.overwrite == OverwriteMode.FAIL) {
      throw Failures.exists(given);
    }
    return found == null || settings.overwrite != OverwriteMode.SKIP;
  }

  /** As {@link #allowsWrite}, and refuses what a regular file may not take the place of. */
  boolean allowsFile() throws IOException {
    if (settings.overwrite != OverwriteMode.FAIL) {
      refuseUnlessFileOrLink();
    }
    if (!allowsWrite()) {
      return false;
    } else if (found != null && found.isSymlink() && settings.symlinks == SymlinkPolicy.REJECT) {
      throw Failures.of(
          Errno.ELOOP,
          given,
          "it is a symbolic link, and symlinks is REJECT",
          "Write to the file itself, or set symlinks to FOLLOW or REPLACE.");
    }
    return true;
  }

  void refuseUnlessFileOrLink() throws IOException {
    if (found != null && !found.isFile() && !found.isSymlink()) {
      throw notAFile(found.isDirectory() ? "a directory" : "a FIFO, socket or device");
    }
  }

  private IOException notAFile(String what) {
    return Failures.of(Errno.EISDIR, given, path + " is " + what, "Name a regular file.");
  }

  /** Following a link by hand bypasses the kernel's own rules, so they are applied here. */
  private void checkMayFollow(Operation operation, Stat link) throws IOException {
    if (directory().toRealPath().startsWith("/proc")) {
      throw notAFile("a link to an open descriptor");
    }
    Stat directory = host.statFollowing(directory());
    if (directory.mode() != Stat.NO_MODE
        && (directory.mode() & STICKY_AND_WORLD_WRITABLE) == STICKY_AND_WORLD_WRITABLE
        && link.uid() != directory.uid()
        && link.uid() != ownUid(operation)) {
      throw Failures.of(
          Errno.EACCES,
          given,
          path + " is another user's symbolic link in a sticky, world-writable directory",
          "Write to the file itself, or use a directory of your own.");
    }
  }

  /** The JDK does not tell, but a new file does. */
  private int ownUid(Operation operation) throws IOException {
    try (StagedFile sample = StagedFile.sample(operation, this, directory())) {
      return host.statFollowing(sample.path()).uid();
    }
  }
}
