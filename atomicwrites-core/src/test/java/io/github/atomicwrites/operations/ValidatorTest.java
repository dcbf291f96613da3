package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.mode;
import static io.github.atomicwrites.operations.Disk.modeOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValidatorTest {
  private final Spy spy = new Spy();
  @TempDir Path directory;
  @TempDir Path scratch;
  private Path file;

  @BeforeEach
  void createFile() throws IOException {
    file = Files.writeString(directory.resolve("file"), "old");
  }

  @ParameterizedTest
  @EnumSource
  void seesTheFinishedFileOnceBeforeAnythingChanges(Way way) throws IOException {
    List<String> seen = new ArrayList<>();
    AtomicWriter writer =
        spy.builder()
            .backups(1)
            .validator(
                temp -> {
                  seen.add(Files.readString(temp));
                  seen.addAll(contentsOf(directory));
                })
            .build();

    way.write(writer, file, "new", scratch);

    assertThat(seen).containsExactly("new", "file=old");
    assertThat(contentsOf(directory)).containsExactly("file=new", "file.bak=old");
  }

  @ParameterizedTest
  @EnumSource
  void vetoPassesThroughAndChangesNothing(Way way) throws IOException {
    IOException veto = new FileAlreadyExistsException("the validator's own");
    AtomicWriter writer =
        spy.builder()
            .backups(1)
            .inPlaceFallback(true)
            .validator(
                temp -> {
                  throw veto;
                })
            .build();

    assertThatThrownBy(() -> way.write(writer, file, "new", scratch)).isSameAs(veto);

    assertThat(contentsOf(directory)).containsExactly("file=old");
    assertThat(leftoversIn(directory)).isEmpty();
    assertThat(spy.calls).isEmpty();
    if (way == Way.MOVE) {
      assertThat(scratch.resolve("source")).hasContent("new");
    }
  }

  @ParameterizedTest
  @EnumSource
  void isNotAskedAboutASkip(Way way) throws IOException {
    List<Path> seen = new ArrayList<>();
    AtomicWriter writer =
        spy.builder().overwrite(OverwriteMode.IF_CHANGED).validator(seen::add).build();
    assertThat(way.write(writer, file, "old", scratch).written()).isFalse();
    assertThat(seen).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @DisabledOnOs(OS.WINDOWS)
  void anotherProgramCanReadTheFileInItsFinalMode(boolean nativeCalls) throws IOException {
    List<String> seen = new ArrayList<>();
    AtomicWriter.builder()
        .nativeCalls(nativeCalls)
        .permissions(mode("rw-r-----"))
        .validator(temp -> seen.add(Shell.run("cat", temp) + " " + modeOf(temp)))
        .build()
        .writeString(file, "new");
    assertThat(seen).containsExactly("new rw-r-----");
  }

  @ParameterizedTest
  @EnumSource
  void sweepMeanwhileLeavesTheFileAlone(Way way) throws IOException {
    AtomicWriter writer =
        spy.builder()
            .validator(
                temp -> {
                  Files.readString(temp);
                  assertThat(AtomicWriter.create().sweep(directory, Duration.ZERO)).isEmpty();
                })
            .build();
    way.write(writer, file, "new", scratch);
    assertThat(file).hasContent("new");
  }
}
