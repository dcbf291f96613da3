package io.github.atomicwrites.internal.host;

import io.github.atomicwrites.internal.natives.Linux;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Adds what the JDK cannot do on Linux: unnamed files, mount identity and all attributes. */
final class LinuxHost extends Host {
  static final LinuxHost INSTANCE = new LinuxHost();

  // Offsets in struct statx, which are the same on every architecture.
  private static final int STX_MASK = 0;
  private static final int STX_ATTRIBUTES = 8;
  private static final int STX_UID = 20;
  private static final int STX_GID = 24;
  private static final int STX_MODE = 28;
  private static final int STX_INO = 32;
  private static final int STX_SIZE = 40;
  private static final int STX_DEV = 136;
  private static final int STX_MNT_ID = 144;
  private static final int STATX_MNT_ID = 0x1000;
  private static final int STATX_ATTR_MOUNT_ROOT = 0x2000;

  private static final Path DESCRIPTORS = Path.of("/proc/self/fd");
  private static final boolean HAS_PROC = Files.isDirectory(DESCRIPTORS);

  /** Old kernels lack statx, and old container profiles forbid it. */
  private static final boolean HAS_STATX = hasStatx();

  private LinuxHost() {}

  @Override
  @Nullable Stat stat(Path path, boolean follow) throws IOException {
    if (!HAS_STATX) {
      return super.stat(path, follow);
    }
    ByteBuffer statx = Linux.statx(path, follow);
    return statx == null ? null : parse(statx);
  }

  private static Stat parse(ByteBuffer statx) {
    int mode = statx.getChar(STX_MODE);
    Stat.Kind kind =
        switch (mode & 0170000) {
          case 0100000 -> Stat.Kind.FILE;
          case 0040000 -> Stat.Kind.DIRECTORY;
          case 0120000 -> Stat.Kind.SYMLINK;
          default -> Stat.Kind.SPECIAL;
        };
    return new Stat(
        kind,
        mode & 07777,
        statx.getInt(STX_UID),
        statx.getInt(STX_GID),
        statx.getLong(STX_DEV),
        statx.getLong(STX_INO),
        statx.getLong(STX_SIZE),
        (statx.getLong(STX_ATTRIBUTES) & STATX_ATTR_MOUNT_ROOT) != 0);
  }

  @Override
  public boolean sameMount(Path first, Path second) throws IOException {
    Mount one = mountOf(first);
    Mount other = mountOf(second);
    return (one == null || other == null) ? super.sameMount(first, second) : one.equals(other);
  }

  /** Btrfs subvolumes share a mount, differ in device, and refuse renames between them. */
  private record Mount(long id, long device) {}

  private static @Nullable Mount mountOf(Path path) throws IOException {
    ByteBuffer statx = HAS_STATX ? Linux.statx(path, true) : null;
    return statx == null || (statx.getInt(STX_MASK) & STATX_MNT_ID) == 0
        ? null
        : new Mount(statx.getLong(STX_MNT_ID), statx.getLong(STX_DEV));
  }

  @Override
  public @Nullable UnnamedFile createUnnamed(Path directory, int mode) {
    if (!HAS_PROC) {
      return null;
    }
    int descriptor;
    try {
      descriptor = Linux.openUnnamed(directory, mode);
    } catch (IOException e) {
      return null; // If the cause is more than a lack of support, a named create will report it.
    }
    if (!Linux.tryLock(descriptor)) {
      Linux.close(descriptor);
      return null;
    }
    return new Unnamed(descriptor);
  }

  @Override
  public void copyAttributes(Path original, Path staged, Consumer<String> lost) throws IOException {
    LinuxAttributes.copy(original, staged, lost);
  }

  private static boolean hasStatx() {
    try {
      return Linux.statx(Path.of("/"), true) != null;
    } catch (IOException e) {
      return false;
    }
  }

  private static final class Unnamed implements UnnamedFile {
    private final Path path;
    private int descriptor;
    private boolean written;

    Unnamed(int descriptor) {
      this.descriptor = descriptor;
      this.path = DESCRIPTORS.resolve(Integer.toString(descriptor));
    }

    @Override
    public Path path() {
      return path;
    }

    @Override
    public int write(ByteBuffer bytes, long position) throws IOException {
      written = true;
      return Linux.write(descriptor, bytes, position, path);
    }

    @Override
    public void startWriteBack() {
      Linux.startWriteBack(descriptor);
    }

    @Override
    public void flush() throws IOException {
      if (written) {
        written = false;
        Linux.flush(descriptor, path);
      }
    }

    @Override
    public Stat stat() throws IOException {
      ByteBuffer statx = HAS_STATX ? Linux.statx(descriptor, path) : null;
      return statx == null ? INSTANCE.statFollowing(path) : parse(statx);
    }

    @Override
    public boolean isAsBareAs(Path other) {
      return Linux.lackAttributes(descriptor, other);
    }

    @Override
    public void link(Path name) throws IOException {
      Linux.linkFollowing(path, name);
    }

    @Override
    public void close() {
      // The number may be another file's by the time of a second call.
      if (descriptor >= 0) {
        Linux.close(descriptor);
        descriptor = -1;
      }
    }
  }
}
