package io.github.atomicwrites.internal.step;

import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.Refusals;
import java.io.Closeable;
import java.io.IOException;
import java.util.Objects;

/** Finds the model for a staged file's metadata: the file that it replaces, or a plain new one. */
final class Inheritance {
  static final int ATTEMPTS = 20;

  private Inheritance() {}

  /** Returns the name whose file, if it has one, gives the new file its metadata. */
  static Target modelFor(Operation operation, Target target) throws IOException {
    return target.readThrough() && target.isSymlink()
        ? Objects.requireNonNullElse(Resolve.behindLinks(operation, target), target)
        : target;
  }

  /** Gives the file its metadata, and returns it as bound for the target that was seen for that. */
  static SealedFile apply(Operation operation, SealedFile file, StagedFile.Start start)
      throws IOException {
    Target target = file.target();
    TempFile temp = file.temp();
    for (int attempt = 1; ; attempt++) {
      try {
        StagedFile.Start known = attempt == 1 ? start : StagedFile.Start.UNKNOWN;
        boolean copied = applyOnce(operation, target, temp, file.status(), known);
        // Copying attributes may have given it another identity.
        return file.with(target, copied ? temp.file().undatedStatus() : file.status());
      } catch (IOException e) {
        // Another writer may replace or remove the model while it is being read.
        ErrorKind kind = ErrorKind.of(e);
        if (attempt == ATTEMPTS
            || target.found() == null
            || !(kind.meansGone() || kind == ErrorKind.NO_ATTRIBUTE)) {
          throw e;
        }
        target = target.lookAgain(operation);
      }
    }
  }

  /** Returns whether it had to copy metadata from a model. */
  private static boolean applyOnce(
      Operation operation, Target target, TempFile temp, FileStatus status, StagedFile.Start start)
      throws IOException {
    Settings settings = operation.settings;
    Target model = modelFor(operation, target);
    FileStatus old = model.file();
    if (old == null && start == StagedFile.Start.PLAIN) {
      return false;
    }
    Metadata metadata = new Metadata(settings, target, temp.file());
    if (old == null) {
      if (!status.hasMode() || (start == StagedFile.Start.INHERITED && settings.hasPermissions())) {
        metadata.applyPermissions();
        return false;
      }
      copyFromPlainFile(operation, target, temp.directory(), temp.makePrivate(settings, target));
      return true;
    }
    // Whoever made a link must not get a set-id copy of the file that it leads to.
    FileStatus wanted =
        target.isSymlink() ? old.with(old.mode() & ~Metadata.SET_IDS, old.gid()) : old;
    if (start == StagedFile.Start.INHERITED
        && status.uid() == old.uid()
        && status.gid() == old.gid()
        && temp.file().bothLackAttributes(model.entry())) {
      metadata.changeMode(status.mode(), settings.hasPermissions() ? settings.mode : wanted.mode());
      return false;
    }
    temp.makePrivate(settings, target);
    temp.named(settings); // A file that has been given away may not be linked.
    try (OpenFile original = model.entry().open(OpenFile.Access.METADATA)) {
      metadata.copy(original, wanted, settings.mode);
    }
    return true;
  }

  /** With a temp directory set, no name but the target's may appear in the target's directory. */
  private static void copyFromPlainFile(
      Operation operation, Target target, Directory place, Metadata metadata) throws IOException {
    int exactMode = operation.settings.mode;
    try (OpenFile sample = target.directory().createUnnamed(0666)) {
      if (sample != null) {
        metadata.copy(sample, sample.status(), exactMode);
        return;
      }
    }
    FileStatus home = target.directory().status();
    Entry name = operation.newTemp(place);
    try (Closeable removal = name::deleteTree;
        Directory standIn = makeStandIn(name, target.directory(), home.gid());
        OpenFile sample = standIn.createFile(standIn.entry("sample").name(), 0666)) {
      sample.finishWriting();
      FileStatus plain = sample.status();
      metadata.copy(
          sample,
          home.hasBits(Metadata.SET_GID) ? plain.with(plain.mode(), home.gid()) : plain,
          exactMode);
    }
  }

  /** Makes a directory whose new files inherit what those in the model do. */
  private static Directory makeStandIn(Entry name, Directory model, int gid) throws IOException {
    name.directory().createDirectory(name.name(), 0700);
    // What it cannot be given shows later, as something that the file cannot be given.
    try (OpenFile standIn = name.open(OpenFile.Access.METADATA);
        OpenFile original = model.openSelf()) {
      standIn.copyAttributes(original, unreported -> {});
      try {
        standIn.setMode(0700); // Drops a set-group-id bit from the temp directory.
        standIn.setGroup(gid); // The BSDs always pass it on.
      } catch (IOException e) {
        Refusals.ignore(e);
      }
    }
    return name.directory().openChild(name.name());
  }
}
