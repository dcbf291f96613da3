package io.github.atomicwrites.internal.lock;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;

import io.github.atomicwrites.internal.io.Channels;
import io.github.atomicwrites.internal.io.Names;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** Tells a dead writer's temp and lease files from a live one's. */
public final class Orphans {
  private Orphans() {}

  /**
   * Runs the removal if the file's writer is gone. A live writer has locked its lease or, having
   * none, the file itself. The removal runs under that lock, so that no writer takes it meanwhile.
   */
  public static void ifOrphaned(Path file, String owner, Closeable removal) throws IOException {
    try (ProcessGate gate = ProcessGate.tryEnter(owner, "sweep")) {
      if (gate == null) {
        return;
      }
      Path lease = file.resolveSibling(Names.lease(owner));
      Path witness = Files.notExists(lease, NOFOLLOW_LINKS) ? file : lease;
      // Opening anything but a regular file could block, and none of those is ever locked.
      if (!Files.readAttributes(witness, BasicFileAttributes.class, NOFOLLOW_LINKS)
          .isRegularFile()) {
        removal.close();
        return;
      }
      try (FileChannel channel = Channels.openItself(witness, READ)) {
        if (channel.tryLock(0, Long.MAX_VALUE, true) != null) {
          removal.close();
        }
      } catch (OverlappingFileLockException heldInThisProcess) {
        // Its writer is alive.
      }
    }
  }
}
