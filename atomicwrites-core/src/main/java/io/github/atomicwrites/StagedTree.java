package io.github.atomicwrites;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.io.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the caller has put in a staged directory. */
final class StagedTree {
  private final Operation operation;
  private final Target target;
  private final Path root;
  private final List<Path> files = new ArrayList<>();
  private final List<Path> directories = new ArrayList<>();
  private long size;

  private StagedTree(Operation operation, Target target, Path root) {
    this.operation = operation;
    this.target = target;
    this.root = root;
  }

  /** Lists the tree, and gives its files the configured permissions. */
  static StagedTree scan(Operation operation, Target target, Path root) throws IOException {
    if (!Files.isDirectory(root, NOFOLLOW_LINKS)) {
      throw Failures.of(
          Errno.ENOTDIR,
          target.given,
          "the staged directory " + root + " is gone or is not a directory",
          "A callback must leave a directory under the name that it was given.");
    }
    StagedTree tree = new StagedTree(operation, target, root);
    tree.add(root);
    return tree;
  }

  private void add(Path path) throws IOException {
    Stat stat = target.host.stat(path);
    if (stat != null && stat.isDirectory()) {
      directories.add(path);
      Trees.forEachEntry(path, this::add);
    } else if (stat != null && stat.isFile()) {
      new Metadata(operation.settings, target, path).applyPermissions();
      files.add(path);
      size += stat.size();
    }
  }

  /** Returns the sum of the files' sizes. */
  long size() {
    return size;
  }

  /** A tree's directories are part of its content, so FILE syncs them too. */
  void sync() throws IOException {
    if (operation.settings.fsync != FsyncPolicy.NONE) {
      Parallel.forEach(files, file -> operation.syncFile(file, target));
      Parallel.forEach(directories, operation.directories::sync);
    }
  }

  /** Compares names, kinds, bytes, link targets and any configured permissions. */
  boolean equalsPublished() {
    try {
      return equal(root, target.path.toRealPath());
    } catch (IOException absentOrUnreadable) {
      return false;
    }
  }

  private boolean equal(Path staged, Path live) throws IOException {
    Stat ours = target.host.stat(staged);
    Stat theirs = target.host.stat(live);
    if (ours == null || theirs == null || ours.kind() != theirs.kind()) {
      return false;
    }
    return switch (ours.kind()) {
      case FILE ->
          (!operation.settings.hasPermissions() || ours.mode() == theirs.mode())
              && Files.mismatch(staged, live) < 0;
      case SYMLINK -> Files.readSymbolicLink(staged).equals(Files.readSymbolicLink(live));
      case DIRECTORY -> equalEntries(staged, live);
      case SPECIAL -> false;
    };
  }

  private boolean equalEntries(Path staged, Path live) throws IOException {
    Set<Path> names = namesIn(staged);
    for (Path name : names) {
      if (!equal(staged.resolve(name), live.resolve(name))) {
        return false;
      }
    }
    return names.equals(namesIn(live));
  }

  private static Set<Path> namesIn(Path directory) throws IOException {
    Set<Path> names = new HashSet<>();
    Trees.forEachEntry(directory, entry -> names.add(entry.getFileName()));
    return names;
  }
}
