package io.github.atomicwrites.spring;

import static io.github.atomicwrites.spring.testing.Folders.names;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.ProbeReport;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.spring.AtomicFileException.State;
import io.github.atomicwrites.spring.testing.Faults;
import io.github.atomicwrites.spring.testing.Faults.Call;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.InputStreamSource;

class AtomicFileTemplateTest {
  private final Faults faults = new Faults();
  private final AtomicFileTemplate template =
      new AtomicFileTemplate(AtomicWriter.builder().committer(faults).build());
  private final AtomicFileTemplate createOnly = template.with(b -> b.overwrite(OverwriteMode.FAIL));
  private Path dir;
  private Path target;

  @BeforeEach
  void oldFile(@TempDir Path temp) throws IOException {
    dir = temp.toRealPath();
    target = Files.writeString(dir.resolve("target"), "old");
  }

  @Test
  void everyWayOfWritingReplacesTheFile() throws IOException {
    assertWrote(template.write(target, bytes("bytes")), "bytes");
    assertWrote(template.write(target, out -> out.write(bytes("stream"))), "stream");
    assertWrote(template.writeString(target, "café"), "café");
    assertWrote(template.writeText(target, out -> out.write("text")), "text");
    assertWrote(template.writeFile(target, temp -> Files.writeString(temp, "file")), "file");
    assertWrote(template.copy(new ByteArrayInputStream(bytes("in")), target), "in");
    assertWrote(template.copy(new ByteArrayResource(bytes("resource")), target), "resource");
    Path source = Files.writeString(dir.resolve("source"), "source");
    assertWrote(template.copy(source, target), "source");
    assertWrote(template.move(Files.writeString(source, "moved"), target), "moved");
    assertThat(names(dir)).containsExactly("target");
  }

  @Test
  void deleteSaysWhetherThereWasAFile() {
    assertThat(template.delete(target)).isTrue();
    assertThat(template.delete(target)).isFalse();
    assertThat(names(dir)).isEmpty();
  }

  @Test
  void updatesFromManyThreadsLoseNothing() {
    template.update(target, (current, next) -> next.write('0'));
    IntStream.range(0, 40)
        .parallel()
        .forEach(i -> template.updateString(target, n -> "" + (Integer.parseInt(n.get()) + 1)));
    assertThat(target).hasContent("40");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void publishesADirectory() {
    Path site = dir.resolve("site");
    template.publishDirectory(site, fresh -> Files.writeString(fresh.resolve("index"), "home"));
    assertThat(site).isSymbolicLink();
    assertThat(site.resolve("index")).hasContent("home");
  }

  @Test
  void probesAndSweeps() {
    assertThat(template.probe(dir).status()).isEqualTo(ProbeReport.Status.ATOMIC);
    assertThat(template.sweep(dir, Duration.ZERO)).isEmpty();
    assertThat(failureOf(() -> template.sweep(dir.resolve("absent"), Duration.ZERO)))
        .hasCauseInstanceOf(NoSuchFileException.class);
  }

  @Test
  void aSourcesStreamIsClosedAndItsFailureChangesNothing() {
    AtomicBoolean closed = new AtomicBoolean();
    InputStreamSource source =
        () ->
            new ByteArrayInputStream(bytes("new")) {
              @Override
              public void close() throws IOException {
                closed.set(true);
                throw new IOException("cannot close");
              }
            };
    assertUnchanged(failureOf(() -> template.copy(source, target)));
    assertThat(closed).isTrue();
    assertUnchanged(
        failureOf(() -> template.copy(new FileSystemResource(dir.resolve("x")), target)));
  }

  @Test
  void anExistingTargetIsAFileExistsException() {
    Path spelled = dir.resolve(".").resolve("target");
    AtomicFileException failure = failureOf(() -> createOnly.writeString(spelled, "new"));
    assertThat(failure).isInstanceOf(FileExistsException.class).hasMessageContaining("target");
    assertThat(failure.target()).isEqualTo(spelled);
    assertThat(failure.state()).isEqualTo(State.UNCHANGED);
    assertThat(target).hasContent("old");
  }

  @Test
  void everyCreateOnlyOperationThrowsFileExistsException() throws IOException {
    Path source = Files.writeString(dir.resolve("source"), "new");
    List<ThrowingCallable> operations =
        List.of(
            () -> createOnly.writeFile(target, temp -> {}),
            () -> createOnly.open(target, file -> {}),
            () -> createOnly.copy(source, target),
            () -> createOnly.move(source, target));
    for (ThrowingCallable operation : operations) {
      assertThat(failureOf(operation)).isInstanceOf(FileExistsException.class);
    }
    assertThat(target).hasContent("old");
  }

  @Test
  void aFailureThatACallbackSwallowsStillFailsTheOperation() {
    faults.fail(Call.SYNC_FILE, dir);
    assertUnchanged(
        failureOf(() -> template.open(target, file -> assertThatThrownBy(file::prepare))));
    assertUnchanged(
        failureOf(
            () ->
                createOnly.batch(
                    batch -> assertThatThrownBy(() -> batch.writeString(target, "")))));
  }

  @Test
  void whatWasLentIsUselessAfterTheCallback() {
    List<WriteBatch> leaked = new ArrayList<>();
    template.batch(leaked::add);
    assertThatIllegalStateException().isThrownBy(() -> leaked.get(0).writeString(target, "late"));
    assertThat(names(dir)).containsExactly("target");
  }

  @Test
  void aRenameWhoseResultIsUnknownSaysSo() {
    faults.before(
        Call.RENAME,
        target,
        () ->
            fail(
                new IncompleteCommitException(
                    target, List.of(), Map.of(), true, new IOException())));
    assertThat(failureOf(() -> template.writeString(target, "new")).state())
        .isEqualTo(State.UNKNOWN);
  }

  @Test
  void aValidatorsVetoChangesNothing() {
    AtomicFileTemplate strict =
        template.with(b -> b.validator(file -> fail(new IOException("bad"))));
    assertUnchanged(failureOf(() -> strict.writeString(target, "new")));
  }

  @Test
  void aCheckedExceptionFromACallbackIsTheCause() {
    IOException own = new IOException("mine");
    AtomicFileException failure = failureOf(() -> template.write(target, out -> fail(own)));
    assertThat(failure.getCause()).isSameAs(own);
    assertThat(failure).hasMessageContainingAll(target.toString(), "mine");
    assertUnchanged(failure);
  }

  @Test
  void anUncheckedExceptionFromACallbackPassesThrough() {
    RuntimeException own = new IllegalStateException();
    assertThatThrownBy(() -> template.writeText(target, out -> fail(own))).isSameAs(own);
    assertThatThrownBy(() -> template.batch(batch -> fail(own))).isSameAs(own);
    assertThatThrownBy(() -> template.open(target, file -> fail(own))).isSameAs(own);
    assertThat(target).hasContent("old");
  }

  @Test
  void whatACallbackDidToAnotherFileIsNotTakenForTheTargetsState() {
    Path other = dir.resolve("other");
    for (IOException own :
        List.of(
            new FileAlreadyExistsException(other.toString()),
            new NotDurableException(other, new IOException()))) {
      AtomicFileException failure = failureOf(() -> template.write(target, out -> fail(own)));
      assertThat(failure).isNotInstanceOf(FileExistsException.class);
      assertUnchanged(failure);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFailedDirectorySyncIsPublishedForEveryOperation() throws IOException {
    Path link = Files.createSymbolicLink(dir.resolve("link"), target);
    Path relative = Path.of("").toAbsolutePath().relativize(target);
    Path source = Files.writeString(dir.resolve("source"), "moved");
    faults.fail(Call.SYNC_DIRECTORY, dir);
    List<ThrowingCallable> operations =
        List.of(
            () -> template.writeString(link, "new"),
            () -> template.writeString(relative, "new"),
            () -> template.updateString(link, old -> "new"),
            () -> template.open(link, file -> file.writer().write("new")),
            () -> template.batch(batch -> batch.writeString(link, "new")),
            () -> template.move(source, relative),
            () -> template.delete(relative));
    for (ThrowingCallable operation : operations) {
      AtomicFileException failure = failureOf(operation);
      assertThat(failure.state()).as(failure.toString()).isEqualTo(State.PUBLISHED);
      assertThat(failure).hasCauseInstanceOf(NotDurableException.class);
    }
  }

  @Test
  void anOpenFileIsCommittedWhenTheCallbackReturns() {
    WriteResult result =
        template.open(
            target,
            file -> {
              try (file) {
                file.outputStream().write(bytes("?ew"));
                file.channel().position(0).write(ByteBuffer.wrap(bytes("n")));
              }
              assertThat(target).hasContent("old");
            });
    assertWrote(result, "new");
  }

  @Test
  void aCallbackMayCommitWhatItIsLent() {
    assertWrote(
        template.open(
            target,
            file -> {
              file.writer().write("file");
              file.commit();
            }),
        "file");
    AtomicFileException failure =
        failureOf(
            () ->
                template.batch(
                    batch -> {
                      batch.writeString(target, "batch");
                      batch.commit();
                      throw new IOException("afterwards");
                    }));
    assertThat(failure.state()).isEqualTo(State.PUBLISHED);
    assertThat(target).hasContent("batch");
  }

  @Test
  void aBatchAppearsWhenTheCallbackReturns() {
    Path second = dir.resolve("second");
    List<WriteResult> results =
        template.batch(
            batch -> {
              batch.write(target, bytes("1"));
              batch.write(second, out -> out.write('2'));
              batch.close();
              assertThat(second).doesNotExist();
            });
    assertThat(results).extracting(WriteResult::target).containsExactly(target, second);
    assertThat(target).hasContent("1");
    assertThat(second).hasContent("2");
    assertThat(template.batch(batch -> {})).isEmpty();
  }

  @Test
  void aBatchNamesTheFileThatExistsAndPublishesNothing() {
    AtomicFileException failure =
        failureOf(
            () ->
                createOnly.batch(
                    batch -> {
                      batch.writeString(dir.resolve("first"), "1");
                      batch.writeString(target, "2");
                      batch.writeString(dir.resolve("last"), "3");
                    }));
    assertThat(failure).isInstanceOf(FileExistsException.class);
    assertUnchanged(failure);
  }

  @Test
  void aBatchThatStopsPartwayIsPartial() {
    Path first = dir.resolve("first");
    faults.fail(Call.RENAME, target);
    AtomicFileException failure =
        failureOf(
            () ->
                template.batch(
                    batch -> {
                      batch.writeString(first, "1");
                      batch.writeString(target, "2");
                      batch.writeString(dir.resolve("last"), "3");
                    }));
    assertThat(failure.state()).isEqualTo(State.PARTIAL);
    assertThat(failure.target()).isEqualTo(target);
    assertThat(((IncompleteCommitException) failure.getCause()).published()).containsExactly(first);
  }

  @Test
  void aDerivedTemplateLeavesTheOriginalAlone() {
    assertThat(template.with(b -> b.backups(1)).writeString(target, "new").written()).isTrue();
    template.writeString(target, "newer");
    assertThat(dir.resolve("target.bak")).hasContent("old");
  }

  @Test
  void aNullArgumentIsNamed() {
    assertThatNullPointerException()
        .isThrownBy(() -> template.writeString(null, ""))
        .withMessageContaining("target");
    assertThatNullPointerException()
        .isThrownBy(() -> template.copy((InputStreamSource) null, target))
        .withMessageContaining("source");
    assertThatNullPointerException()
        .isThrownBy(() -> template.with(null))
        .withMessageContaining("overrides");
  }

  @Test
  void anExceptionSurvivesSerialization() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(failureOf(() -> createOnly.writeString(target, "new")));
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertUnchanged((AtomicFileException) in.readObject());
    }
  }

  @Test
  @Tag("one-boot-line")
  void canBeMocked() {
    AtomicFileTemplate mock = mock(AtomicFileTemplate.class);
    when(mock.delete(target)).thenReturn(true);
    Predicate<Path> service = mock::delete;
    assertThat(service).accepts(target);
    assertThat(target).exists();
  }

  private void assertWrote(WriteResult result, String content) {
    assertThat(target).usingCharset(UTF_8).hasContent(content);
    assertThat(result.size()).isEqualTo(bytes(content).length);
  }

  private void assertUnchanged(AtomicFileException failure) {
    assertThat(failure.state()).isEqualTo(State.UNCHANGED);
    assertThat(failure.target()).isEqualTo(target);
    assertThat(target).hasContent("old");
    assertThat(names(dir)).containsExactly("target");
  }

  private static AtomicFileException failureOf(ThrowingCallable call) {
    return catchThrowableOfType(AtomicFileException.class, call);
  }

  private static <E extends Exception> void fail(E failure) throws E {
    throw failure;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
