package io.github.atomicwrites.field;

import static io.github.atomicwrites.WriteListener.Downgrade.IN_PLACE;
import static io.github.atomicwrites.field.Disk.assertRefused;
import static io.github.atomicwrites.field.Disk.chmod;
import static io.github.atomicwrites.field.Disk.mode;
import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.old;
import static io.github.atomicwrites.field.Disk.permissions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The fallback, behind a committer that cannot rename. Real causes are in the system tests. */
class InPlaceTest {
  @TempDir Path directory;

  private static class NoRename extends ForwardingCommitter {
    NoRename(Flavor flavor) {
      super(flavor.committer());
    }

    @Override
    public void replace(Path source, Path target) throws IOException {
      throw new AtomicMoveNotSupportedException(source.toString(), target.toString(), "no rename");
    }

    @Override
    public void create(Path source, Path target) throws IOException {
      replace(source, target);
    }
  }

  private static AtomicWriter.Builder inPlace(Flavor flavor) {
    return flavor.builder().committer(new NoRename(flavor)).inPlaceFallback(true);
  }

  @EachFlavor
  void itIsNotUsedUnlessAllowed(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));

    assertRefused(
        AtomicMoveNotSupportedException.class,
        target,
        () -> inPlace(flavor).inPlaceFallback(false).build().writeString(target, "new"));

    assertThat(target).hasContent("old");
    assertThat(names(directory)).containsExactly("file");
  }

  @EachFlavor
  void itIsNotUsedWhereARenameWorks(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));

    assertThat(flavor.builder().inPlaceFallback(true).build().writeString(target, "new").atomic())
        .isTrue();
  }

  @EachFlavor
  void theSameFileGetsLongerAndShorterContentAndTheResultSaysSo(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));
    Path twin = Files.createLink(directory.resolve("twin"), target);

    for (Route route : Route.values()) {
      for (String text : List.of("long".repeat(50_000), "short", "")) {
        Downgrades downgrades = new Downgrades();
        WriteResult result =
            route.write(inPlace(flavor).listener(downgrades).build(), target, text);

        assertThat(result.atomic()).isFalse();
        assertThat(result.size()).isEqualTo(text.length());
        assertThat(Files.readString(twin)).isEqualTo(text);
        assertThat(downgrades.kinds).containsOnlyOnce(IN_PLACE);
      }
    }
    assertThat(names(directory)).containsExactly("file", "twin");
  }

  @EachFlavor
  void aFailedCallbackOrAVetoLeavesTheTarget(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));
    IOException veto = new IOException("veto");
    IoConsumer<Path> failing =
        temp -> {
          throw veto;
        };

    assertThatThrownBy(() -> inPlace(flavor).build().writeFile(target, failing)).isSameAs(veto);
    assertThatThrownBy(() -> inPlace(flavor).validator(failing).build().writeString(target, "new"))
        .isSameAs(veto);

    assertThat(target).hasContent("old");
    assertThat(names(directory)).containsExactly("file");
  }

  @EachFlavor
  void createOnlyStillLosesToARival(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");
    AtomicWriter writer = inPlace(flavor).overwrite(OverwriteMode.FAIL).build();

    try (PendingFile pending = writer.open(target)) {
      pending.prepare();
      old(target);
      assertRefused(FileAlreadyExistsException.class, target, pending::commit);
    }

    assertThat(target).hasContent("old");
    assertThat(writer.writeString(directory.resolve("other"), "new").atomic()).isFalse();
    assertThat(names(directory)).containsExactly("file", "other");
  }

  @EachFlavor
  void aCopyThatBreaksOffKeepsTheContentFromSweeps(Flavor flavor) throws IOException {
    Path target = old(directory.resolve("file"));
    Committer failing =
        new NoRename(flavor) {
          @Override
          public void syncFile(Path file) throws IOException {
            if (file.equals(target)) {
              throw new IOException("Input/output error");
            }
          }
        };
    AtomicWriter writer = inPlace(flavor).committer(failing).build();

    assertThatExceptionOfType(IncompleteCommitException.class)
        .isThrownBy(() -> writer.writeString(target, "new"))
        .satisfies(
            e -> {
              assertThat(writer.sweep(directory, Duration.ZERO)).isEmpty();
              assertThat(e.kept().get(target)).hasContent("new");
              assertThat(e).hasMessageContaining(e.kept().get(target).toString());
            });
  }

  @EachFlavor
  void theStagedContentOutlivesTheSyncOfANewTargetsName(Flavor flavor) throws IOException {
    Path target = directory.resolve("file");
    List<List<String>> atSync = new ArrayList<>();
    Committer watching =
        new NoRename(flavor) {
          @Override
          public boolean syncDirectory(Path synced) throws IOException {
            if (Files.exists(target)) {
              atSync.add(names(synced));
            }
            return true;
          }
        };

    inPlace(flavor).committer(watching).build().writeString(target, "new");

    assertThat(atSync.get(0)).anyMatch(name -> name.startsWith(".atomicwrites-kept-"));
  }

  @EachFlavor
  @DisabledOnOs(OS.WINDOWS)
  void permissionsApplyAndAMoveRemovesItsSource(Flavor flavor) throws IOException {
    Path target = chmod(old(directory.resolve("file")), "644");
    Path source = Files.writeString(directory.resolve("source"), "new");

    inPlace(flavor).permissions(permissions("rw-------")).build().move(source, target);

    assertThat(target).hasContent("new");
    assertThat(mode(target)).isEqualTo("600");
    assertThat(names(directory)).containsExactly("file");
  }
}
