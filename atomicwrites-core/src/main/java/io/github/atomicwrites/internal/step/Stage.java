package io.github.atomicwrites.internal.step;

import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.Exposure;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.Names;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The second step: an empty temp file from which one rename can reach the target. */
public final class Stage {
  private static final int PLAIN_MODE = 0666;
  private static final int PRIVATE_MODE = 0600;

  /** How the content will get into the file. */
  public enum Use {
    /** Through a descriptor that may stay open until the file is published. */
    STREAM,
    /** The same, but in a moment, so that going without a name until then would gain nothing. */
    BRIEF,
    /** Through a descriptor, but the file must wait for its rename without one. */
    BATCH,
    /** Through its name, by the caller's code. */
    PATH
  }

  private Stage() {}

  public static StagedFile run(Operation operation, Target target, Use use) throws IOException {
    Settings settings = operation.settings;
    boolean inPlace = InPlace.isKnownToBeNeeded(settings, target);
    try {
      Directory place =
          inPlace ? scratchDirectory(operation, target) : tempDirectory(operation, target);
      StagedFile.Start start =
          inPlace ? StagedFile.Start.FOR_COPY_IN_PLACE : start(settings, target, use);
      Target model = Inheritance.modelFor(operation, target);
      TempFile temp =
          use == Use.PATH
              ? createToLend(operation, target, place)
              : create(
                  operation,
                  model,
                  inPlace ? place : privateIfExposed(operation, place, target),
                  start,
                  use);
      copyAccessList(operation, temp, model);
      return new StagedFile(target, temp, start);
    } catch (IOException e) {
      throw explain(settings, target, e);
    }
  }

  /** Returns the directory to stage in, where no one can look who could not see the target. */
  public static Directory directory(Operation operation, Target target) throws IOException {
    return privateIfExposed(operation, tempDirectory(operation, target), target);
  }

  /** Restates a refusal to create something, with the directory at fault. */
  public static IOException explain(Settings settings, @Nullable Target target, IOException e) {
    if (!(e instanceof AccessDeniedException denied) || denied.getFile() == null) {
      return e;
    }
    String file = denied.getFile();
    return new Problem(
        e,
        "permission denied to create a file in the directory "
            + Failures.directoryOf(file, target == null ? Path.of("") : target.given()),
        target == null || target.file() == null || settings.inPlaceFallback
            ? "Grant write access to it."
            : "An atomic write needs write access to it, not only to the file. Grant that, or "
                + Failures.ACCEPT_IN_PLACE);
  }

  /** Makes the empty file as private as the model, which may be replaced or deleted meanwhile. */
  private static void copyAccessList(Operation operation, TempFile temp, Target seen)
      throws IOException {
    Target model = seen;
    for (int attempt = 1; model.file() != null; attempt++) {
      try {
        temp.file().copyAccessList(model.entry());
        return;
      } catch (IOException e) {
        if (attempt == Inheritance.ATTEMPTS || !ErrorKind.of(e).meansGone()) {
          throw e;
        }
        model = model.lookAgain(operation);
      }
    }
  }

  private static StagedFile.Start start(Settings settings, Target target, Use use) {
    if (use == Use.PATH || settings.tempDir != null) {
      return StagedFile.Start.UNKNOWN;
    }
    return target.found() == null && !settings.hasPermissions()
        ? StagedFile.Start.PLAIN
        : StagedFile.Start.INHERITED;
  }

  private static TempFile create(
      Operation operation, Target model, Directory directory, StagedFile.Start start, Use use)
      throws IOException {
    Settings settings = operation.settings;
    FileStatus old = model.file();
    int finalMode =
        settings.hasPermissions() ? settings.mode : old == null ? PRIVATE_MODE : old.mode();
    int mode = start == StagedFile.Start.PLAIN ? PLAIN_MODE : PRIVATE_MODE;
    // A file that is open for writing cannot be run, by a validator or just after its rename.
    boolean mayStayOpen = use != Use.BATCH && settings.validator == null && (finalMode & 0111) == 0;
    return mayStayOpen
        ? TempFile.createToStayOpen(operation, directory, mode, use == Use.BRIEF)
        : TempFile.createLeased(operation, operation.newTemp(directory), mode);
  }

  /** A callback may put a file of any mode in its place, or others beside it. */
  private static TempFile createToLend(Operation operation, Target target, Directory place)
      throws IOException {
    String suffix =
        Objects.requireNonNullElse(
            operation.settings.tempSuffix, Names.suffixLike(target.entry().name()));
    Entry name = operation.newTemp(operation.directories.newPrivateIn(place), suffix);
    TempFile temp = TempFile.createLeased(operation, name, PRIVATE_MODE);
    temp.closeFile();
    name.directory().grantOwner(name.name(), PRIVATE_MODE);
    return temp;
  }

  private static Directory privateIfExposed(Operation operation, Directory place, Target target)
      throws IOException {
    return Exposure.isEasierToReach(place, target.directory())
        ? operation.directories.privateIn(place)
        : place;
  }

  private static Directory tempDirectory(Operation operation, Target target) throws IOException {
    Directory place = TempDirectory.open(operation, target);
    if (place != target.directory() && !place.isOnSameMount(target.directory())) {
      throw new Problem(
          ErrorKind.CROSS_DEVICE,
          "the temp directory "
              + place.path()
              + " is not on the same mount as "
              + target.directory().path(),
          "Set tempDir (temp-dir) to a directory on the target's mount, or to a relative path.");
    }
    return place;
  }

  /** Content that will be copied in place need not be on the target's mount. */
  private static Directory scratchDirectory(Operation operation, Target target) throws IOException {
    Path tempDir = operation.settings.tempDir;
    return (tempDir == null || !tempDir.isAbsolute()) && !target.directory().isWritable()
        ? operation.directories.open(null, Path.of(System.getProperty("java.io.tmpdir")))
        : TempDirectory.open(operation, target);
  }
}
