package io.github.atomicwrites.internal.host;

import io.github.atomicwrites.internal.natives.Natives;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The process's mounts on Linux, and empty elsewhere. Reading it touches none of them, so one that
 * hangs has no effect.
 */
public final class MountTable {
  private static final Path MOUNTINFO = Path.of("/proc/self/mountinfo");
  private static final int MOUNT_POINT_FIELD = 4;
  private static final Pattern OCTAL_ESCAPE = Pattern.compile("\\\\([0-7]{3})");

  /** A FUSE type does not tell what is behind it, except that fuseblk is a local disk. */
  private static final Pattern REMOTE =
      Pattern.compile(
          "nfs.*|cifs|smb.*|afpfs|webdav|ceph|9p|afs|lustre|gpfs|beegfs|virtiofs|(mac)?fuse(\\..*)?");

  /**
   * One mount.
   *
   * @param point where it is mounted
   * @param type the file system's type
   * @param source the device or program behind it
   */
  public record Entry(String point, String type, String source) {}

  private final Map<String, Entry> byPoint = new HashMap<>();

  private MountTable() {}

  /** Returns the mounts of the file-system provider that the path belongs to. */
  public static MountTable seenFrom(Path path) throws IOException {
    MountTable table = new MountTable();
    if (Natives.isNative(path) && Files.isReadable(MOUNTINFO)) {
      Charset names = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
      new String(Files.readAllBytes(MOUNTINFO), names).lines().forEach(table::add);
    }
    return table;
  }

  /** Returns whether a call in the directory may take effect, be sent again, and then fail. */
  public static boolean mayLoseReplies(Path directory) throws IOException {
    if (!Natives.isNative(directory)) {
      return true; // Anything may be behind another provider.
    }
    Path real = directory.toRealPath();
    Optional<Entry> mount = seenFrom(real).holding(real);
    String type = mount.isPresent() ? mount.get().type() : Files.getFileStore(real).type();
    return REMOTE.matcher(type).matches();
  }

  /** Returns the mount that holds a real path, if it is known. */
  public Optional<Entry> holding(Path realPath) {
    return Stream.iterate(realPath, Objects::nonNull, Path::getParent)
        .flatMap(ancestor -> Stream.ofNullable(byPoint.get(ancestor.toString())))
        .findFirst();
  }

  /** Returns false where the system does not list its mounts. */
  public boolean isKnown() {
    return !byPoint.isEmpty();
  }

  /** Returns whether something is mounted on a real path. */
  public boolean isMountPoint(Path realPath) {
    return byPoint.containsKey(realPath.toString());
  }

  private void add(String line) {
    List<String> fields = List.of(line.split(" ", -1));
    int separator = fields.indexOf("-");
    if (separator > MOUNT_POINT_FIELD && separator + 2 < fields.size()) {
      String point = unescape(fields.get(MOUNT_POINT_FIELD));
      // A later mount on the same point hides the earlier one.
      byPoint.put(point, new Entry(point, fields.get(separator + 1), fields.get(separator + 2)));
    }
  }

  private static String unescape(String field) {
    return OCTAL_ESCAPE
        .matcher(field)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 8))));
  }
}
