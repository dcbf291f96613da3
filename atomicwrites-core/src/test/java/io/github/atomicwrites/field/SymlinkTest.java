package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.assertRefused;
import static io.github.atomicwrites.field.Disk.chmod;
import static io.github.atomicwrites.field.Disk.link;
import static io.github.atomicwrites.field.Disk.mode;
import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.old;
import static io.github.atomicwrites.field.Disk.unreached;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.SymlinkPolicy;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class SymlinkTest {
  @TempDir Path directory;

  @EachFlavor
  void aChainOfLinksStaysAndTheFileAtItsEndIsWritten(Flavor flavor) throws IOException {
    Path real = chmod(old(directory.resolve("data/real")), "640");
    link(directory.resolve("data/relative"), "real");
    Path target = link(directory.resolve("absolute"), directory + "/data/relative");

    for (Route route : Route.values()) {
      assertThat(route.write(flavor.writer(), target, route.name()).target()).isEqualTo(target);

      assertThat(real).hasContent(route.name());
    }
    assertThat(target).isSymbolicLink();
    assertThat(directory.resolve("data/relative")).isSymbolicLink();
    assertThat(mode(real)).isEqualTo("640");
  }

  @EachFlavor
  void aDanglingLinkStaysAndItsFileIsCreated(Flavor flavor) throws IOException {
    Path target = link(directory.resolve("link"), "data/real");

    assertRefused(
            NoSuchFileException.class, target, () -> flavor.writer().write(target, unreached()))
        .withMessageContaining(directory.resolve("data") + " does not exist");
    flavor.builder().createDirectories(true).build().writeString(target, "new");

    assertThat(target).isSymbolicLink();
    assertThat(directory.resolve("data/real")).hasContent("new");
  }

  @EachFlavor
  void theTempDirectoryAndBackupsAreBesideTheRealFile(Flavor flavor) throws IOException {
    old(directory.resolve("data/real"));
    Path target = link(directory.resolve("link"), "data/real");

    flavor.builder().tempDir(Path.of(".staging")).backups(1).build().writeString(target, "new");

    assertThat(names(directory)).containsExactly("data", "link");
    assertThat(names(directory.resolve("data"))).containsExactly(".staging", "real", "real.bak");
  }

  @EachFlavor
  void dotDotAfterALinkMeansWhatTheSystemTakesItToMean(Flavor flavor) throws IOException {
    Path inner = Files.createDirectories(directory.resolve("outer/inner"));
    Path shortcut = link(directory.resolve("shortcut"), "outer/inner");
    link(inner.resolve("up"), "../second");

    flavor.writer().writeString(shortcut.resolve("../first"), "new");
    flavor.writer().writeString(shortcut.resolve("up"), "new");

    assertThat(names(directory.resolve("outer"))).containsExactly("first", "inner", "second");
    assertThat(names(directory)).containsExactly("outer", "shortcut");
  }

  @EachFlavor
  void replaceTakesTheLinksPlaceAndNothingFromItsFile(Flavor flavor) throws IOException {
    Path real = old(directory.resolve("real"));
    String plain = mode(real);
    chmod(real, "751");
    AtomicWriter writer = flavor.builder().symlinks(SymlinkPolicy.REPLACE).build();

    for (String destination : List.of("real", "absent", ".")) {
      Path target = link(directory.resolve("to" + destination), destination);
      writer.writeString(target, "new");

      assertThat(Files.isSymbolicLink(target)).isFalse();
      assertThat(mode(target)).isEqualTo(plain);
    }
    assertThat(real).hasContent("old");
  }

  @EachFlavor
  void rejectRefusesAFinalLinkEvenOneThatAppearsMeanwhile(Flavor flavor) throws IOException {
    Path real = old(directory.resolve("data/real"));
    Path target = directory.resolve("link");
    AtomicWriter writer = flavor.builder().symlinks(SymlinkPolicy.REJECT).build();

    assertRefused(
        FileSystemException.class,
        target,
        () -> writer.write(target, out -> link(target, "data/real")));
    assertRefused(FileSystemException.class, target, () -> writer.write(target, unreached()))
        .withMessageContainingAll("symbolic link", "REJECT");
    assertThat(target).isSymbolicLink().hasContent("old");

    writer.writeString(link(directory.resolve("parent"), "data").resolve("real"), "new");
    assertThat(real).hasContent("new");
  }

  @EachFlavor
  void toCreateOnlyALinkIsAFileThatExists(Flavor flavor) throws IOException {
    Path target = link(directory.resolve("link"), "absent");

    for (SymlinkPolicy policy : SymlinkPolicy.values()) {
      AtomicWriter fail = flavor.builder().symlinks(policy).overwrite(OverwriteMode.FAIL).build();
      AtomicWriter skip = fail.mutate().overwrite(OverwriteMode.SKIP).build();

      assertRefused(
          FileAlreadyExistsException.class, target, () -> fail.write(target, unreached()));
      assertThat(skip.write(target, unreached()).written()).isFalse();
    }
    assertThat(names(directory)).containsExactly("link");
  }

  @EachFlavor
  void aLoopIsRefused(Flavor flavor) throws IOException {
    Path target = link(directory.resolve("ping"), "pong");
    link(directory.resolve("pong"), "ping");

    assertRefused(
            FileSystemException.class, target, () -> flavor.writer().write(target, unreached()))
        .withMessageContaining("Too many levels of symbolic links");
  }

  @EachFlavor
  @EnabledOnOs(OS.LINUX)
  void aLinkThatEndsInASlashNamesNoFile(Flavor flavor) throws IOException {
    Path real = old(directory.resolve("real"));

    for (String destination : List.of("real/", "absent/", "absent/.")) {
      Path target = directory.resolve("link");
      Shell.run("ln", "-sfn", destination, target);

      assertRefused(
          FileSystemException.class, target, () -> flavor.writer().writeString(target, "new"));
    }
    assertThat(real).hasContent("old");
    assertThat(names(directory)).containsExactly("link", "real");
  }

  @EachFlavor
  void yourOwnLinkInAStickyDirectoryIsFollowed(Flavor flavor) throws IOException {
    Path shared = chmod(Files.createDirectory(directory.resolve("shared")), "1777");

    flavor.writer().writeString(link(shared.resolve("link"), "../real"), "new");

    assertThat(directory.resolve("real")).hasContent("new");
  }
}
