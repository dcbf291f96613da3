package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.MountTable;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Log;
import io.github.atomicwrites.platform.Committer;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A rename over a target that either happened, did not happen, or is reported as unknown. */
final class Rename {
  /** One of the committer's renames. */
  interface Call {
    void run(Path source, Path target) throws IOException;
  }

  /** Saves the content if the result is unknown, and returns where it is. */
  interface Rescue {
    Optional<Path> after(Throwable failure);
  }

  private final Settings settings;
  private final Path source;
  private final Stat content;
  private final Target target;

  /** Whether the source is the caller's file, which a rival may move too, and not a temp. */
  private final boolean shared;

  Rename(Operation operation, Path source, Stat content, Target target, boolean shared) {
    this.settings = operation.settings;
    this.source = source;
    this.content = content;
    this.target = target;
    this.shared = shared;
  }

  /** Replaces or creates the target, as the overwrite mode says. See {@link #run}. */
  boolean publish(Rescue rescue) throws IOException {
    Committer committer = settings.committer();
    return run(settings.createOnly() ? committer::create : committer::replace, rescue);
  }

  /**
   * Returns only if the target has the content: true, or false if the call took effect but reported
   * an error, so that the source name may still exist.
   */
  boolean run(Call call, Rescue rescue) throws IOException {
    try {
      settings.events.timed(
          WriteListener.Step.PUBLISH,
          target.given,
          () -> retrying(settings, target.given, call, source, target.path));
      // A rename between two names of one file succeeds and does nothing. They are both there if a
      // rival has linked it, or has moved it on another machine while the old name is cached here.
      if (shared
          && content.isSameFile(target.look(source))
          && content.isSameFile(target.look(target.path))) {
        throw Errno.ENOENT.exception(source, null, "a rival has moved the source");
      }
      return true;
    } catch (IOException | RuntimeException e) {
      if (!tookEffect(e, rescue)) {
        throw e;
      }
      Log.warn("The rename to " + target.given + " reported an error, but took effect", e);
      return false;
    }
  }

  /** Makes the call, and again for as long as another program is in the way. */
  static boolean retrying(Settings settings, Path given, Call call, Path from, Path to)
      throws IOException {
    return Retry.whileBlocked(
        settings,
        given,
        () -> {
          call.run(from, to);
          return true;
        });
  }

  /**
   * A network file system can do the work and lose the reply, so the names are the evidence. They
   * cannot show whether this call or a rival's moved a shared source.
   */
  private boolean tookEffect(Exception failure, Rescue rescue) throws IncompleteCommitException {
    boolean contested = shared && failure instanceof IOException e && isLosersError(e);
    try {
      if (contested && !MountTable.mayLoseReplies(target.directory())) {
        return false;
      }
      Stat now = target.look(target.path);
      boolean arrived = hasContent(now);
      if (arrived ? !contested : isUntouched(now, failure)) {
        return arrived;
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
      if (failure instanceof AccessDeniedException && e instanceof AccessDeniedException) {
        return false;
      }
    }
    Map<Path, Path> kept =
        rescue.after(failure).map(path -> Map.of(target.given, path)).orElse(Map.of());
    throw new IncompleteCommitException(target.given, List.of(), kept, true, failure);
  }

  private static boolean isLosersError(IOException e) {
    Errno errno = Errno.of(e);
    return errno == Errno.ENOENT || errno == Errno.EEXIST || errno == Errno.ESTALE;
  }

  /** Without inode numbers, only a link whose source is still there can be recognized. */
  private boolean hasContent(@Nullable Stat now) throws IOException {
    return content.inode() != 0
        ? content.isSameFile(now)
        : now != null && target.look(source) != null && Files.isSameFile(source, target.path);
  }

  private boolean isUntouched(@Nullable Stat now, Exception failure) throws IOException {
    if (target.look(source) == null) {
      return failure instanceof NoSuchFileException
          && (now == null || now.isSameFile(target.found()));
    }
    // A mount that emulates a rename can remove the target and then fail.
    return now != null
        || target.found() == null
        || failure instanceof AccessDeniedException
        || failure instanceof FileAlreadyExistsException;
  }
}
