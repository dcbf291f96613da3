package io.github.atomicwrites.faults;

import static io.github.atomicwrites.faults.Scenario.Trait.LOCKS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.faults.Disk.Content;
import io.github.atomicwrites.platform.Committer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/** One run of a scenario, in a directory of its own that closing removes. */
final class Run implements Closeable {
  final Scenario scenario;
  final Path directory;
  final SortedMap<String, Content> before;
  final Set<Path> generationsBefore;
  Object result;
  Throwable failure;

  Run(Scenario scenario, Path parent) throws IOException {
    this.scenario = scenario;
    this.directory = Files.createTempDirectory(parent.toRealPath(), "run");
    scenario.arrange(directory);
    this.before = Disk.visible(directory);
    this.generationsBefore = Set.copyOf(Disk.generations(directory));
  }

  /** Runs the operation on the directory under that path, and notes how it ended. */
  void perform(Committer committer, Path root) {
    try {
      result = scenario.action.run(scenario.writer(committer), root);
    } catch (IOException | RuntimeException | AssertionError e) {
      failure = e;
    }
  }

  /** Checks a run without a fault against its scenario, and returns what it left. */
  SortedMap<String, Content> expectSuccess() throws IOException {
    if (failure != null) {
      throw new AssertionError("it fails without a fault", failure);
    }
    SortedMap<String, Content> after = Disk.visible(directory);
    Map<String, String> expected = texts(before);
    scenario.changes.forEach((name, text) -> expected.compute(name, (key, old) -> text));
    assertThat(texts(after)).isEqualTo(expected);
    assertThat(Disk.litter(directory))
        .isEqualTo(result instanceof Path p ? List.of(real(p)) : List.of());
    return after;
  }

  /** Once the storage is well again, the same operation finds its lock free. */
  void expectLockFree() throws IOException {
    if (scenario.traits.contains(LOCKS)) {
      AtomicWriter again =
          scenario
              .writer(Committer.platform())
              .mutate()
              .overwrite(OverwriteMode.REPLACE)
              .fsync(FsyncPolicy.NONE)
              .build();
      scenario.action.run(again, directory);
    }
  }

  String nameOf(Path path) {
    return directory.relativize(real(path)).toString();
  }

  private static Path real(Path path) {
    return FaultyFileSystem.real(path);
  }

  private static Map<String, String> texts(Map<String, Content> files) {
    Map<String, String> texts = new HashMap<>();
    files.forEach((name, content) -> texts.put(name, content.text()));
    return texts;
  }

  @Override
  public void close() throws IOException {
    Disk.delete(directory);
  }
}
