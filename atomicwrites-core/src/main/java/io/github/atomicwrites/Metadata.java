package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.LinuxAttributes;
import io.github.atomicwrites.internal.host.Refusals;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.host.UnnamedFile;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.Natives;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gives a staged file the owner, group, attributes and mode of a model. */
final class Metadata {
  private static final int SET_UID = 04000;
  private static final int SET_GID = 02000;
  private static final int ATTEMPTS = 20;

  private final Settings settings;
  private final Target target;
  private final Path path;
  private boolean quiet;

  /** Works on {@code path}, and reports what is lost under the target's name. */
  Metadata(Settings settings, Target target, Path path) {
    this.settings = settings;
    this.target = target;
    this.path = path;
  }

  /** Stops reporting what is lost, for a path whose metadata the target will not get. */
  Metadata quietly() {
    quiet = true;
    return this;
  }

  /** The model is the file being replaced, or else what a plain create would give. */
  static void apply(Operation operation, StagedFile file) throws IOException {
    Settings settings = operation.settings;
    file.model = file.target.file();
    if (!settings.hasPermissions() && file.matchesTarget()) {
      return;
    }
    Target target = file.target;
    Metadata metadata = new Metadata(settings, target, file.path());
    for (int attempt = 1; ; attempt++) {
      Target model = target.model();
      Stat old = model.file();
      file.model = old;
      if (old == null) {
        break;
      } else if (model != target && old.mode() != Stat.NO_MODE) {
        // Whoever made the link must not get a set-id copy of the file that it leads to.
        old = old.withMode(old.mode() & ~(SET_UID | SET_GID));
      }
      try {
        metadata.copy(model.path, old, file.stat(), settings.mode);
        return;
      } catch (IOException e) {
        if (attempt == ATTEMPTS || !isFromRival(e)) {
          throw e;
        }
        target.refresh();
        file.inspect();
        file.bornPlain = false;
        file.bornInPlace = false;
      }
    }
    if (file.bornInPlace && settings.hasPermissions()) {
      metadata.applyPermissions();
    } else if (!file.bornPlain) {
      metadata.copyPlain(operation, file);
    }
  }

  /** Applies it anew, and returns true, if the target's mode, owner or group has since changed. */
  static boolean reapply(Operation operation, StagedFile file) throws IOException {
    Stat then = file.model;
    Stat now = file.target.file();
    if (now == null
        || now.mode() == Stat.NO_MODE
        || file.inPlace
        || operation.settings.createOnly()
        || (then != null
            && then.mode() == now.mode()
            && then.uid() == now.uid()
            && then.gid() == now.gid())) {
      return false;
    }
    // The old mode must not meet the new group, and may forbid setting attributes.
    new Metadata(operation.settings, file.target, file.path()).quietly().setMode(0600, false);
    file.inspect();
    file.bornPlain = false;
    file.bornInPlace = false;
    apply(operation, file);
    return true;
  }

  /** Whether the model was replaced or removed while it was being read. */
  private static boolean isFromRival(IOException e) {
    Errno errno = Errno.of(e);
    return errno == Errno.ENOENT || errno == Errno.ESTALE || errno == Errno.ENODATA;
  }

  /** With a temp directory set, no name but the target's may appear in the target's directory. */
  private void copyPlain(Operation operation, StagedFile file) throws IOException {
    if (file.stat().mode() == Stat.NO_MODE) {
      applyPermissions();
      return;
    }
    try (UnnamedFile sample = target.host.createUnnamed(target.directory(), 0666)) {
      if (sample != null) {
        copy(sample.path(), target.host.statFollowing(sample.path()), file.stat(), settings.mode);
        return;
      }
    }
    Stat directory = target.host.statFollowing(target.directory());
    Path standIn = operation.newTemp(file.directory);
    try (Closeable removal = () -> Trees.delete(standIn)) {
      makeStandIn(standIn, directory);
      Path sample = Files.createFile(standIn.resolve("sample"));
      Stat plain = target.host.statFollowing(sample);
      plain = (directory.mode() & SET_GID) == 0 ? plain : plain.withGid(directory.gid());
      copy(sample, plain, file.stat(), settings.mode);
    }
  }

  /** Makes a directory whose new files inherit what those in the target's directory do. */
  private void makeStandIn(Path standIn, Stat directory) throws IOException {
    Files.createDirectory(standIn);
    // What it cannot be given shows later, as something that the file cannot be given.
    Consumer<String> unreported = what -> {};
    target.host.copyAttributes(target.directory(), standIn, unreported);
    try {
      target.host.setMode(standIn, 0700); // Drops a set-group-id bit from the temp directory.
      Files.setAttribute(standIn, "unix:gid", directory.gid()); // The BSDs always pass it on.
    } catch (IOException e) {
      Refusals.tolerate(e, "", unreported);
    } catch (IllegalArgumentException | UnsupportedOperationException e) {
      // Another provider, which passes nothing on.
    }
  }

  /**
   * The mode comes last: a change of owner clears its set-id bits, and until then no one else may
   * open the file.
   *
   * @param exactMode the mode to set in place of the model's, or {@link Stat#NO_MODE}
   */
  void copy(Path modelPath, Stat model, Stat current, int exactMode) throws IOException {
    int mode = model.mode();
    if (model.gid() != current.gid() && !trySet("unix:gid", model.gid(), "the group")) {
      // People move between the group and the others, so each gets only what both had.
      int shared = mode & (mode >> 3) & 07;
      if (settings.nativeCalls && Natives.linuxServes(modelPath)) {
        shared &= LinuxAttributes.grantedToEveryGroup(modelPath);
      }
      mode = (mode & ~(SET_GID | 077)) | (shared << 3) | shared;
    }
    if (model.uid() != current.uid() && !trySet("unix:uid", model.uid(), "the owner")) {
      mode &= ~SET_UID;
    }
    target.host.copyAttributes(modelPath, path, this::lost);
    if (exactMode != Stat.NO_MODE) {
      setMode(exactMode, true);
    } else if (model.mode() != Stat.NO_MODE) {
      setMode(mode, (mode & SET_GID) != 0); // Silently dropped for a user outside the group.
    }
  }

  /** Sets the configured permissions, if there are any. */
  void applyPermissions() throws IOException {
    if (settings.hasPermissions()) {
      setMode(settings.mode, true);
    }
  }

  /**
   * Some file systems refuse a mode that the file has anyway, and some accept one and ignore it.
   */
  void setMode(int mode, boolean verify) throws IOException {
    List<String> refusal = new ArrayList<>(0);
    try {
      target.host.setMode(path, mode);
    } catch (IOException e) {
      Refusals.tolerate(e, "the permissions", refusal::add);
    } catch (UnsupportedOperationException e) {
      refusal.add("the permissions (the file system has none)");
    }
    if ((verify || !refusal.isEmpty()) && target.host.statFollowing(path).mode() != mode) {
      lost(refusal.isEmpty() ? "the permissions (the system ignores them)" : refusal.get(0));
    }
  }

  private boolean trySet(String attribute, int id, String what) throws IOException {
    try {
      Files.setAttribute(path, attribute, id);
      return true;
    } catch (IOException e) {
      Refusals.tolerate(e, what, this::lost);
    } catch (IllegalArgumentException | UnsupportedOperationException e) {
      lost(what + " (its provider sets none by number)");
    }
    return false;
  }

  private void lost(String what) {
    if (quiet) {
      return;
    }
    settings.events.downgrade(
        WriteListener.Downgrade.METADATA,
        target.given,
        target.directory(),
        "a write could not set " + what);
  }
}
