package io.github.atomicwrites;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.io.Errno;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The pipeline for a tree: stage a directory, fill it, seal it, and publish a link to it. */
final class DirectoryWrite {
  private static final int OWNER_ALL = 0700;

  private final Operation operation;
  private final Settings settings;
  private final Target target;

  private DirectoryWrite(Operation operation, Target target) {
    this.operation = operation;
    this.settings = operation.settings;
    this.target = target;
  }

  static WriteResult run(Settings settings, Path given, IoConsumer<Path> content)
      throws IOException {
    if (settings.backups > 0) {
      throw new IllegalStateException(
          "publishDirectory keeps generations, not backups: set backups to 0 and use generations");
    }
    return Operation.run(
        settings,
        given,
        operation -> new DirectoryWrite(operation, Target.itself(operation, given)).run(content));
  }

  private WriteResult run(IoConsumer<Path> content) throws IOException {
    if (!allowsDirectory()) {
      return Result.skipped(target);
    }
    Path root = stage();
    StagedTree tree = fill(root, content);
    if (settings.overwrite == OverwriteMode.IF_CHANGED && tree.equalsPublished()) {
      return Result.skipped(target);
    }
    Seal.validate(operation, root);
    tree.sync();

    Locking.acquire(operation, target);
    Generations generations = new Generations(operation, target);
    if (!allowsDirectory() || !generations.publish(root)) {
      return Result.skipped(target);
    }
    operation.directories.changed(target.directory());
    FsyncPolicy durability = operation.directories.syncPublished(target.given);
    Cleanup.logging(generations::prune);
    return new Result(target.given, true, tree.size(), durability, true);
  }

  private boolean allowsDirectory() throws IOException {
    Stat found = target.found();
    if (!target.allowsWrite()) {
      return false;
    } else if (found != null && !found.isDirectory() && !found.isSymlink()) {
      throw Failures.of(
          Errno.ENOTDIR,
          target.given,
          "it is neither a directory nor a symbolic link",
          "Move it away, or choose another name.");
    }
    return true;
  }

  /**
   * The root is born beside the target and gets the live one's metadata at once, so that what is
   * put in it inherits the right group and ACL even in a temp directory.
   */
  private Path stage() throws IOException {
    Path directory;
    Path root;
    try {
      directory = Staging.directory(operation, target);
      root = Files.createDirectory(newTemp(target.directory()));
    } catch (IOException e) {
      throw Staging.explain(settings, target, e);
    }
    if (target.found() != null) {
      Operation.run(settings, target.given, brief -> inherit(brief, root));
    }
    return settings.tempDir == null ? root : Files.move(root, newTemp(directory), ATOMIC_MOVE);
  }

  private Path newTemp(Path directory) throws IOException {
    Path temp = operation.newTemp(directory);
    operation.hold(() -> Trees.delete(temp));
    return temp;
  }

  /** Takes the lock, or a rival could prune the model and a private tree would become public. */
  private Path inherit(Operation brief, Path root) throws IOException {
    Locking.acquire(brief, target);
    if (Files.isDirectory(target.path)) {
      Stat live = target.host.statFollowing(target.path);
      Stat model = live.mode() == Stat.NO_MODE ? live : live.withMode(live.mode() | OWNER_ALL);
      new Metadata(settings, target, root)
          .copy(target.path, model, target.host.statFollowing(root), Stat.NO_MODE);
    }
    return root;
  }

  /** Files get the configured permissions afterwards, so until then the root shuts others out. */
  private StagedTree fill(Path root, IoConsumer<Path> content) throws IOException {
    Metadata metadata = new Metadata(settings, target, root);
    int mode = target.host.statFollowing(root).mode();
    boolean shut = settings.hasPermissions() && mode != Stat.NO_MODE;
    if (shut) {
      metadata.setMode(mode & ~077, false);
    }
    operation.lend(root, content);
    StagedTree tree = StagedTree.scan(operation, target, root);
    if (shut) {
      metadata.setMode(mode, false);
    }
    return tree;
  }
}
