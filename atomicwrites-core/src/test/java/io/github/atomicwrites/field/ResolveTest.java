package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.link;
import static io.github.atomicwrites.field.Disk.old;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.atomicwrites.AtomicWriter;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResolveTest {
  private final AtomicWriter writer = AtomicWriter.create();

  @TempDir Path directory;

  private void assertInvalid(AtomicWriter resolver, String name, String reason) {
    assertThatExceptionOfType(InvalidPathException.class)
        .as(name)
        .isThrownBy(() -> resolver.resolve(directory, name))
        .withMessageContaining(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a", "a/b/c.txt", "two words", "..a", "a..b", ".hidden", "a.bak", "%2e%2e"})
  void anOrdinaryNameIsInsideTheDirectoryAndNothingIsMade(String name) throws IOException {
    assertThat(writer.resolve(directory, name)).isEqualTo(directory.resolve(name));
    assertThat(directory).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "'', empty",
    "/, absolute",
    "/a, absolute",
    "., . or ..",
    ".., . or ..",
    "../a, . or ..",
    "a/../../b, . or ..",
    "a/../b, . or ..",
    "a/., . or ..",
    ".atomicwrites, reserved",
    ".ATOMICWRITES-lock-1, reserved",
    "a/.atomicwrites-gen-1/b, reserved"
  })
  void anUnsafeNameIsRefusedWithTheReason(String name, String reason) {
    assertInvalid(writer, name, reason);
  }

  @Test
  void whatNoFileSystemTakesIsRefused() throws IOException {
    assertThat(writer.resolve(directory, "n".repeat(255))).hasParentRaw(directory);
    assertInvalid(writer, "n".repeat(256), "255 bytes");
    assertInvalid(writer, "a/".repeat(100_000), "4095 characters");
    assertInvalid(writer, "a\0b", "char");
  }

  @Test
  void theTempDirectoryAndBackupsAreReservedWhenTheyAreInUse() {
    AtomicWriter relative = writer.mutate().tempDir(Path.of("./staging/files")).backups(1).build();
    AtomicWriter absolute = writer.mutate().tempDir(directory.resolve("a/temp")).build();

    for (String name : List.of("staging", "a/STAGING/b", "a.bak", "a.BAK.2")) {
      assertInvalid(relative, name, "reserved");
    }
    assertInvalid(absolute, "a/temp/file", "reserved");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkMayNotLeaveTheDirectory(@TempDir Path outside) throws IOException {
    link(directory.resolve("out"), outside.toString());
    link(directory.resolve("up"), "..");
    link(directory.resolve("chain"), "out");
    link(directory.resolve("file"), old(outside.resolve("file")).toString());
    link(directory.resolve("dangling"), outside.resolve("absent").toString());
    link(directory.resolve("loop"), "loop");

    for (String name :
        List.of("out", "out/new", "up/new", "chain/a/b", "file", "dangling", "loop")) {
      assertInvalid(writer, name, "leaves the directory");
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkMayLeadAnywhereInsideButToTheLibrarysFiles(@TempDir Path outside) throws IOException {
    old(directory.resolve("data/file"));
    link(directory.resolve("inside"), "data");
    link(directory.resolve("lock"), old(directory.resolve(".atomicwrites-lock-1")).toString());
    writer.publishDirectory(directory.resolve("site"), site -> old(site.resolve("index")));
    Path alias = link(outside.resolve("alias"), directory.toString());

    assertThat(writer.resolve(alias, "inside/file")).isEqualTo(alias.resolve("inside/file"));
    assertThat(writer.resolve(directory, "site/index")).hasContent("old");
    assertInvalid(writer, "lock", "reserved");
  }
}
