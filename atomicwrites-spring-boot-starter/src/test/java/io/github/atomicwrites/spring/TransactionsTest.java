package io.github.atomicwrites.spring;

import static io.github.atomicwrites.spring.testing.Folders.names;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NOT_SUPPORTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_SUPPORTS;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.spring.AtomicFileException.State;
import io.github.atomicwrites.spring.observation.AtomicWriteContext;
import io.github.atomicwrites.spring.observation.AtomicWriteContext.Outcome;
import io.github.atomicwrites.spring.testing.Faults;
import io.github.atomicwrites.spring.testing.Faults.Call;
import io.github.atomicwrites.testing.Mount;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.h2.jdbc.JdbcConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.Ordered;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionTemplate;

class TransactionsTest {
  private final EmbeddedDatabase database =
      new EmbeddedDatabaseBuilder()
          .setType(EmbeddedDatabaseType.H2)
          .generateUniqueName(true)
          .build();
  private final JdbcTemplate jdbc = new JdbcTemplate(database);
  private final DataSourceTransactionManager manager = new DataSourceTransactionManager(database);
  private final Faults faults = new Faults();
  private final List<Outcome> outcomes = new ArrayList<>();
  private int started;
  private AtomicFileTemplate template;
  private TransactionalFiles files;
  private Path dir;
  private Path a;
  private Path b;
  private Path c;

  @BeforeEach
  void start(@TempDir Path temp) throws IOException {
    jdbc.execute("create table names (name varchar)");
    ObservationRegistry registry = ObservationRegistry.create();
    registry.observationConfig().observationHandler(new Outcomes());
    template =
        AtomicFileTemplate.builder(AtomicWriter.builder().committer(faults).build())
            .observationRegistry(registry)
            .build();
    files = template.transactional();
    dir = temp.toRealPath();
    a = dir.resolve("a");
    b = dir.resolve("b");
    c = dir.resolve("c");
  }

  @AfterEach
  void everyObservationEndsOnce() {
    database.shutdown();
    assertThat(outcomes).hasSize(started);
  }

  @Test
  void everyMethodPublishesAfterTheCommit(@TempDir Path elsewhere) throws IOException {
    Path source = Files.writeString(elsewhere.resolve("source"), "7");
    inTransaction(
        status -> {
          files.write(dir.resolve("1"), new byte[] {'1'});
          files.write(dir.resolve("2"), out -> out.write('2'));
          files.writeString(dir.resolve("3"), "3");
          files.writeText(dir.resolve("4"), out -> out.write("4"));
          files.writeFile(dir.resolve("5"), temp -> Files.writeString(temp, "5"));
          files.copy(new ByteArrayInputStream(new byte[] {'6'}), dir.resolve("6"));
          files.copy(source, dir.resolve("7"));
          files.copy(new ByteArrayResource("8".getBytes(UTF_8)), dir.resolve("8"));
          assertThat(names(dir)).allMatch(name -> name.startsWith(".atomicwrites"));
        });
    assertThat(names(dir))
        .hasSize(8)
        .allSatisfy(name -> assertThat(dir.resolve(name)).hasContent(name));
    assertThat(outcomes).containsOnly(Outcome.WRITTEN);
  }

  @Test
  void theSyncPrecedesTheCommitAndTheRenameFollowsIt() {
    List<String> seen = new ArrayList<>();
    faults.before(Call.SYNC_FILE, dir, () -> seen.add("sync " + committedRows()));
    faults.before(Call.RENAME, a, () -> seen.add("rename " + committedRows()));
    inTransaction(status -> save(a, "new"));
    assertThat(seen).containsExactly("sync []", "rename [a]");
  }

  @Test
  void aRollbackLeavesNothing() throws IOException {
    Files.writeString(a, "old");
    inTransaction(
        status -> {
          save(a, "new");
          save(b, "new");
          status.setRollbackOnly();
        });
    assertThat(a).hasContent("old");
    assertThat(names(dir)).containsExactly("a");
    assertThat(outcomes).containsExactly(Outcome.ROLLED_BACK, Outcome.ROLLED_BACK);
  }

  @Test
  void aFailedSyncRollsTheDatabaseBack() {
    faults.fail(Call.SYNC_FILE, dir);
    assertThat(failureOf(status -> save(a, "new")).state()).isEqualTo(State.UNCHANGED);
    assertThat(committedRows()).isEmpty();
    assertThat(names(dir)).isEmpty();
  }

  @Test
  @Tag("system")
  void aFullDiskRollsTheDatabaseBack() throws IOException {
    try (Mount small = Mount.tmpfs(dir.resolve("small"), "64k")) {
      AtomicFileException failure =
          failureOf(
              status -> {
                save(small.root().resolve("fits"), "x");
                save(small.root().resolve("big"), "x".repeat(100_000));
              });
      assertThat(failure).hasMessageContaining("No space left");
      assertThat(committedRows()).isEmpty();
      assertThat(names(small.root())).isEmpty();
    }
  }

  @Test
  void aFailedWriteThatIsCaughtIsNoPartOfTheTransaction() {
    inTransaction(
        status -> {
          save(a, "first");
          assertThatThrownBy(
                  () ->
                      files.writeText(
                          a,
                          out -> {
                            out.write("half");
                            throw new IOException("broken");
                          }))
              .isInstanceOf(AtomicFileException.class);
        });
    assertThat(a).hasContent("first");
    assertThat(names(dir)).containsExactly("a");
  }

  @Test
  void aRivalCreatorBeforeTheCommitRollsTheDatabaseBack() {
    AtomicFileException failure =
        failureOf(
            status -> {
              save(b, "ours");
              under(OverwriteMode.FAIL).writeString(a, "ours");
              template.writeString(a, "rival");
            });
    assertThat(failure).isInstanceOf(FileExistsException.class);
    assertThat(committedRows()).isEmpty();
    assertThat(a).hasContent("rival");
    assertThat(names(dir)).containsExactly("a");
  }

  @Test
  void aRivalCreatorAfterTheCommitWinsAndOurContentIsKept() {
    faults.before(Call.RENAME, a, () -> Files.writeString(a, "rival"));
    AtomicFileException failure =
        failureOf(status -> under(OverwriteMode.FAIL).writeString(a, "ours"));
    assertThat(failure.state()).isEqualTo(State.PARTIAL);
    assertThat(a).hasContent("rival");
    assertThat(((IncompleteCommitException) failure.getCause()).kept().get(a)).hasContent("ours");
  }

  @Test
  void aFailedPublishStrandsNeitherOtherFilesNorOtherCallbacks() {
    faults.fail(Call.RENAME, b);
    List<String> seen = new ArrayList<>();
    AtomicFileException failure =
        failureOf(
            status -> {
              List.of(a, b, c).forEach(target -> save(target, "new"));
              afterCommit(Ordered.LOWEST_PRECEDENCE, () -> seen.add("c: " + Files.exists(c)));
            });
    IncompleteCommitException incomplete = (IncompleteCommitException) failure.getCause();
    assertThat(failure.state()).isEqualTo(State.PARTIAL);
    assertThat(failure.target()).isEqualTo(b);
    assertThat(incomplete.published()).containsExactly(a, c);
    assertThat(committedRows()).containsExactly("a", "b", "c");
    assertThat(seen).containsExactly("c: true");
    assertThat(outcomes).containsExactly(Outcome.WRITTEN, Outcome.PARTIAL, Outcome.WRITTEN);

    faults.clear();
    template.sweep(dir, Duration.ZERO);
    template.move(incomplete.kept().get(b), b);
    assertThat(b).hasContent("new");
    assertThat(names(dir)).containsExactly("a", "b", "c");
  }

  @Test
  void aFailedDirectorySyncIsPublished() {
    AtomicFileException failure =
        failureOf(
            status -> {
              save(a, "new");
              save(b, "new");
              faults.fail(Call.SYNC_DIRECTORY, dir);
            });
    assertThat(failure.state()).isEqualTo(State.PUBLISHED);
    assertThat(failure.getSuppressed()).hasSize(1);
    assertThat(names(dir)).containsExactly("a", "b");
  }

  @Test
  void anotherCallbacksFailureDoesNotHoldTheFilesBack() {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                inTransaction(
                    status -> {
                      afterCommit(
                          Ordered.HIGHEST_PRECEDENCE,
                          () -> {
                            throw new IllegalStateException();
                          });
                      save(a, "new");
                    }));
    assertThat(a).hasContent("new");
  }

  @Test
  void aWriteFromABeforeCommitCallbackStillFailsInTime() {
    faults.fail(Call.SYNC_FILE, dir);
    AtomicFileException failure =
        failureOf(
            status ->
                registerSynchronization(
                    new TransactionSynchronization() {
                      @Override
                      public void beforeCommit(boolean readOnly) {
                        save(a, "new");
                      }
                    }));
    assertThat(failure.state()).isEqualTo(State.UNCHANGED);
    assertThat(committedRows()).isEmpty();
  }

  @Test
  void aWriteFromAnAfterCommitCallbackIsNotLost() {
    inTransaction(status -> afterCommit(0, () -> files.writeString(a, "late")));
    assertThat(a).hasContent("late");
  }

  @Test
  void anUnknownEndOfTheTransactionKeepsTheContent() throws IOException {
    assertThatThrownBy(
            () ->
                inTransaction(
                    status -> {
                      save(a, "new");
                      jdbc.execute(
                          (ConnectionCallback<Void>)
                              connection -> {
                                connection.unwrap(JdbcConnection.class).close();
                                return null;
                              });
                    }))
        .isInstanceOf(TransactionSystemException.class);
    template.sweep(dir, Duration.ZERO);
    assertThat(a).doesNotExist();
    assertThat(names(dir))
        .singleElement()
        .satisfies(n -> assertThat(dir.resolve(n)).hasContent("new"));
    assertThat(outcomes).containsExactly(Outcome.UNKNOWN);
  }

  @Test
  void requiresNewCommitsAndRollsBackOnItsOwn() {
    inTransaction(
        outer -> {
          save(a, "outer");
          in(PROPAGATION_REQUIRES_NEW, inner -> save(b, "inner"));
          assertThat(b).hasContent("inner");
          assertThat(a).doesNotExist();
          outer.setRollbackOnly();
        });
    inTransaction(
        outer -> {
          in(PROPAGATION_REQUIRES_NEW, inner -> saveAndRollBack(inner, a));
          save(c, "outer");
        });
    assertThat(names(dir)).isEqualTo(committedRows()).containsExactly("b", "c");
  }

  @Test
  void aSavepointUndoesOnlyWhatFollowedIt() {
    inTransaction(
        outer -> {
          // Older than the first write, so it is set before there is anything to tell.
          in(PROPAGATION_NESTED, nested -> saveAndRollBack(nested, c));
          save(a, "before");
          in(
              PROPAGATION_NESTED,
              nested -> {
                in(PROPAGATION_NESTED, deeper -> save(c, "released"));
                saveAndRollBack(nested, a);
              });
          in(PROPAGATION_NESTED, nested -> saveAndRollBack(nested, b));
          under(OverwriteMode.FAIL).writeString(b, "after");
        });
    assertThat(a).hasContent("before");
    assertThat(b).hasContent("after");
    assertThat(names(dir)).containsExactly("a", "b");
  }

  @ParameterizedTest
  @CsvSource({"REPLACE, second", "IF_CHANGED, second", "SKIP, first"})
  void twoWritesToOneTargetEndAsTwoInARow(OverwriteMode mode, String expected) {
    List<String> renames = new ArrayList<>();
    faults.before(Call.RENAME, a, () -> renames.add("a"));
    inTransaction(
        status -> {
          under(mode).writeString(a, "first");
          under(mode).writeString(dir.resolve("./a"), "second");
        });
    assertThat(a).hasContent(expected);
    assertThat(renames).hasSize(1);
    assertThat(names(dir)).containsExactly("a");
  }

  @Test
  void aSecondCreateOnlyWriteFails() {
    AtomicFileException failure =
        failureOf(
            status -> {
              save(a, "first");
              under(OverwriteMode.FAIL).writeString(a, "second");
            });
    assertThat(failure).isInstanceOf(FileExistsException.class);
    assertThat(names(dir)).isEmpty();
  }

  @Test
  void writingTheOldContentBackUndoesAnEarlierWrite() throws IOException {
    Files.writeString(a, "old");
    inTransaction(
        status -> {
          under(OverwriteMode.IF_CHANGED).writeString(a, "new");
          under(OverwriteMode.IF_CHANGED).writeString(a, "old");
        });
    assertThat(a).hasContent("old");
  }

  @Test
  void ifChangedComparesWithTheFileAsItIsAtTheCommit() throws IOException {
    Files.writeString(a, "ours");
    inTransaction(
        status -> {
          under(OverwriteMode.IF_CHANGED).writeString(a, "ours");
          template.writeString(a, "rival");
        });
    assertThat(a).hasContent("ours");
  }

  @Test
  void aFileNameThatWasLentIsNeverPublishedEarly() throws IOException {
    Files.writeString(a, "old");
    inTransaction(
        status -> {
          files.writeFile(a, temp -> Files.writeString(temp, "new"));
          assertThat(a).hasContent("old");
          status.setRollbackOnly();
        });
    assertThat(a).hasContent("old");
    assertThat(names(dir)).containsExactly("a");
  }

  @Test
  void aSkipWhoseTargetIsGoneByTheCommitPublishesItsContent() throws IOException {
    Files.writeString(a, "old");
    inTransaction(
        status -> {
          under(OverwriteMode.SKIP).writeFile(a, temp -> Files.writeString(temp, "new"));
          template.delete(a);
        });
    assertThat(a).hasContent("new");
  }

  @Test
  void aSweepDuringTheTransactionLeavesItsFiles() {
    inTransaction(
        status -> {
          save(a, "new");
          assertThat(template.sweep(dir, Duration.ZERO)).isEmpty();
        });
    assertThat(a).hasContent("new");
  }

  @Test
  void withoutATransactionItFails() {
    Runnable refused =
        () ->
            assertThatIllegalStateException()
                .isThrownBy(() -> files.writeString(a, "new"))
                .withMessageContaining("No transaction is active");
    refused.run();
    in(PROPAGATION_SUPPORTS, status -> refused.run());
    inTransaction(outer -> in(PROPAGATION_NOT_SUPPORTED, status -> refused.run()));
    assertThat(names(dir)).isEmpty();
  }

  private void save(Path target, String content) {
    jdbc.update("insert into names values (?)", target.getFileName().toString());
    files.writeString(target, content);
  }

  private void saveAndRollBack(TransactionStatus status, Path target) {
    save(target, "undone");
    status.setRollbackOnly();
  }

  private TransactionalFiles under(OverwriteMode mode) {
    return template.with(builder -> builder.overwrite(mode)).transactional();
  }

  /** Reads through another connection, which sees only what is committed. */
  private List<String> committedRows() {
    try (Connection other = database.getConnection()) {
      return new JdbcTemplate(new SingleConnectionDataSource(other, true))
          .queryForList("select name from names order by name", String.class);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private AtomicFileException failureOf(Consumer<TransactionStatus> work) {
    return catchThrowableOfType(AtomicFileException.class, () -> inTransaction(work));
  }

  private void inTransaction(Consumer<TransactionStatus> work) {
    in(PROPAGATION_REQUIRED, work);
  }

  private void in(int propagation, Consumer<TransactionStatus> work) {
    TransactionTemplate transaction = new TransactionTemplate(manager);
    transaction.setPropagationBehavior(propagation);
    transaction.executeWithoutResult(work);
  }

  private static void afterCommit(int order, Runnable action) {
    registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public int getOrder() {
            return order;
          }

          @Override
          public void afterCommit() {
            action.run();
          }
        });
  }

  private final class Outcomes implements ObservationHandler<AtomicWriteContext> {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return context instanceof AtomicWriteContext write
          && write.getKind() == AtomicWriteContext.Kind.TRANSACTIONAL;
    }

    @Override
    public void onStart(AtomicWriteContext context) {
      started++;
    }

    @Override
    public void onStop(AtomicWriteContext context) {
      outcomes.add(context.getOutcome());
    }
  }
}
