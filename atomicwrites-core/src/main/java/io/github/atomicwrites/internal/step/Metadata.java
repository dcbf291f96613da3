package io.github.atomicwrites.internal.step;

import static io.github.atomicwrites.internal.fs.FileStatus.NO_MODE;

import io.github.atomicwrites.WriteListener;
import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.Refusals;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** Sets a file's owner, group, attributes and mode, so that no one gains access at any moment. */
public final class Metadata {
  static final int STICKY = 01000;
  static final int SET_GID = 02000;
  static final int SET_IDS = 06000;
  private static final int SET_UID = 04000;

  private final Settings settings;
  private final OpenFile file;
  private final Consumer<String> lost;

  /** Works on the file, and reports what is lost under the target's name. */
  public Metadata(Settings settings, Target target, OpenFile file) {
    this(
        settings,
        file,
        what ->
            settings.events.downgrade(
                WriteListener.Downgrade.METADATA,
                target.given(),
                target.directory(),
                "a write could not set " + what));
  }

  private Metadata(Settings settings, OpenFile file, Consumer<String> lost) {
    this.settings = settings;
    this.file = file;
    this.lost = lost;
  }

  /** Returns one that does not report what is lost, for metadata that the target will not get. */
  Metadata quietly() {
    return new Metadata(settings, file, what -> {});
  }

  /** Shuts others out, and lets the owner set attributes. Call it before {@link #copy}. */
  void makePrivate() throws IOException {
    quietly().setMode(0600);
  }

  /** Sets the configured permissions, if there are any. */
  public void applyPermissions() throws IOException {
    if (settings.hasPermissions()) {
      setMode(settings.mode);
    }
  }

  /** Makes a directory like the model, except that its owner can always use it. */
  void copyFromDirectory(OpenFile model) throws IOException {
    FileStatus status = model.status();
    copy(model, status.with(status.mode() | 0700, status.gid()), NO_MODE);
  }

  /** The same for the directory of that name, but without an owner who would shut its maker out. */
  public void copyToFill(OpenFile model, Entry name) throws IOException {
    int maker = file.status().uid();
    copyFromDirectory(model);
    if (file.status().uid() != maker) {
      try (Directory givenAway = name.directory().openChild(name.name())) {
        if (!givenAway.isWritable()) {
          file.setOwner(maker);
          lost.accept("the owner (the process could then not fill the directory)");
        }
      }
    }
  }

  /**
   * The mode comes after the group and the ACL, since until then no one else may open the file. The
   * owner comes last, since a process may be allowed to give a file away and then not to change it.
   *
   * @param exactMode the mode to set in place of the wanted one, or {@link FileStatus#NO_MODE}
   */
  void copy(OpenFile model, FileStatus wanted, int exactMode) throws IOException {
    FileStatus current = file.undatedStatus();
    int mode = wanted.mode();
    if (wanted.gid() != current.gid() && !trySet(() -> file.setGroup(wanted.gid()), "the group")) {
      // People move between the group and the others, so each gets only what both had.
      int shared = mode & (mode >> 3) & model.grantedToEveryGroup();
      mode = (mode & ~(SET_GID | 077)) | (shared << 3) | shared;
    }
    mode &= file.copyAttributes(model, lost);
    mode = exactMode != NO_MODE || !wanted.hasMode() ? exactMode : mode;
    if (wanted.uid() == current.uid()) {
      setMode(mode);
      return;
    }
    setMode(mode == NO_MODE ? mode : mode & ~SET_UID);
    if (trySet(() -> file.setOwner(wanted.uid()), "the owner") && (mode & SET_IDS) != 0) {
      setMode(mode); // A change of owner clears the set-id bits.
    }
  }

  private void setMode(int mode) throws IOException {
    if (mode != NO_MODE) {
      changeMode(file.undatedStatus().mode(), mode);
    }
  }

  /**
   * A needless change could clear a set-group-id bit, and some systems accept one and ignore it.
   */
  void changeMode(int current, int mode) throws IOException {
    if (current != mode
        && trySet(() -> file.setMode(mode), "the permissions")
        && file.undatedStatus().mode() != mode) {
      lost.accept("the permissions (the system ignores them)");
    }
  }

  private boolean trySet(Closeable change, String what) throws IOException {
    try {
      change.close();
      return true;
    } catch (IOException e) {
      Refusals.tolerate(e, what, lost);
      return false;
    }
  }
}
