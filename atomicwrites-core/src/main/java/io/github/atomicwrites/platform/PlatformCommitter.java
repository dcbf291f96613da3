package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.io.Log;
import io.github.atomicwrites.internal.natives.MacOs;
import io.github.atomicwrites.internal.natives.Natives;
import io.github.atomicwrites.internal.natives.Windows;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** Picks, for each call, the best committer that can serve the path. */
final class PlatformCommitter implements Committer {
  static final Committer NATIVE = new PlatformCommitter(true);
  static final Committer PORTABLE = new PlatformCommitter(false);

  private final boolean nativeCalls;

  private PlatformCommitter(boolean nativeCalls) {
    this.nativeCalls = nativeCalls;
  }

  private Committer serving(Path path) {
    return nativeCalls ? nativeFor(path) : portableFor(path);
  }

  /** A native call would take another provider's path for one of its own, and NIO would copy. */
  private Committer serving(Path source, Path target) throws IOException {
    if (!source.getFileSystem().equals(target.getFileSystem())) {
      throw PortableCommitter.unsupported(source, target, "they are on two file systems", null);
    }
    return serving(target);
  }

  private static Committer nativeFor(Path path) {
    if (!Natives.isNative(path)) {
      Log.warnOnce(
          "Native calls cannot reach "
              + path.getFileSystem().provider().getScheme()
              + ": paths, so the portable committer is used. Writes there are only as atomic and"
              + " durable as that provider's own move and force.");
      return portableFor(path);
    } else if (Natives.linux()) {
      return LinuxCommitter.INSTANCE;
    }
    MacOs macOs = Natives.macOs(path);
    if (macOs != null) {
      return new MacCommitter(macOs);
    }
    Windows windows = Natives.windows(path);
    return windows != null ? new WindowsCommitter(windows) : portableFor(path);
  }

  private static Committer portableFor(Path path) {
    return File.separatorChar == '\\' && Natives.isNative(path)
        ? PortableWindowsCommitter.INSTANCE
        : PortableCommitter.INSTANCE;
  }

  @Override
  public String name() {
    return serving(Path.of("")).name();
  }

  @Override
  public void syncFile(Path file) throws IOException {
    serving(file).syncFile(file);
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    return serving(directory).syncDirectory(directory);
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    serving(source, target).replace(source, target);
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    serving(source, target).create(source, target);
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    serving(first, second).exchange(first, second);
  }
}
