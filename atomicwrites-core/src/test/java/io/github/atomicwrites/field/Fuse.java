package io.github.atomicwrites.field;

import io.github.atomicwrites.testing.Mount;
import io.github.atomicwrites.testing.Shell;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A file system that a daemon of the test's serves, and that closing unmounts. */
final class Fuse implements Closeable {
  private static Path quirkyProgram;

  final Path root;
  private final Process daemon;

  private Fuse(Path root, Object... command) throws IOException {
    this.root = Files.createDirectory(root);
    Object device = Files.getAttribute(root, "unix:dev");
    Path log = root.resolveSibling(root.getFileName() + ".log");
    daemon =
        new ProcessBuilder(Stream.of(command).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Instant deadline = Instant.now().plusSeconds(60);
    while (Files.getAttribute(root, "unix:dev").equals(device)) {
      if (!daemon.isAlive() || Instant.now().isAfter(deadline)) {
        daemon.destroyForcibly();
        throw new IOException(root + " was not mounted: " + Files.readString(log));
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  /** Mounts {@code quirky.c}, which lists the quirks. */
  static Fuse quirky(Path root, String quirks, String... options) throws IOException {
    Path backing = Files.createDirectory(root.resolveSibling(root.getFileName() + ".backing"));
    Stream<Object> command = Stream.of(quirkyProgram(), backing, quirks, "-f", "-s", root);
    return new Fuse(root, Stream.concat(command, Stream.of(options)).toArray());
  }

  /** Mounts a fresh exFAT image. */
  static Fuse exfat(Path root) throws IOException {
    Path image = root.resolveSibling(root.getFileName() + ".img");
    Mount.format(image, "exfat", 32);
    String device = Shell.run("losetup", "--find", "--show", image);
    try {
      return new Fuse(root, "mount.exfat-fuse", "-d", device, root);
    } finally {
      Shell.run("losetup", "--detach", device); // Takes effect when the daemon closes it.
    }
  }

  /** Stops the daemon, so that every call on the mount hangs until the result is closed. */
  Closeable hang() throws IOException {
    signal("STOP");
    return () -> signal("CONT");
  }

  @Override
  public void close() throws IOException {
    try {
      Shell.run("umount", root);
      daemon.onExit().orTimeout(1, TimeUnit.MINUTES).join();
    } catch (IOException stillInUse) {
      Shell.attempt("umount", "--lazy", root);
      throw stillInUse;
    } finally {
      daemon.destroyForcibly();
    }
  }

  private void signal(String name) throws IOException {
    Shell.run("sh", "-c", "kill -" + name + " " + daemon.pid());
  }

  private static synchronized Path quirkyProgram() throws IOException {
    if (quirkyProgram == null) {
      Path source = Path.of("src/test/resources/fuse/quirky.c");
      Path program = Path.of("target/quirky").toAbsolutePath();
      Shell.run(
          "sh",
          "-c",
          "gcc -Wall -Werror \"$0\" -o \"$1\" $(pkg-config --cflags --libs fuse3)",
          source,
          program);
      quirkyProgram = program;
    }
    return quirkyProgram;
  }
}
