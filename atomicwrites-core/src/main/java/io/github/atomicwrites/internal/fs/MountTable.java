package io.github.atomicwrites.internal.fs;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The process's mounts on Linux, and empty elsewhere. Reading it touches none of them, so one that
 * hangs has no effect.
 */
public final class MountTable {
  private static final Path MOUNTINFO = Path.of("/proc/self/mountinfo");
  static final boolean EXISTS = Files.isReadable(MOUNTINFO);
  private static final int MOUNT_POINT_FIELD = 4;
  private static final long FRESH_NANOS = 1_000_000_000;
  private static final int MOST_REMEMBERED = 100;
  private static final Map<Long, Remembered> BY_DEVICE = new ConcurrentHashMap<>();

  private record Remembered(Mount mount, long readAt) {
    boolean isOld() {
      return System.nanoTime() - readAt > FRESH_NANOS;
    }
  }

  private final Map<String, Mount> byPoint = new HashMap<>();

  private MountTable() {}

  /** Returns the mounts of the file-system provider that the path belongs to. */
  public static MountTable seenFrom(Path path) throws IOException {
    MountTable table = new MountTable();
    if (Platform.isSystemPath(path) && EXISTS) {
      Charset names = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
      for (String line : new String(Files.readAllBytes(MOUNTINFO), names).split("\n", 0)) {
        table.add(line);
      }
    }
    return table;
  }

  /** Returns the mount that holds a real path, or what the JDK knows of it. */
  public static Mount mountOf(Path realPath) throws IOException {
    return seenFrom(realPath).holdingOrStore(realPath);
  }

  /** As {@link #mountOf}, but cheap: the answer for the same device may be a second old. */
  public static Mount recentMountOf(Directory directory) throws IOException {
    Path path = directory.path();
    Remembered known = BY_DEVICE.get(directory.id().device());
    // The next mount may reuse a device's number.
    if (known == null || known.isOld() || !path.toString().startsWith(known.mount().point())) {
      if (BY_DEVICE.size() >= MOST_REMEMBERED) {
        BY_DEVICE.clear();
      }
      known = new Remembered(mountOf(path), System.nanoTime());
      BY_DEVICE.put(directory.id().device(), known);
    }
    return known.mount();
  }

  /** Returns whether it is mounted with discard. Just after a new mount, that may be wrong. */
  public static boolean seemsToDiscard(Directory directory) throws IOException {
    Remembered known = BY_DEVICE.get(directory.id().device());
    Mount mount = known == null || known.isOld() ? recentMountOf(directory) : known.mount();
    return mount.options().contains("discard");
  }

  /** Returns the mount that holds a real path, if it is known. */
  public Optional<Mount> holding(Path realPath) {
    for (Path above = realPath; above != null; above = above.getParent()) {
      Mount mount = byPoint.get(above.toString());
      if (mount != null) {
        return Optional.of(mount);
      }
    }
    return Optional.empty();
  }

  /** Returns false where the system does not list its mounts. */
  public boolean isKnown() {
    return !byPoint.isEmpty();
  }

  /** Returns whether something is mounted on a real path. */
  public boolean isMountPoint(Path realPath) {
    return byPoint.containsKey(realPath.toString());
  }

  private Mount holdingOrStore(Path realPath) {
    String root = String.valueOf(realPath.getRoot());
    try {
      Optional<Mount> listed = holding(realPath);
      return listed.isPresent()
          ? listed.get()
          : new Mount(root, Files.getFileStore(realPath).type(), "", List.of());
    } catch (IOException | UnsupportedOperationException undescribed) {
      return new Mount(root, "unknown", "", List.of());
    }
  }

  private void add(String line) {
    List<String> fields = List.of(line.split(" ", -1));
    int separator = fields.indexOf("-");
    if (separator > MOUNT_POINT_FIELD && separator + 3 < fields.size()) {
      String point = fields.get(MOUNT_POINT_FIELD).translateEscapes(); // Octal, as in Java.
      List<String> options = List.of(fields.get(separator + 3).split(",", 0));
      // A later mount on the same point hides the earlier one.
      byPoint.put(
          point, new Mount(point, fields.get(separator + 1), fields.get(separator + 2), options));
    }
  }
}
