package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The second step, stage: an empty temp file from which one rename can reach the target. */
final class Staging {
  /** How the content will get into the file. */
  enum Access {
    /** Through a descriptor that may stay open until the file is published. */
    STREAM,
    /** Through a descriptor, but the file must wait for its rename without one. */
    BATCH,
    /** Through its name, by the caller's code. */
    PATH
  }

  private Staging() {}

  static StagedFile stage(Operation operation, Target target, Access access) throws IOException {
    Settings settings = operation.settings;
    boolean inPlace = InPlace.isForeseen(settings, target);
    try {
      Target model = target.model();
      int mode = finalMode(settings, model);
      Path directory = inPlace ? scratchDirectory(operation, target) : place(operation, target);
      // A callback may put a file of any mode in the temp file's place.
      boolean looseMode = access == Access.PATH && (mode & 044) != 044;
      if (access == Access.PATH || (!inPlace && settings.tempDir != null)) {
        directory = sheltered(operation, directory, target, looseMode);
      }
      StagedFile file = operation.hold(new StagedFile(target, directory));
      file.inPlace = inPlace;
      file.bornInPlace = !inPlace && access != Access.PATH && settings.tempDir == null;
      // Anything else starts private, and gets its real mode when it is sealed.
      file.bornPlain = file.bornInPlace && target.found() == null && !settings.hasPermissions();
      file.create(operation, access == Access.STREAM && mayStayOpen(settings, mode));
      if (model.file() != null) {
        target.host.protect(model.path, file.path());
      }
      return file;
    } catch (IOException e) {
      throw explain(settings, target, e);
    }
  }

  /** Makes the target's directory, if the settings say so. */
  static void makeParents(Operation operation, Target target) throws IOException {
    if (operation.settings.createDirectories && target.found() == null) {
      operation.directories.make(target.directory());
    }
  }

  /** Returns the directory to stage in, having made what the settings allow. */
  static Path directory(Operation operation, Target target) throws IOException {
    return sheltered(operation, place(operation, target), target, false);
  }

  private static Path sheltered(Operation operation, Path place, Target target, boolean looseMode)
      throws IOException {
    return Shelters.areNeeded(place, target, looseMode) ? operation.shelterIn(place) : place;
  }

  private static Path place(Operation operation, Target target) throws IOException {
    makeParents(operation, target);
    Path tempDir = operation.settings.tempDir;
    if (tempDir == null) {
      return target.directory();
    }
    Path directory = makeTempDir(operation, tempDir, target);
    if (!directory.getFileSystem().equals(target.path.getFileSystem())
        || !target.host.sameMount(directory, target.directory())) {
      throw Failures.of(
          Errno.EXDEV,
          target.given,
          "the temp directory " + directory + " is not on the same mount as " + target.directory(),
          "Set tempDir (temp-dir) to a directory on the target's mount, or to a relative path.");
    }
    return directory;
  }

  /** Restates a failure to create something for the target, with the directory at fault. */
  static IOException explain(Settings settings, Target target, IOException e) {
    Errno errno = Errno.of(e);
    if (errno == Errno.ENOENT) {
      boolean parent = settings.tempDir == null || !Files.isDirectory(target.directory());
      Path missing = parent ? target.directory() : settings.tempDir;
      // Newer JDKs report a file in a directory's place as a missing one.
      for (Path part = missing; part != null; part = part.getParent()) {
        if (part.isAbsolute() && Files.isRegularFile(part)) {
          return Errno.ENOTDIR.exception(part, null, Errno.ENOTDIR.text());
        }
      }
      return Files.isDirectory(requireNonNull(missing))
          ? e
          : Failures.of(
              e,
              target.given,
              (parent ? "the directory " : "the temp directory ") + missing + " does not exist",
              "Create it, or set createDirectories (create-directories).");
    } else if (e instanceof AccessDeniedException denied && denied.getFile() != null) {
      return Failures.of(
          e,
          target.given,
          "permission denied to create a file in the directory "
              + target.path.getFileSystem().getPath(denied.getFile()).getParent(),
          target.file() == null || settings.inPlaceFallback
              ? "Grant write access to it."
              : "An atomic write needs write access to it, not only to the file. Grant that, or "
                  + Failures.ACCEPT_IN_PLACE);
    }
    return e;
  }

  private static Path makeTempDir(Operation operation, Path tempDir, Target target)
      throws IOException {
    if (tempDir.isAbsolute()) {
      if (operation.settings.createDirectories) {
        operation.directories.make(tempDir);
      }
      return tempDir;
    }
    Path directory =
        tempDir.getFileSystem().equals(target.path.getFileSystem())
            ? target.directory().resolve(tempDir)
            : target.directory().resolve(tempDir.toString());
    // A relative temp directory must not bring a missing parent into being.
    if (Files.isDirectory(target.directory())) {
      RelativeTempDir.make(operation, target, directory);
    }
    return directory;
  }

  /** Content that will be copied in place need not be on the target's mount. */
  private static Path scratchDirectory(Operation operation, Target target) throws IOException {
    Path tempDir = operation.settings.tempDir;
    if ((tempDir == null || !tempDir.isAbsolute()) && !Files.isWritable(target.directory())) {
      return Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    }
    return tempDir == null ? target.directory() : makeTempDir(operation, tempDir, target);
  }

  /** Returns the finished file's mode, or a usual one if that is not known yet. */
  private static int finalMode(Settings settings, Target model) {
    Stat old = model.file();
    return settings.hasPermissions() ? settings.mode : old == null ? 0644 : old.mode();
  }

  /** A file that is open for writing cannot be run, by a validator or just after its rename. */
  private static boolean mayStayOpen(Settings settings, int mode) {
    return settings.validator == null && (mode & 0111) == 0;
  }
}
