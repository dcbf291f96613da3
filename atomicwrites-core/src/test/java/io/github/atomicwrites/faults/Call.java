package io.github.atomicwrites.faults;

import java.nio.file.Path;
import java.util.Set;

/** One file-system call on a real path. A rename or a link is filed under the name it makes. */
record Call(Kind kind, Path path, boolean tookEffect, boolean faulted) {
  enum Kind {
    STAT(false),
    LIST(false),
    OPEN(false),
    READ(false),
    LOCK(true),
    CLOSE(false),
    SYNC(true),
    CREATE(true),
    WRITE(true),
    SET_ATTRIBUTE(true),
    /** A rename, a hard or symbolic link, or a new directory. */
    NAME(true),
    /** Never sent twice, since no network file system has it. */
    EXCHANGE(true),
    DELETE(true);

    final boolean hasEffect;

    Kind(boolean hasEffect) {
      this.hasEffect = hasEffect;
    }
  }

  /** Returns whether it changed an entry that is not one of the library's hidden ones. */
  boolean changedVisibleName() {
    return tookEffect
        && Set.of(Kind.NAME, Kind.EXCHANGE, Kind.DELETE, Kind.CREATE).contains(kind)
        && !Disk.isHidden(path);
  }

  @Override
  public String toString() {
    return kind + " " + path.getFileName() + (faulted ? " <- FAULT" : "");
  }
}
