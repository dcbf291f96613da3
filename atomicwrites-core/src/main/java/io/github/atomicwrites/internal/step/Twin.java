package io.github.atomicwrites.internal.step;

import static io.github.atomicwrites.internal.fs.FileStatus.NO_MODE;

import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.DirectoryMovedException;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.Sparse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stages a second file with the content and metadata of an existing one. */
public final class Twin {
  private final Operation operation;
  private final Entry original;
  private final Target target;

  private Twin(Operation operation, Entry original, Target target) {
    this.operation = operation;
    this.original = original;
    this.target = target;
  }

  /**
   * Returns a hard link if that is allowed and possible, or else a copy, from which one rename can
   * reach the target. It is not synced. Null if the original is no regular file.
   */
  public static @Nullable TempFile of(
      Operation operation, Entry original, Target target, boolean mayLink) throws IOException {
    Twin twin = new Twin(operation, original, target);
    // A link to a file that another writer has just replaced fails as if the name were gone.
    return Retry.when(
            e -> ErrorKind.of(e).meansGone() && !(e instanceof DirectoryMovedException),
            operation.settings,
            target.given(),
            () -> twin.tryMake(mayLink))
        .orElse(null);
  }

  private Optional<TempFile> tryMake(boolean mayLink) throws IOException {
    original.directory().checkNotMoved();
    FileStatus status = original.status();
    if (status == null || !status.isFile()) {
      return Optional.empty();
    }
    Directory place = Stage.directory(operation, target);
    TempFile link =
        mayLink && isSafeToLink(status, place)
            ? TempFile.tryLink(operation, place, original)
            : null;
    return Optional.of(link != null ? link : copy(status, place));
  }

  /**
   * On Windows, where files have no mode, links share the read-only flag and sharing locks. In a
   * sticky directory, a link to another user's file may be impossible to remove.
   */
  private boolean isSafeToLink(FileStatus status, Directory place) throws IOException {
    return status.hasMode()
        && (!place.status().hasBits(Metadata.STICKY)
            || status.uid() == Resolve.ownUid(operation, place));
  }

  private TempFile copy(FileStatus status, Directory place) throws IOException {
    TempFile twin = TempFile.createLeased(operation, operation.newTemp(place), 0600);
    OpenFile copy = twin.file();
    copy.copyAccessList(original);
    try (OpenFile source = original.open(OpenFile.Access.READ)) {
      Sparse.copy(source, copy::write);
      copy.finishWriting();
      twin.makePrivate(operation.settings, target).copy(source, status, NO_MODE);
    }
    return twin;
  }
}
