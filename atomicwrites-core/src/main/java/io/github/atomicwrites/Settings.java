package io.github.atomicwrites;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.platform.Committer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A writer's settings. Only a fresh copy is ever changed, so a writer's own are constant. */
final class Settings implements Cloneable {
  FsyncPolicy fsync = FsyncPolicy.FULL;
  OverwriteMode overwrite = OverwriteMode.REPLACE;
  @Nullable Path tempDir;
  String tempSuffix = ".tmp";
  SymlinkPolicy symlinks = SymlinkPolicy.FOLLOW;
  int mode = Stat.NO_MODE;
  boolean createDirectories;
  boolean inPlaceFallback;
  int backups;
  @Nullable IoConsumer<Path> validator;
  Charset charset = UTF_8;
  Duration lockTimeout = Duration.ofSeconds(30);
  Duration retryTimeout = Duration.ofSeconds(2);
  int generations = 1;
  boolean nativeCalls = true;
  @Nullable Committer committer;
  Events events = Events.NONE;

  Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  Committer committer() {
    if (committer != null) {
      return committer;
    }
    return nativeCalls ? Committer.platform() : Committer.portable();
  }

  boolean createOnly() {
    return overwrite == OverwriteMode.FAIL || overwrite == OverwriteMode.SKIP;
  }

  boolean hasPermissions() {
    return mode != Stat.NO_MODE;
  }
}
