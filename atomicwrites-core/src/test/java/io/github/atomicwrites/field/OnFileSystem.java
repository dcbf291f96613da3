package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.orphan;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.ProbeReport;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.CommitterContract;
import io.github.atomicwrites.platform.CommitterContract.Feature;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Mounts one file system, and holds both committers and both kinds of writer to their word on it.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnFileSystem {
  private Path root;
  private Closeable mount;

  /** An empty directory on the file system, for one test. */
  Path directory;

  abstract Closeable mount(Path point) throws IOException;

  /** Returns the type that a probe must report. */
  abstract String type();

  /** Returns what the native committer cannot do there. */
  Set<Feature> missing() {
    return Set.of();
  }

  /** Returns the reasons that a probe may give, where the empty one is a pass. */
  List<String> probeFindings() {
    return List.of("");
  }

  @BeforeAll
  void mountIt(@TempDir Path temp) throws IOException {
    root = temp.resolve("mount");
    mount = mount(root);
  }

  @AfterAll
  void unmountIt() throws IOException {
    if (mount != null) {
      mount.close();
    }
  }

  @BeforeEach
  void makeTheDirectory() throws IOException {
    directory = Files.createTempDirectory(root, "test");
  }

  @Nested
  class NativeCommitter extends CommitterContract {
    @Override
    protected Committer committer() {
      return Committer.platform();
    }

    @Override
    protected Path root(Path temp) {
      return root;
    }

    @Override
    protected Set<Feature> lacks() {
      return missing();
    }
  }

  @Nested
  class PortableCommitter extends NativeCommitter {
    @Override
    protected Committer committer() {
      return Committer.portable();
    }

    @Override
    protected Set<Feature> lacks() {
      Set<Feature> lacks = EnumSet.of(Feature.EXCHANGE);
      lacks.addAll(missing());
      return lacks;
    }
  }

  @EachFlavor
  void everyOperationCreatesAndReplacesDurablyAndLosesNothing(Flavor flavor) throws IOException {
    Downgrades downgrades = new Downgrades();
    AtomicWriter plain = flavor.builder().listener(downgrades).build();
    AtomicWriter elaborate = plain.mutate().tempDir(Path.of(".staging")).backups(1).build();

    for (Route route : Route.values()) {
      for (AtomicWriter writer : List.of(plain, elaborate)) {
        Path target = directory.resolve("file");
        route.write(writer, target, "first");
        WriteResult result = route.write(writer, target, "second");

        assertThat(result.atomic()).isTrue();
        assertThat(result.durability()).isEqualTo(FsyncPolicy.FULL);
        assertThat(target).hasContent("second");
        assertThat(writer.delete(target)).isTrue();
      }
    }
    assertThat(downgrades.details).isEmpty();
    assertThat(names(directory)).containsExactly(".staging", "file.bak");
    assertThat(directory.resolve("file.bak")).hasContent("first");
  }

  @EachFlavor
  void theProbeKnowsItAndASweepTellsTheLivingFromTheDead(Flavor flavor) throws IOException {
    ProbeReport report = flavor.writer().probe(directory);
    assertThat(report.reason().orElse("")).isIn(probeFindings());
    assertThat(report.fileSystemType()).isEqualTo(type());

    Path orphan = orphan(directory);
    try (PendingFile pending = flavor.writer().open(directory.resolve("file"))) {
      pending.prepare();
      assertThat(flavor.writer().sweep(directory, Duration.ZERO)).containsExactly(orphan);
      pending.commit();
    }
    assertThat(names(directory)).containsExactly("file");
  }
}
