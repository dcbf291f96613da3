package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.setMode;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.testing.Mount;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Updates and backups among users, and through a second mount. */
@Tag("system")
@SuppressWarnings("try") // A holder does its work by being open.
class OtherUsersTest {
  @TempDir static Path base;
  private static Child alice;
  private static Child bob;

  private Path directory;
  private Path file;

  @BeforeAll
  static void logIn() throws Exception {
    // The build's own directories may be closed to other users.
    Path classes = Files.createDirectory(base.resolve("classes"));
    for (Class<?> type : List.of(AtomicWriter.class, Worker.class)) {
      Shell.run(
          "cp",
          "-r",
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()) + "/.",
          classes);
    }
    Shell.run("chmod", "-R", "a+rX", base);
    alice = user(61001, classes);
    bob = user(61002, classes);
  }

  private static Child user(int id, Path classes) throws IOException {
    return Child.worker(
        List.of("-cp", classes.toString()),
        false,
        "setpriv",
        "--reuid=" + id,
        "--regid=" + id,
        "--groups=61000",
        "sh",
        "-c",
        "cd / && umask 077 && exec \"$@\"",
        "sh");
  }

  @AfterAll
  static void logOut() {
    alice.close();
    bob.close();
  }

  @BeforeEach
  void shareACounter() throws Exception {
    directory = setMode(Files.createTempDirectory(base, "shared"), "rwxrwx---");
    file = setMode(Files.writeString(directory.resolve("counter"), "0"), "rw-rw----");
    Shell.run("chgrp", "-R", "61000", directory);
    alice.ask("backups", 0);
    alice.ask("inPlaceFallback", false);
  }

  @Test
  void usersWithPrivateUmasksShareTheLock() throws Exception {
    alice.send("count", file, 2, 40);
    bob.send("count", file, 2, 40);
    assertThat(List.of(alice.answer(), bob.answer())).containsOnly("done");
    assertThat(file).hasContent("160");

    try (Holder root = new Holder(file)) {
      assertThat(List.of(alice.ask("attempt", file), bob.ask("attempt", file)))
          .containsOnly("locked");
    }
  }

  @Test
  void anotherUsersLockServesInAStickyDirectory() throws Exception {
    Shell.run("chmod", "1777", directory);
    Files.delete(file);
    assertThat(bob.ask("attempt", file)).isEqualTo("done");
    Files.delete(file);
    assertThat(alice.ask("attempt", file)).isEqualTo("done");
  }

  @Test
  void unreadableFileIsAnErrorAndNotAbsent() throws Exception {
    setMode(file, "rw--w----");
    assertThat(alice.ask("attempt", file)).contains("AccessDeniedException", file.toString());
    assertThat(file).hasContent("0");
  }

  @Test
  void updateInPlaceNeedsItsLockFile() throws Exception {
    setMode(directory, "rwxr-x---");
    alice.ask("inPlaceFallback", true);
    assertThat(alice.ask("count", file, 1, 1))
        .contains("AccessDeniedException", "directory " + directory, "needs the lock");

    assertThat(Worker.attempt(file)).isEqualTo("done");
    assertThat(alice.ask("count", file, 1, 1)).isEqualTo("done");
    assertThat(file).hasContent("2");
  }

  @Test
  void writeInPlaceIsRefusedIfNoBackupCanBeMade() throws Exception {
    setMode(directory, "rwxr-x---");
    alice.ask("inPlaceFallback", true);
    alice.ask("backups", 1);
    assertThat(alice.ask("write", file, "new")).contains("AccessDeniedException", "unchanged");
    assertThat(file).hasContent("0");
  }

  @Test
  void backupOfAnotherUsersFileOpensItToNoOneElse() throws Exception {
    setMode(file, "rw-r-----");
    alice.ask("backups", 2);
    assertThat(List.of(alice.ask("write", file, 1), alice.ask("write", file, 2)))
        .containsOnly("done");

    assertThat(contentsOf(directory))
        .containsExactly("counter=2", "counter.bak=1", "counter.bak.2=0");
    assertThat(Shell.run("stat", "-c", "%a %g", file + ".bak", file + ".bak.2").lines())
        .containsOnly("640 61000");
  }

  @Test
  void bindMountSharesTheLockAndDoesNotDropIt() throws Exception {
    try (Mount second = Mount.at(base.resolve("second"), "--bind", directory);
        Holder holder = new Holder(file)) {
      assertThat(Worker.attempt(second.root().resolve("counter"))).isEqualTo("locked");
      assertThat(bob.ask("attempt", file)).isEqualTo("locked");
    }
  }

  @Test
  void aSourceThatCannotBeRemovedIsNotMovedInPlace() throws Exception {
    alice.ask("inPlaceFallback", true);
    for (String mode : List.of("755", "1777")) {
      Path inbox = Files.createDirectory(directory.resolve(mode));
      Path source = setMode(Files.writeString(inbox.resolve("job"), "job"), "rw-r--r--");
      Shell.run("chmod", mode, inbox);

      for (Path target : List.of(file, directory.resolve("new"))) {
        assertThat(alice.ask("move", source, target)).contains("AccessDenied", "cannot be removed");
      }

      assertThat(contentsOf(inbox)).containsExactly("job=job");
      assertThat(contentsOf(directory)).containsExactly("counter=0");
    }
  }
}
