package io.github.atomicwrites.platform;

import io.github.atomicwrites.internal.natives.Natives;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Picks, for each call, the native committer if it can serve the path and else the portable one.
 */
final class PlatformCommitter implements Committer {
  static final Committer INSTANCE = new PlatformCommitter();

  private PlatformCommitter() {}

  private static Committer serving(Path path) {
    return Natives.linuxServes(path) ? LinuxCommitter.INSTANCE : PortableCommitter.INSTANCE;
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
    serving(target).replace(source, target);
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    serving(target).create(source, target);
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    serving(first).exchange(first, second);
  }
}
