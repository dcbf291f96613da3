package io.github.atomicwrites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @TempDir Path directory;
  private final AtomicWriter writer = AtomicWriter.create();

  @Test
  void aNullArgumentIsNamed() throws Exception {
    Path target = Files.writeString(directory.resolve("file"), "old");
    Map<Class<?>, Object> samples =
        Map.of(
            Path.class,
            target,
            byte[].class,
            new byte[1],
            CharSequence.class,
            "text",
            String.class,
            "name",
            InputStream.class,
            InputStream.nullInputStream(),
            Duration.class,
            Duration.ZERO,
            IoConsumer.class,
            (IoConsumer<Object>) value -> {},
            IoBiConsumer.class,
            (IoBiConsumer<Object, Object>) (first, second) -> {},
            IoFunction.class,
            (IoFunction<Object, Object>) value -> "");
    int checked = 0;
    for (Object subject : List.of(writer, AtomicWriter.builder())) {
      for (var method : subject.getClass().getMethods()) {
        var parameters = method.getParameters();
        for (int i = 0; i < parameters.length; i++) {
          if (method.getDeclaringClass() != Object.class
              && !parameters[i].getType().isPrimitive()) {
            Object[] arguments = Stream.of(method.getParameterTypes()).map(samples::get).toArray();
            arguments[i] = null;

            assertThatThrownBy(() -> method.invoke(subject, arguments), "%s", method)
                .cause()
                .isInstanceOf(NullPointerException.class)
                .hasMessage(parameters[i].getName() + " must not be null");
            checked++;
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(35);
    assertThat(target).hasContent("old");
    assertThat(Folder.names(directory)).containsExactly("file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/x", "a\\b", ".tmp.", "é", "a b", "\0"})
  void anUnsafeSuffixIsRefused(String suffix) {
    assertThatThrownBy(() -> AtomicWriter.builder().tempSuffix(suffix))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("tempSuffix", "separator");
  }

  @Test
  void aNegativeSettingIsRefused() {
    AtomicWriter.Builder builder = AtomicWriter.builder();

    assertThatThrownBy(() -> builder.backups(-1)).hasMessageStartingWith("backups must not be");
    assertThatThrownBy(() -> builder.generations(-1)).hasMessageStartingWith("generations must");
    assertThatThrownBy(() -> builder.lockTimeout(Duration.ofNanos(-1)))
        .hasMessageStartingWith("lockTimeout must");
  }

  @ParameterizedTest
  @EnumSource
  void aMissingParentIsNamedWithTheRemedy(Flavor flavor) throws IOException {
    Path target = directory.resolve("missing/file");
    for (Path tempDir : List.of(Path.of(""), Path.of("staging"), directory)) {
      assertThatThrownBy(() -> flavor.builder().tempDir(tempDir).build().writeString(target, "new"))
          .isInstanceOf(NoSuchFileException.class)
          .hasMessageContainingAll(target.toString(), "does not exist", "createDirectories");
    }
    assertThat(Folder.names(directory)).isEmpty();
  }

  @Test
  void aDirectoryIsNeitherReplacedNorMovedNorDeleted() throws IOException {
    Path folder = Files.createDirectory(directory.resolve("folder"));

    assertThatThrownBy(() -> writer.writeString(folder, "new"))
        .hasMessageContaining("is a directory");
    assertThatThrownBy(() -> writer.delete(folder)).hasMessageContaining("is a directory");
    assertThatThrownBy(() -> writer.move(folder, directory.resolve("moved")))
        .hasMessageContaining("is a directory");

    assertThat(folder).isDirectory();
  }

  @Test
  void aMissingSourceIsTheFileThatTheErrorNames() throws IOException {
    Path source = directory.resolve("missing");
    Path target = Files.writeString(directory.resolve("file"), "old");

    assertThatThrownBy(() -> writer.copy(source, target))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageStartingWith(source.toString());
    assertThatThrownBy(() -> writer.move(source, target))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageStartingWith(source.toString());

    assertThat(target).hasContent("old");
  }

  @Test
  void aBuilderAndItsWritersDoNotAffectEachOther() {
    AtomicWriter.Builder builder = AtomicWriter.builder().fsync(FsyncPolicy.FILE);
    AtomicWriter first = builder.build();
    builder.fsync(FsyncPolicy.NONE);
    AtomicWriter second = first.mutate().overwrite(OverwriteMode.FAIL).build();

    assertThat(first.overwrite()).isEqualTo(OverwriteMode.REPLACE);
    assertThat(List.of(first.fsync(), second.fsync())).containsOnly(FsyncPolicy.FILE);
  }
}
