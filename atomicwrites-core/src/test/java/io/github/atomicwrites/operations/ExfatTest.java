package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.testing.Mount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file system that ignores case and has no links, through FUSE. */
@Tag("system")
@SuppressWarnings("try") // A holder does its work by being open.
class ExfatTest {
  @TempDir static Path base;
  private static Mount mount;

  private final AtomicWriter writer = AtomicWriter.create();

  @BeforeAll
  static void mount() throws IOException {
    Mount.format(base.resolve("image"), "exfat", 32);
    mount =
        Mount.at(base.resolve("mount"), "-t", "exfat-fuse", "-o", "loop", base.resolve("image"));
  }

  @AfterAll
  static void unmount() throws IOException {
    mount.close();
  }

  @Test
  void everyLetterCaseSharesTheLock() throws Exception {
    List<Path> spellings = spellingsIn("Held");
    try (Child other = Child.worker(false);
        Holder holder = new Holder(spellings.get(1))) {
      for (Path spelling : spellings) {
        assertThat(Worker.attempt(spelling)).as("%s", spelling).isEqualTo("locked");
        assertThat(other.ask("attempt", spelling)).as("%s", spelling).isEqualTo("locked");
      }
    }
    assertThatThrownBy(
            () -> writer.update(spellings.get(1), (in, out) -> Worker.attempt(spellings.get(2))))
        .isInstanceOf(IllegalStateException.class);
  }

  /** The kernel caches a size for each spelling, and would cut a read short at an old one. */
  @Test
  void everyLetterCaseReadsTheWholeFile() throws Exception {
    List<Path> spellings = spellingsIn("Grown");
    Task.whileRepeating(
        () -> spellings.stream().filter(Files::exists).count(),
        () -> {
          for (int i = 0; i < 60; i++) {
            String expected = "x".repeat(i);
            writer.updateString(
                spellings.get(i % 3),
                current -> {
                  assertThat(current.orElse("")).isEqualTo(expected);
                  return expected + "x";
                });
          }
          return true;
        });
  }

  @Test
  void racingSpellingsLoseNoIncrement() throws Exception {
    List<Path> spellings = spellingsIn("Raced");
    try (Child one = Child.worker(true);
        Child two = Child.worker(false)) {
      one.send("count", spellings.get(1), 2, 30);
      two.send("count", spellings.get(2), 2, 30);
      for (int i = 0; i < 60; i++) {
        writer.updateString(spellings.get(i % 3), Worker::increment);
      }
      assertThat(List.of(one.answer(), two.answer())).containsOnly("done");
    }
    writer.updateString(spellings.get(0), Worker::increment);
    assertThat(spellings.get(0)).hasContent("181");
  }

  @Test
  void backupsAreCopies() throws IOException {
    Path directory = Files.createDirectory(mount.root().resolve("backups"));
    for (int version = 1; version <= 4; version++) {
      writer.mutate().backups(2).build().writeString(directory.resolve("file"), "" + version);
    }
    assertThat(contentsOf(directory)).containsExactly("file=4", "file.bak=3", "file.bak.2=2");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void publishDirectoryIsRefusedForWantOfSymlinks() throws IOException {
    Path directory = Files.createDirectory(mount.root().resolve("sets"));
    assertThatThrownBy(() -> writer.publishDirectory(directory.resolve("tls"), Worker.pair(1)))
        .hasMessageContaining("symbolic link could not be made");
    assertThat(named(directory, "")).isEqualTo(named(directory, Disk.LOCK));
  }

  private static List<Path> spellingsIn(String name) throws IOException {
    Path directory = Files.createDirectory(mount.root().resolve(name));
    Path shouted = mount.root().resolve(name.toUpperCase(Locale.ROOT));
    return List.of(
        directory.resolve("counter"), directory.resolve("Counter"), shouted.resolve("COUNTER"));
  }
}
