package io.github.atomicwrites;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Names;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The numbered directories behind a published link. Use it only under the target's lock. */
final class Generations {
  private static final String NUMBER = "[0-9]{1,18}";

  private final Operation operation;
  private final Settings settings;
  private final Target target;
  private final String prefix;
  private final NavigableMap<Long, Path> earlier = new TreeMap<>();

  /** Higher numbers were left by publishers that died before their rename. */
  private long live = Long.MAX_VALUE;

  /** Whether the target may lead to the new generation, which then must not be removed. */
  private boolean inUse;

  Generations(Operation operation, Target target) throws IOException {
    this.operation = operation;
    this.settings = operation.settings;
    this.target = target;
    this.prefix = Names.generationPrefix(target.path);
    Trees.forEachEntry(
        target.directory(), entry -> number(entry).ifPresent(n -> earlier.put(n, entry)));
    Stat found = target.found();
    if (found != null && found.isSymlink()) {
      live = number(Files.readSymbolicLink(target.path)).orElse(live);
    }
  }

  private Optional<Long> number(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.startsWith(prefix) && name.substring(prefix.length()).matches(NUMBER)
        ? Optional.of(Long.parseLong(name.substring(prefix.length())))
        : Optional.empty();
  }

  /** Makes the sealed tree the live generation. Returns false if create-only lost and skips. */
  boolean publish(Path tree) throws IOException {
    String name = prefix + (earlier.isEmpty() ? 1 : earlier.lastKey() + 1);
    Path generation = target.path.resolveSibling(name);
    operation.hold(
        () -> {
          // While the tree has its temp name, a generation of this name is someone else's.
          if (!inUse && Files.notExists(tree)) {
            Trees.delete(generation);
          }
        });
    Rename.retrying(settings, target.given, settings.committer()::replace, tree, generation);
    operation.directories.changed(requireNonNull(tree.getParent()));
    Stat found = target.found();
    boolean adopt = found != null && found.isDirectory();
    Path link = adopt ? freeBackupName() : operation.newTemp(target.directory());
    Path text = tree.getFileSystem().getPath(name);
    operation.hold(
        () -> {
          if (Files.isSymbolicLink(link) && Files.readSymbolicLink(link).equals(text)) {
            Files.deleteIfExists(link);
          }
        });
    createLink(link, text);
    Stat linkStat = requireNonNull(target.host.stat(link));
    // The generation's name must reach the disk before a link to it can.
    operation.directories.sync(target.directory());
    return flip(new Rename(operation, link, linkStat, target, false), adopt, generation);
  }

  private boolean flip(Rename rename, boolean adopt, Path generation) throws IOException {
    try {
      rename(rename, adopt, failure -> Optional.of(generation));
      return true;
    } catch (FileAlreadyExistsException e) {
      if (settings.overwrite == OverwriteMode.SKIP) {
        return false;
      }
      throw e;
    } catch (AtomicMoveNotSupportedException e) {
      throw adopt
          ? Failures.of(
              e,
              target.given,
              "it is a real directory, and " + Errno.reason(e),
              "Move it away once; from then on the target is a link that one rename replaces.")
          : e;
    }
  }

  /** Only a rename that is known to have failed frees the generation; an Error proves nothing. */
  private void rename(Rename rename, boolean adopt, Rename.Rescue keep) throws IOException {
    inUse = true;
    try {
      if (adopt) {
        rename.run(settings.committer()::exchange, keep);
      } else {
        rename.publish(keep);
      }
    } catch (IOException | RuntimeException e) {
      inUse = e instanceof IncompleteCommitException;
      throw e;
    }
  }

  /** The exchange leaves the user's own directory under the link's name. */
  private Path freeBackupName() throws IOException {
    for (int number = 1; ; number++) {
      Path name = Names.backup(target.path, number);
      if (Files.isSymbolicLink(name) && number(Files.readSymbolicLink(name)).isPresent()) {
        Files.delete(name); // Left by a publisher that died before its exchange.
      }
      if (target.host.stat(name) == null) {
        return name;
      }
    }
  }

  private void createLink(Path link, Path generation) throws IOException {
    try {
      Files.createSymbolicLink(link, generation);
    } catch (UnsupportedOperationException | FileSystemException e) {
      IOException cause = e instanceof IOException io ? io : new IOException(e);
      throw Failures.of(
          cause,
          target.given,
          "a symbolic link could not be made there: " + Errno.reason(cause),
          "publishDirectory needs a file system that has them, and the right to make them.");
    }
  }

  /**
   * Removes the earlier generations that are neither among the newest nor named by a link. A
   * half-removed one is left as a temp.
   */
  void prune() throws IOException {
    List<Path> doomed = new ArrayList<>(earlier.tailMap(live, false).values());
    earlier.headMap(live, true).descendingMap().values().stream()
        .skip(settings.generations)
        .forEach(doomed::add);
    if (!doomed.isEmpty()) {
      Trees.forEachEntry(target.directory(), entry -> spareIfLinked(entry, doomed));
    }
    if (settings.fsync == FsyncPolicy.FILE && !doomed.isEmpty()) {
      // Otherwise a power cut could bring back a link to what is removed.
      operation.directories.sync(target.directory());
    }
    for (Path generation : doomed) {
      // One that cannot be removed must not keep the rest.
      Cleanup.logging(() -> remove(generation));
    }
  }

  /** A link under one of the library's own names is a dead publisher's, and holds nothing. */
  private void spareIfLinked(Path entry, List<Path> doomed) throws IOException {
    if (Names.isReserved(String.valueOf(entry.getFileName()))) {
      return;
    }
    try {
      for (Path name : Files.readSymbolicLink(entry)) {
        number(name).map(earlier::get).ifPresent(doomed::remove);
      }
    } catch (NotLinkException | NoSuchFileException namesNothing) {
      // Any other failure stops the pruning, since the entry may be a link.
    }
  }

  private void remove(Path generation) throws IOException {
    Path temp = operation.newTemp(target.directory());
    // The move may take effect and still report an error.
    try (Closeable removal = () -> Trees.delete(temp)) {
      Files.move(generation, temp, ATOMIC_MOVE);
    }
  }
}
