package io.github.atomicwrites.field;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.api.ThrowableAssertAlternative;

/** Sets up and inspects files, in the terms of a shell. */
final class Disk {
  private Disk() {}

  /** Makes a file whose content is "old", and its parents. */
  static Path old(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, "old");
  }

  /** Makes a temp file as a dead writer leaves it. */
  static Path orphan(Path directory) throws IOException {
    String owner = HexFormat.of().toHexDigits(new Random().nextLong());
    return old(directory.resolve(".atomicwrites-" + owner + "-0123456789abcdef.tmp"));
  }

  static Path link(Path link, String destination) throws IOException {
    return Files.createSymbolicLink(link, link.getFileSystem().getPath(destination));
  }

  static List<String> names(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  /** Returns the temp files in a directory, without their leases. */
  static List<Path> staged(Path directory) throws IOException {
    return names(directory).stream()
        .filter(name -> name.endsWith(".tmp"))
        .map(directory::resolve)
        .toList();
  }

  /** Returns the mode in octal. */
  static String mode(Path file) throws IOException {
    return Integer.toOctalString((Integer) Files.getAttribute(file, "unix:mode") & 07777);
  }

  static Path chmod(Path file, String mode) throws IOException {
    return Files.setAttribute(file, "unix:mode", Integer.parseInt(mode, 8));
  }

  /** Returns {@code uid:gid}. */
  static String owner(Path file) throws IOException {
    return Files.getAttribute(file, "unix:uid") + ":" + Files.getAttribute(file, "unix:gid");
  }

  static Path chown(Path file, int uid, int gid) throws IOException {
    Files.setAttribute(file, "unix:uid", uid, NOFOLLOW_LINKS);
    return Files.setAttribute(file, "unix:gid", gid, NOFOLLOW_LINKS);
  }

  static Set<PosixFilePermission> permissions(String text) {
    return PosixFilePermissions.fromString(text);
  }

  /** Returns the owner, mode and ACL, as {@code getfacl} prints them. */
  static String acl(Path file) throws IOException {
    return Shell.run("getfacl", "-pn", file).replaceFirst(".*\n", "");
  }

  /** Returns the extended attributes of every namespace, as {@code name=value}. */
  static List<String> attributes(Path file) throws IOException {
    String dump = Shell.run("getfattr", "--absolute-names", "-d", "-m", "-", "-e", "hex", file);
    return dump.lines().skip(1).sorted().toList();
  }

  static boolean canSpell(String name) {
    try {
      return Path.of(name).toString().equals(name);
    } catch (InvalidPathException notInThisLocale) {
      return false;
    }
  }

  /** A callback for a write that must be refused before any content is produced. */
  static IoConsumer<OutputStream> unreached() {
    return out -> {
      throw new AssertionError("content was asked for");
    };
  }

  /** Expects an error that names the target, says that it is unchanged, and goes on to a remedy. */
  static <T extends FileSystemException> ThrowableAssertAlternative<T> assertRefused(
      Class<T> type, Path target, ThrowingCallable call) {
    return assertThatExceptionOfType(type)
        .isThrownBy(call)
        .withMessageStartingWith(target + ": ")
        .withMessageMatching("(?s).+: .+\\. The target is unchanged\\. [A-Z].+\\.");
  }

  /** Starts the task on several threads at the same moment, and returns the results. */
  static <T> List<T> inParallel(int count, Callable<T> task) throws Exception {
    CyclicBarrier start = new CyclicBarrier(count);
    Callable<T> racer =
        () -> {
          start.await();
          return task.call();
        };
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(Collections.nCopies(count, racer))) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }
}
