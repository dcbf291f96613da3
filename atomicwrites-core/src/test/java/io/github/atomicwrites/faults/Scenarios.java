package io.github.atomicwrites.faults;

import static io.github.atomicwrites.faults.Scenario.Trait.EXCHANGES;
import static io.github.atomicwrites.faults.Scenario.Trait.IN_PLACE;
import static io.github.atomicwrites.faults.Scenario.Trait.KEEPS;
import static io.github.atomicwrites.faults.Scenario.Trait.LOCKS;
import static io.github.atomicwrites.faults.Scenario.Trait.SWEEPS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.IoFunction;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Every operation, and each setting that changes which calls it makes. */
final class Scenarios {
  static final String OLD = "old content";

  /** Larger than the first buffer, so that it takes several calls. */
  static final String NEW = "new " + "0123456789".repeat(1000);

  private static final Set<PosixFilePermission> PLAIN =
      PosixFilePermissions.fromString("rw-r--r--");
  private static final byte[] BYTES = NEW.getBytes(UTF_8);
  private static final AtomicWriter HEALTHY =
      AtomicWriter.builder().fsync(FsyncPolicy.NONE).build();
  private static final Scenario.Action WRITE = (w, d) -> w.write(d.resolve("file"), BYTES);
  private static final Scenario.Action MOVE =
      (w, d) -> w.move(d.resolve("in/source"), d.resolve("file"));

  private Scenarios() {}

  static List<Scenario> all() {
    return Stream.of(writes(), settings(), pending(), moves(), sets(), inPlace(), upkeep())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Scenario> writes() {
    return List.of(
        replacing("write", WRITE),
        replacing("write over a plain file", WRITE)
            .given(d -> Files.setPosixFilePermissions(d.resolve("file"), PLAIN)),
        new Scenario("write a new file", WRITE).leaves("file", NEW),
        replacing("stream", (w, d) -> w.write(d.resolve("file"), Scenarios::writeInPieces)),
        replacing(
            "stream that swallows errors",
            (w, d) -> w.write(d.resolve("file"), Scenarios::writeCarelessly)),
        replacing("text", (w, d) -> w.writeText(d.resolve("file"), out -> out.write(NEW))),
        replacing("writeFile", Scenarios::writeFile),
        replacing("writeFile in a shelter", Scenarios::writeFile).given(Scenarios::expose),
        new Scenario("writeFile a new file", Scenarios::writeFile).leaves("file", NEW),
        replacing(
            "copy a stream", (w, d) -> w.copy(new ByteArrayInputStream(BYTES), d.resolve("file"))),
        replacing("copy a file", (w, d) -> w.copy(d.resolve("source"), d.resolve("file")))
            .given("source", NEW),
        replacing("update", Scenarios::update).that(LOCKS),
        new Scenario("update a new file", (w, d) -> w.updateString(d.resolve("file"), old -> NEW))
            .that(LOCKS)
            .leaves("file", NEW));
  }

  private static List<Scenario> settings() {
    return List.of(
        replacing("fsync FILE", WRITE).with(b -> b.fsync(FsyncPolicy.FILE)),
        replacing("fsync NONE", WRITE).with(b -> b.fsync(FsyncPolicy.NONE)),
        replacing("tempDir", WRITE).with(b -> b.tempDir(Path.of("staging"))),
        new Scenario("tempDir and a new file", WRITE)
            .with(b -> b.tempDir(Path.of("staging")))
            .leaves("file", NEW),
        new Scenario(
                "shelter",
                (w, d) -> w.mutate().tempDir(d).build().write(d.resolve("private/file"), BYTES))
            .given("private/file", OLD)
            .given(Scenarios::expose)
            .given(d -> Files.setAttribute(d.resolve("private"), "unix:mode", 0700))
            .leaves("private/file", NEW),
        new Scenario("new parents", (w, d) -> w.write(d.resolve("a/b/file"), BYTES))
            .with(b -> b.createDirectories(true))
            .leaves("a/b/file", NEW),
        new Scenario("create-only", WRITE)
            .with(b -> b.overwrite(OverwriteMode.FAIL))
            .leaves("file", NEW),
        new Scenario("SKIP a new file", WRITE)
            .with(b -> b.overwrite(OverwriteMode.SKIP))
            .leaves("file", NEW),
        new Scenario("SKIP an existing file", WRITE)
            .with(b -> b.overwrite(OverwriteMode.SKIP))
            .given("file", OLD),
        new Scenario("IF_CHANGED and equal", WRITE)
            .with(b -> b.overwrite(OverwriteMode.IF_CHANGED))
            .given("file", NEW),
        new Scenario("IF_CHANGED and different", WRITE)
            .with(b -> b.overwrite(OverwriteMode.IF_CHANGED))
            .given("file", NEW.replace("new", "old"))
            .leaves("file", NEW),
        replacing("permissions", WRITE).with(Scenarios::ownerOnly),
        replacing("validator", WRITE)
            .with(b -> b.validator(temp -> assertThat(Files.readString(temp)).isEqualTo(NEW))),
        new Scenario("through a link", WRITE)
            .given("real/file", OLD)
            .given(d -> Files.createSymbolicLink(d.resolve("file"), Path.of("real/file")))
            .leaves("file", NEW)
            .leaves("real/file", NEW),
        replacing("first backup", WRITE).with(b -> b.backups(1)).leaves("file.bak", OLD),
        replacing("backups", WRITE)
            .with(b -> b.backups(3))
            .given("file.bak", "older")
            .given("file.bak.2", "oldest")
            .given("file.bak.3", "dropped")
            .leaves("file.bak", OLD)
            .leaves("file.bak.2", "older")
            .leaves("file.bak.3", "oldest"));
  }

  private static List<Scenario> pending() {
    return List.of(
        replacing("commit", opened(PendingFile::commit)),
        replacing(
            "prepare and commit",
            opened(
                file -> {
                  file.prepare();
                  return file.commit();
                })),
        replacing("commitOrKeep", opened(Scenarios::commitOrKeep)).that(KEEPS),
        new Scenario("keep", opened(PendingFile::keep)).given("file", OLD).that(KEEPS),
        new Scenario("close without a commit", opened(file -> null)).given("file", OLD));
  }

  /** Opens up a run's directory and the test's, which are born private. */
  private static void expose(Path directory) throws IOException {
    for (Path each : List.of(directory, directory.getParent())) {
      Files.setPosixFilePermissions(each, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
  }

  private static List<Scenario> moves() {
    return List.of(
        moving("move").given("file", OLD),
        moving("move with permissions").given("file", OLD).with(Scenarios::ownerOnly),
        moving("move create-only").with(b -> b.overwrite(OverwriteMode.FAIL)),
        new Scenario(
                "move a link onto its file", (w, d) -> w.move(d.resolve("link"), d.resolve("file")))
            .given("file", OLD)
            .given(d -> Files.createSymbolicLink(d.resolve("link"), Path.of("file"))),
        new Scenario("delete", (w, d) -> w.delete(d.resolve("file")))
            .given("file", OLD)
            .removes("file"));
  }

  private static List<Scenario> sets() {
    return List.of(
        batching("batch").given("file", OLD),
        batching("batch create-only").with(b -> b.overwrite(OverwriteMode.FAIL)),
        publishing("publishDirectory"),
        publishing("publishDirectory create-only").with(b -> b.overwrite(OverwriteMode.FAIL)),
        publishing("publishDirectory and prune")
            .given(d -> HEALTHY.publishDirectory(d.resolve("site"), tree -> fill(tree, "older")))
            .given(d -> HEALTHY.publishDirectory(d.resolve("site"), tree -> fill(tree, OLD))),
        publishing("publishDirectory adopts")
            .that(EXCHANGES)
            .given("site/index", OLD)
            .leaves("site.bak/index", OLD));
  }

  private static List<Scenario> inPlace() {
    return Stream.of(
            replacing("in place", WRITE),
            new Scenario("in place, a new file", WRITE).leaves("file", NEW),
            replacing("in place with a backup", WRITE)
                .with(b -> b.backups(1))
                .leaves("file.bak", OLD),
            replacing("in place commitOrKeep", opened(Scenarios::commitOrKeep)).that(KEEPS),
            moving("in place move").given("file", OLD),
            batching("in place in a batch").given("file", OLD))
        .map(s -> s.that(IN_PLACE).with(b -> b.inPlaceFallback(true)).through(noRenameTo("file")))
        .toList();
  }

  private static List<Scenario> upkeep() {
    String orphan = Disk.PREFIX + "-0123456789abcdef-";
    return List.of(
        new Scenario("probe", AtomicWriter::probe).given("file", OLD),
        replacing("sweep", Scenarios::sweepAroundWriter)
            .that(SWEEPS)
            .given(Disk.PREFIX + "-lease-0123456789abcdef", "")
            .given(orphan + "0000000000000001.tmp", "orphan")
            .given(orphan + "0000000000000002.tmp/index", "orphan")
            .given("sub/" + orphan + "0000000000000003.tmp", "orphan")
            .given("sub/other.tmp", "not ours"));
  }

  private static Scenario replacing(String name, Scenario.Action action) {
    return new Scenario(name, action).given("file", OLD).leaves("file", NEW);
  }

  private static Scenario moving(String name) {
    return new Scenario(name, MOVE)
        .given("in/source", NEW)
        .removes("in/source")
        .leaves("file", NEW);
  }

  private static Scenario batching(String name) {
    Scenario.Action action =
        (writer, directory) -> {
          try (WriteBatch batch = writer.batch()) {
            batch.writeString(directory.resolve("first"), "one");
            batch.write(directory.resolve("file"), BYTES);
            batch.write(directory.resolve("sub/last"), out -> out.write('3'));
            return batch.commit();
          }
        };
    return new Scenario(name, action)
        .given(d -> Files.createDirectory(d.resolve("sub")))
        .leaves("first", "one")
        .leaves("file", NEW)
        .leaves("sub/last", "3");
  }

  private static Scenario publishing(String name) {
    return new Scenario(name, (w, d) -> w.publishDirectory(d.resolve("site"), t -> fill(t, NEW)))
        .that(LOCKS)
        .leaves("site/index", NEW)
        .leaves("site/sub/page", NEW);
  }

  private static void fill(Path tree, String text) throws IOException {
    Files.writeString(tree.resolve("index"), text);
    Files.writeString(Files.createDirectory(tree.resolve("sub")).resolve("page"), text);
  }

  private static Scenario.Action opened(IoFunction<PendingFile, Object> end) {
    return (writer, directory) -> {
      try (PendingFile file = writer.open(directory.resolve("file"))) {
        file.outputStream().write(BYTES);
        file.writer().write("to be cut off");
        file.channel().truncate(BYTES.length).position(0).read(ByteBuffer.allocate(1));
        return end.apply(file);
      }
    };
  }

  private static WriteResult commitOrKeep(PendingFile file) throws IOException {
    file.prepare();
    try {
      return file.commitOrKeep();
    } catch (NotDurableException | IncompleteCommitException e) {
      throw e;
    } catch (IOException e) {
      throw new AssertionError("prepared content was discarded", e);
    }
  }

  private static void writeInPieces(OutputStream out) throws IOException {
    for (int at = 0; at < BYTES.length; at += 4000) {
      out.write(BYTES, at, Math.min(4000, BYTES.length - at));
      out.flush();
    }
  }

  private static void writeCarelessly(OutputStream out) {
    try {
      writeInPieces(out);
    } catch (IOException swallowed) {
      // As PrintStream does.
    }
  }

  private static WriteResult writeFile(AtomicWriter writer, Path directory) throws IOException {
    return writer.writeFile(directory.resolve("file"), temp -> Files.write(temp, BYTES));
  }

  /** Content that was misread, or taken for absent, would be published as the wrong text. */
  private static WriteResult update(AtomicWriter writer, Path directory) throws IOException {
    return writer.updateString(
        directory.resolve("file"), old -> old.orElse("absent").replace(OLD, NEW));
  }

  /** The live writer is healthy, and its commit fails if the sweep has removed its temp file. */
  private static Object sweepAroundWriter(AtomicWriter writer, Path directory) throws IOException {
    Path target = FaultyFileSystem.real(directory).resolve("file");
    try (PendingFile live = HEALTHY.open(target)) {
      live.outputStream().write(BYTES);
      live.prepare();
      List<Path> removed = writer.sweep(directory, Duration.ZERO);
      assertThat(removed).noneMatch(path -> Files.exists(FaultyFileSystem.real(path)));
      try {
        return live.commit();
      } catch (IOException e) {
        throw new AssertionError("the sweep broke a live write", e);
      }
    }
  }

  private static void ownerOnly(AtomicWriter.Builder builder) {
    builder.permissions(PosixFilePermissions.fromString("rw-------"));
  }

  /** Stands for a mount on which that name cannot be renamed to. */
  private static UnaryOperator<Committer> noRenameTo(String name) {
    return committer ->
        new ForwardingCommitter(committer) {
          @Override
          public void replace(Path source, Path target) throws IOException {
            if (target.getFileName().toString().equals(name)) {
              throw new AtomicMoveNotSupportedException(
                  source.toString(), target.toString(), "Invalid cross-device link");
            }
            super.replace(source, target);
          }
        };
  }
}
