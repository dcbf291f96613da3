package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.contentsOf;
import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static io.github.atomicwrites.operations.Disk.modeOf;
import static io.github.atomicwrites.operations.Disk.named;
import static io.github.atomicwrites.operations.Disk.namesIn;
import static io.github.atomicwrites.operations.Disk.setMode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.NotDurableException;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which generations of a published directory stay, and the adoption of a real directory. */
@DisabledOnOs(OS.WINDOWS)
class GenerationsTest {
  private final Spy spy = new Spy();
  private final AtomicWriter writer = spy.builder().build();
  @TempDir Path directory;
  private Path target;

  @BeforeEach
  void nameTarget() {
    target = directory.resolve("tls");
  }

  @ParameterizedTest
  @CsvSource({"0, 12", "1, 11 12", "3, 9 10 11 12"})
  void keepsTheConfiguredNumberOfEarlierOnes(int generations, String kept) throws IOException {
    for (int version = 1; version <= 12; version++) {
      writer
          .mutate()
          .generations(generations)
          .build()
          .publishDirectory(target, Worker.pair(version));
    }
    assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();
    assertThat(versions()).containsExactlyInAnyOrder(kept.split(" ", -1));
  }

  @Test
  void readerThatResolvedOnceKeepsItsSet() throws IOException {
    writer.publishDirectory(target, Worker.pair(1));
    Path resolved = target.toRealPath();
    writer.publishDirectory(target, Worker.pair(2));
    assertThat(contentsOf(resolved)).containsExactly("cert=1", "key=1");
  }

  @Test
  void pruningTouchesNoOtherTargetAndFollowsNoLink() throws IOException {
    AtomicWriter pruning = writer.mutate().generations(0).build();
    Path neighbour = directory.resolve("tls-1");
    pruning.publishDirectory(neighbour, Worker.pair("neighbour"));
    pruning.publishDirectory(
        target,
        root -> {
          Path sub = Files.createDirectory(root.resolve("read-only"));
          Files.createSymbolicLink(sub.resolve("link"), neighbour);
          setMode(sub, "r-x------");
        });
    pruning.publishDirectory(target, Worker.pair(2));
    assertThat(versions()).containsExactlyInAnyOrder("neighbour", "2");
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void flipThatMayNotBeDurablePrunesNothing() throws IOException {
    writer.publishDirectory(target, Worker.pair(1));
    spy.calls.clear();
    spy.fail(call -> call.kind().equals("syncDirectory") && spy.paths("replace").contains(target));
    assertThatThrownBy(
            () -> writer.mutate().generations(0).build().publishDirectory(target, Worker.pair(2)))
        .isInstanceOf(NotDurableException.class);
    assertThat(target.resolve("key")).hasContent("2");
    assertThat(versions()).containsExactlyInAnyOrder("1", "2");
  }

  @Test
  void flipThatReportsAnErrorAfterTakingEffectKeepsItsGeneration() throws IOException {
    spy.after =
        call -> {
          if (call.is("replace", target)) {
            throw new IOException("the reply was lost");
          }
        };
    assertThat(writer.publishDirectory(target, Worker.pair(1)).written()).isTrue();
    assertThat(target.resolve("key")).hasContent("1");

    spy.after =
        call -> {
          if (call.is("replace", target)) {
            throw new OutOfMemoryError();
          }
        };
    assertThatThrownBy(() -> writer.publishDirectory(target, Worker.pair(2)))
        .isInstanceOf(OutOfMemoryError.class);
    assertThat(target.resolve("key")).hasContent("2");
  }

  @ParameterizedTest
  @CsvSource({"before, 1, 1", "before, 2, 1", "after, 2, dying"})
  void killedPublisherLeavesAWholeSetAndIsCleanedUpAfter(String when, int rename, String live)
      throws Exception {
    writer.publishDirectory(target, Worker.pair(1));
    try (Child child = Child.worker(true)) {
      assertThat(child.ask("dieWhilePublishing", target, when, rename)).isEqualTo("dying");
    }
    writer.sweep(directory, Duration.ZERO);
    assertThat(contentsOf(target)).containsExactly("cert=" + live, "key=" + live);
    assertThat(leftoversIn(directory)).isEmpty();

    writer.publishDirectory(target, Worker.pair(3));
    assertThat(versions()).containsExactlyInAnyOrder(live, "3");
  }

  @Test
  void racingPublishersAndSweepsNeverRemoveTheLiveOne() throws Exception {
    writer.publishDirectory(target, Worker.pair(0));
    setMode(target, "rwx------");
    try (Child one = Child.worker(true);
        Child two = Child.worker(false)) {
      Task.whileRepeating(
          () -> {
            writer.sweep(directory, Duration.ZERO);
            return readPair();
          },
          () -> {
            one.send("publish", target, 3, 12);
            two.send("publish", target, 3, 12);
            return assertThat(List.of(one.answer(), two.answer())).containsOnly("done");
          });
    }
    assertThat(readPair()).isTrue();
    assertThat(modeOf(target)).isEqualTo("rwx------");
    assertThat(versions()).hasSize(2);
    assertThat(leftoversIn(directory)).isEmpty();
  }

  /** Returns false if the set was pruned while it was read, which a live one never is. */
  private boolean readPair() throws IOException {
    Path generation = Files.readSymbolicLink(target);
    Path set = directory.resolve(generation);
    try {
      assertThat(Files.readString(set.resolve("cert")))
          .isEqualTo(Files.readString(set.resolve("key")));
      return true;
    } catch (NoSuchFileException e) {
      assertThat(Files.readSymbolicLink(target)).isNotEqualTo(generation);
      return false;
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void realDirectoryIsAdoptedInOneStepAndNeverPruned() throws IOException {
    Worker.pair("mine").accept(setMode(Files.createDirectory(target), "rwxr-x---"));
    Files.writeString(directory.resolve("tls.bak"), "taken");
    spy.after = call -> assertThat(target.resolve("key")).exists();

    for (int version = 1; version <= 3; version++) {
      writer.mutate().generations(0).build().publishDirectory(target, Worker.pair(version));
      assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();
    }

    assertThat(spy.paths("exchange")).containsExactly(target);
    assertThat(contentsOf(target)).containsExactly("cert=3", "key=3");
    assertThat(modeOf(target)).isEqualTo("rwxr-x---");
    assertThat(directory.resolve("tls.bak")).hasContent("taken");
    assertThat(contentsOf(directory.resolve("tls.bak.2"))).containsExactly("cert=mine", "key=mine");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void racingAdoptersKeepTheDirectoryOnce() throws Exception {
    Worker.pair("mine").accept(Files.createDirectory(target));
    Task.onThreads(6, thread -> writer.publishDirectory(target, Worker.pair(thread)));
    assertThat(namesIn(directory)).containsExactly("tls", "tls.bak");
    assertThat(contentsOf(directory.resolve("tls.bak"))).containsExactly("cert=mine", "key=mine");
  }

  @ParameterizedTest
  @ValueSource(strings = {"before", "after"})
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void adopterKilledAroundTheExchangeLosesNothing(String when) throws Exception {
    Worker.pair("mine").accept(Files.createDirectory(target));
    try (Child child = Child.worker(true)) {
      assertThat(child.ask("dieWhilePublishing", target, when, 2)).isEqualTo("dying");
    }
    writer.sweep(directory, Duration.ZERO);
    assertThat(target.resolve("key")).hasContent(when.equals("before") ? "mine" : "dying");

    writer.publishDirectory(target, Worker.pair(1));
    assertThat(namesIn(directory)).containsExactly("tls", "tls.bak");
    assertThat(directory.resolve("tls.bak/key")).hasContent("mine");
  }

  @Test
  void withoutAnExchangeARealDirectoryIsRefusedUntouched() throws IOException {
    Worker.pair("mine").accept(Files.createDirectory(target));
    AtomicWriter portable = AtomicWriter.builder().nativeCalls(false).inPlaceFallback(true).build();

    assertThatThrownBy(() -> portable.publishDirectory(target, Worker.pair(1)))
        .isInstanceOf(AtomicMoveNotSupportedException.class)
        .hasMessageContainingAll("real directory", "Move it away");

    assertThat(contentsOf(target)).containsExactly("cert=mine", "key=mine");
    assertThat(namesIn(directory)).containsExactly("tls");
    assertThat(versions()).isEmpty();
    assertThat(leftoversIn(directory)).isEmpty();
  }

  private List<String> versions() throws IOException {
    List<String> versions = new ArrayList<>();
    for (Path generation : named(directory, Disk.GENERATION)) {
      versions.add(Files.readString(generation.resolve("key")));
    }
    return versions;
  }

  @Test
  void aGenerationStaysForAsLongAsAnotherLinkNamesIt(@TempDir Path root) throws IOException {
    AtomicWriter frugal = AtomicWriter.builder().generations(0).build();
    Path staging = root.resolve("staging");
    Path live = root.resolve("live");
    frugal.publishDirectory(staging, Worker.pair("promoted"));
    frugal.move(staging, live);
    frugal.publishDirectory(staging, Worker.pair("pinned"));
    Path key = Files.createSymbolicLink(root.resolve("key"), staging.toRealPath().resolve("key"));

    frugal.publishDirectory(staging, Worker.pair("third"));
    frugal.publishDirectory(staging, Worker.pair("fourth"));

    assertThat(live.resolve("cert")).hasContent("promoted");
    assertThat(key).hasContent("pinned");
    assertThat(Disk.named(root, Disk.GENERATION)).hasSize(3);

    Files.delete(key);
    frugal.move(staging, live);
    frugal.publishDirectory(staging, Worker.pair("fifth"));

    assertThat(live.resolve("cert")).hasContent("fourth");
    assertThat(Disk.named(root, Disk.GENERATION)).hasSize(2);
  }
}
