package io.github.atomicwrites.internal.step;

import io.github.atomicwrites.FileVersion;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.Refusals;
import java.io.IOException;
import java.util.Optional;

/** The fourth step: the overwrite mode, metadata, the validator, and the file's sync. */
public final class Seal {
  private Seal() {}

  /** Makes a filled file ready for its rename, unless the write is a skip. */
  public static Optional<SealedFile> unlessSkipped(Operation operation, FilledFile filled)
      throws IOException {
    Optional<SealedFile> sealed = withoutSync(operation, filled);
    if (sealed.isPresent()) {
      sync(operation, sealed.get());
    }
    return sealed;
  }

  /** The same, but leaves the sync to the caller. The target may have changed since it was seen. */
  public static Optional<SealedFile> withoutSync(Operation operation, FilledFile filled)
      throws IOException {
    Settings settings = operation.settings;
    Target target = filled.staged().target().lookAgain(operation);
    return Overwrite.allowsFile(settings, target)
            && !Overwrite.isUnchanged(
                settings, target, filled.staged().temp(), filled.status().size())
        ? Optional.of(evenIfSkipped(operation, filled, target))
        : Optional.empty();
  }

  /** Sets the metadata and validates, whatever the overwrite mode says. */
  public static SealedFile evenIfSkipped(Operation operation, FilledFile filled, Target seen)
      throws IOException {
    StagedFile staged = filled.staged();
    TempFile temp = staged.temp();
    boolean inPlace = staged.start() == StagedFile.Start.FOR_COPY_IN_PLACE;
    // Before the metadata, which may forbid reading.
    FileVersion version = operation.settings.isConditional() ? temp.version() : null;
    SealedFile bare =
        new SealedFile(seen, temp, filled.status(), inPlace, filled.datedByCaller(), version);
    SealedFile sealed = inPlace ? bare : Inheritance.apply(operation, bare, staged.start());
    // The name comes before the sync, because Btrfs does not sync a file that has none.
    Entry name = temp.named(operation.settings);
    if (operation.settings.validator != null) {
      temp.closeFile();
      validate(operation, name);
    }
    if (!sealed.target().showsTheSameAs(staged.target())) {
      keepTimeFromGoingBack(sealed);
    }
    return sealed;
  }

  public static void validate(Operation operation, Entry content) throws IOException {
    if (operation.settings.validator != null) {
      operation.lend(content.path(), operation.settings.validator);
    }
  }

  public static void sync(Operation operation, SealedFile file) throws IOException {
    file.temp().sync(operation, file.target().given());
  }

  /** Makes a file that has had to wait follow what has become of its target meanwhile. */
  public static SealedFile followTarget(Operation operation, SealedFile waiting)
      throws IOException {
    Target now = waiting.target().lookAgain(operation);
    if (now.showsTheSameAs(waiting.target())) {
      return waiting;
    }
    SealedFile file = waiting.boundFor(now);
    FileStatus old = now.file();
    if (old != null
        && old.hasMode()
        && !old.hasSameAccess(waiting.target().file())
        && !file.inPlace()
        && !operation.settings.createOnly()) {
      file = Inheritance.apply(operation, file, StagedFile.Start.UNKNOWN);
      sync(operation, file);
    }
    keepTimeFromGoingBack(file);
    file.temp().closeFile();
    return file;
  }

  /** After a rival's write, build tools and caches would take the new content for the older one. */
  private static void keepTimeFromGoingBack(SealedFile file) throws IOException {
    FileStatus old = file.target().file();
    if (old != null && !file.datedByCaller()) {
      try {
        OpenFile content = file.temp().file();
        if (old.modified() > content.status().modified()) {
          content.touch();
        }
      } catch (IOException e) {
        Refusals.ignore(e);
      }
    }
  }
}
