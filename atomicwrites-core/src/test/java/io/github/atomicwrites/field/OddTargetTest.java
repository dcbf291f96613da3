package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.assertRefused;
import static io.github.atomicwrites.field.Disk.chmod;
import static io.github.atomicwrites.field.Disk.inParallel;
import static io.github.atomicwrites.field.Disk.link;
import static io.github.atomicwrites.field.Disk.mode;
import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.old;
import static io.github.atomicwrites.field.Disk.unreached;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Targets that are no regular files, have unusual names, or lack their parents. */
class OddTargetTest {
  @TempDir Path directory;

  @EachFlavor
  void aDirectoryIsRefusedHoweverItIsSpelled(Flavor flavor) throws IOException {
    Path empty = Files.createDirectory(directory.resolve("empty"));

    for (Path target : List.of(empty, empty.resolve("."), empty.resolve(".."), empty.getRoot())) {
      assertRefused(
              FileSystemException.class, target, () -> flavor.writer().write(target, unreached()))
          .withMessageContaining("is a directory");
    }
    assertThat(empty).isEmptyDirectory();
  }

  @EachFlavor
  @EnabledOnOs(OS.LINUX)
  void aFifoOrSocketIsRefusedAndStaysWhatItWas(Flavor flavor) throws IOException {
    Path fifo = directory.resolve("fifo");
    Shell.run("mkfifo", fifo);
    Path socket = directory.resolve("socket");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(socket));
    }
    AtomicWriter writer = flavor.builder().inPlaceFallback(true).backups(1).build();
    Path source = old(directory.resolve("source"));

    for (Path target : List.of(fifo, socket, link(directory.resolve("link"), "fifo"))) {
      List<ThrowingCallable> calls =
          List.of(
              () -> writer.write(target, unreached()),
              () -> writer.open(target).close(),
              () -> writer.move(source, target),
              () -> writer.updateString(target, text -> "new"),
              () -> Route.FILE.write(writer, target, "new"),
              () -> Route.BATCH.write(writer, target, "new"));
      for (ThrowingCallable call : calls) {
        assertRefused(FileSystemException.class, target, call)
            .withMessageContaining("FIFO, socket or device");
      }
      assertThat(Files.readAttributes(target, BasicFileAttributes.class).isOther()).isTrue();
    }
    assertThat(names(directory)).containsExactly("fifo", "link", "socket", "source");
  }

  @EachFlavor
  @EnabledOnOs(OS.LINUX)
  void aLinkToAnOpenDescriptorIsRefused(Flavor flavor) throws IOException {
    Path log = old(directory.resolve("log"));
    Process holder =
        new ProcessBuilder("cat")
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    try {
      Path target = link(directory.resolve("stdout"), "/proc/" + holder.pid() + "/fd/1");

      assertRefused(
              FileSystemException.class, target, () -> flavor.writer().write(target, unreached()))
          .withMessageContaining("open descriptor");
    } finally {
      holder.destroyForcibly();
    }
    assertThat(log).hasContent("old");
  }

  @EachFlavor
  void aDirectoryThatAppearsMeanwhileSurvives(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");

    assertRefused(
        FileSystemException.class,
        target,
        () -> flavor.writer().write(target, out -> Files.createDirectory(target)));

    assertThat(target).isEmptyDirectory();
    assertThat(names(directory)).containsExactly("file");
  }

  @EachFlavor
  void aFileIsWrittenUnderExactlyItsName(Flavor flavor) throws IOException {
    List<String> wanted =
        Stream.of(
                "n".repeat(255),
                "é".repeat(127),
                " two words",
                "Größe",
                "😀",
                "-rf",
                "%41",
                ".hidden",
                "a.tmp")
            .filter(Disk::canSpell)
            .toList();
    AtomicWriter creating = flavor.builder().overwrite(OverwriteMode.FAIL).build();

    for (String name : wanted) {
      creating.writeString(directory.resolve(name), "old");
      flavor.writer().writeString(directory.resolve(name), name);

      assertThat(Files.readString(directory.resolve(name))).isEqualTo(name);
    }
    assertThat(names(directory)).hasSameSizeAs(wanted);
  }

  @EachFlavor
  @EnabledOnOs(OS.LINUX)
  void aNameThatIsNotValidInTheLocaleIsWrittenAsItIs(Flavor flavor) throws IOException {
    Shell.run("sh", "-c", "echo old > \"$0/$(printf 'a\\377b')\"", directory);
    Path target;
    try (Stream<Path> entries = Files.list(directory)) {
      target = chmod(entries.findFirst().orElseThrow(), "640");
    }

    flavor.writer().writeString(target, "new");

    assertThat(Files.readString(target)).isEqualTo("new");
    assertThat(mode(target)).isEqualTo("640");
    assertThat(names(directory)).hasSize(1);
  }

  @EachFlavor
  @DisabledOnOs(OS.WINDOWS)
  void aNameThatIsTooLongIsRefusedAsIsItsBackups(Flavor flavor) throws IOException {
    Path tooLong = directory.resolve("n".repeat(256));
    Path longest = old(directory.resolve("n".repeat(255)));

    assertRefused(
            FileSystemException.class, tooLong, () -> flavor.writer().write(tooLong, unreached()))
        .withMessageContaining("shorter name");
    assertRefused(
        FileSystemException.class,
        longest,
        () -> flavor.builder().backups(1).build().writeString(longest, "new"));

    assertThat(longest).hasContent("old");
    assertThat(names(directory)).hasSize(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aNameWithoutAParentIsInTheWorkingDirectory() throws IOException {
    try (Child child = Child.under("sh", "-c", "cd \"$0\" && exec \"$@\"", directory)) {
      child.run(
          () -> {
            for (Flavor flavor : Flavor.values()) {
              Path target = Path.of(flavor.name());
              for (Route route : Route.values()) {
                assertThat(route.write(flavor.writer(), target, "new").target()).isEqualTo(target);
              }
            }
          });
    }
    assertThat(names(directory)).containsExactly("NATIVE", "PORTABLE");
  }

  @EachFlavor
  void manyThreadsCreateTheSameParents(Flavor flavor) throws Exception {
    Path root = OS.WINDOWS.isCurrentOs() ? directory : link(directory.resolve("link"), ".");
    AtomicWriter writer =
        flavor.builder().createDirectories(true).tempDir(Path.of(".staging")).build();
    AtomicInteger number = new AtomicInteger();

    for (int round = 0; round < 5; round++) {
      Path parent = root.resolve(round + "/a/b/c");
      inParallel(
          8, () -> writer.writeString(parent.resolve("file" + number.incrementAndGet()), "new"));

      assertThat(names(parent)).hasSize(8 + 1);
    }
  }

  @EachFlavor
  void aMissingParentOrTempDirectoryIsNamedAndNotMade(Flavor flavor) throws IOException {
    Path missing = directory.resolve("missing");
    Path orphaned = missing.resolve("file");
    Path target = directory.resolve("file");

    for (Path tempDir : List.of(Path.of(""), Path.of(".staging"), directory)) {
      AtomicWriter writer = flavor.builder().tempDir(tempDir).build();
      assertRefused(NoSuchFileException.class, orphaned, () -> writer.write(orphaned, unreached()))
          .withMessageContainingAll("the directory " + missing, "createDirectories");
    }
    assertRefused(
            NoSuchFileException.class,
            target,
            () -> flavor.builder().tempDir(missing).build().write(target, unreached()))
        .withMessageContaining("the temp directory " + missing);

    assertThat(directory).isEmptyDirectory();
  }

  @EachFlavor
  void aParentThatIsAFileIsLeftAlone(Flavor flavor) throws IOException {
    Path parent = old(directory.resolve("parent"));
    Path target = parent.resolve("deeper/file");

    for (boolean create : List.of(false, true)) {
      for (Path tempDir : List.of(Path.of(""), Path.of(".staging"), directory)) {
        AtomicWriter writer = flavor.builder().createDirectories(create).tempDir(tempDir).build();
        assertRefused(FileSystemException.class, target, () -> writer.write(target, unreached()))
            .withMessageContaining("Not a directory");
      }
    }

    assertThat(parent).hasContent("old");
  }

  @EachFlavor
  void aSourceThatCannotBeUsedIsNamedWithItsTarget(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));
    Path missing = directory.resolve("missing");
    Path folder = Files.createDirectory(directory.resolve("folder"));

    assertRefused(NoSuchFileException.class, missing, () -> flavor.writer().copy(missing, target))
        .withMessageContaining("source of " + target);
    assertRefused(NoSuchFileException.class, missing, () -> flavor.writer().move(missing, target));
    assertRefused(FileSystemException.class, folder, () -> flavor.writer().copy(folder, target));
    assertRefused(FileSystemException.class, folder, () -> flavor.writer().move(folder, target));

    assertThat(target).hasContent("old");
  }
}
