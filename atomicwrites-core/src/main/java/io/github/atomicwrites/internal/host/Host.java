package io.github.atomicwrites.internal.host;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.MacOs;
import io.github.atomicwrites.internal.natives.Natives;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.security.Principal;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and sets metadata with the JDK alone. Subclasses add what their platform offers. */
public class Host {
  private static final Host PORTABLE = new Host();
  private static final String BASIC = "size,isRegularFile,isDirectory,isSymbolicLink";
  private static final String POSIX = "posix:permissions,owner,group," + BASIC;
  private static final String UNIX = "unix:mode,uid,gid,dev,ino," + BASIC;

  Host() {}

  /** Returns the best host for a path. Without native calls, JNA is not loaded. */
  public static Host of(Path path, boolean nativeCalls) {
    if (nativeCalls && Natives.linuxServes(path)) {
      return LinuxHost.INSTANCE;
    } else if (WindowsHost.suits(path.getFileSystem())) {
      return new WindowsHost(nativeCalls ? Natives.windows(path) : null);
    }
    MacOs macOs = nativeCalls ? Natives.macOs(path) : null;
    return macOs == null ? PORTABLE : new MacHost(macOs);
  }

  /** Refuses a target whose name the platform would not take for a file's. */
  public void checkName(Path target) throws IOException {}

  /** Describes a name, not what it links to. Returns null if there is no such name. */
  public final @Nullable Stat stat(Path path) throws IOException {
    return stat(path, false);
  }

  /** Describes what a path leads to, which must exist. */
  public final Stat statFollowing(Path path) throws IOException {
    Stat stat = stat(path, true);
    if (stat == null) {
      throw new NoSuchFileException(path.toString());
    }
    return stat;
  }

  @Nullable Stat stat(Path path, boolean follow) throws IOException {
    Set<String> views = path.getFileSystem().supportedFileAttributeViews();
    String names = views.contains("unix") ? UNIX : views.contains("posix") ? POSIX : BASIC;
    Map<String, Object> values;
    try {
      values =
          follow
              ? Files.readAttributes(path, names)
              : Files.readAttributes(path, names, NOFOLLOW_LINKS);
    } catch (NoSuchFileException absent) {
      return null;
    }
    int mode = mode(values);
    return new Stat(
        kind(values, mode != Stat.NO_MODE),
        mode,
        id(values, "uid", "owner"),
        id(values, "gid", "group"),
        number(values, "dev"),
        number(values, "ino"),
        number(values, "size"),
        false);
  }

  /** Returns false if a rename between the two directories is known to be impossible. */
  public boolean sameMount(Path first, Path second) throws IOException {
    if (statFollowing(first).device() != statFollowing(second).device()) {
      return false;
    }
    MountTable mounts = MountTable.seenFrom(first);
    return Objects.equals(mounts.holding(first.toRealPath()), mounts.holding(second.toRealPath()));
  }

  /** Creates an unnamed file in the directory, or returns null if that cannot be done there. */
  public @Nullable UnnamedFile createUnnamed(Path directory, int mode) {
    return null;
  }

  /** Makes an empty staged file as private as the original, where a mode does not do that. */
  public void protect(Path original, Path staged) throws IOException {}

  /** Undoes {@link #protect}, for a staged file whose borrowed ACL forbids its deletion. */
  public void unprotect(Path staged) throws IOException {}

  /** As {@link Files#deleteIfExists}, but a file's being read-only is no obstacle anywhere. */
  public boolean delete(Path path) throws IOException {
    return Files.deleteIfExists(path);
  }

  /** Returns whether a call of the JDK's may have failed just because a program has a file open. */
  public boolean mayBeInUse(IOException failure) {
    return false;
  }

  /**
   * Gives the staged file the original's extended attributes and ACL. The mode is set afterwards.
   *
   * @param lost is told of each thing that could not be kept
   */
  public void copyAttributes(Path original, Path staged, Consumer<String> lost) throws IOException {
    var from = Files.getFileAttributeView(original, UserDefinedFileAttributeView.class);
    var to = Files.getFileAttributeView(staged, UserDefinedFileAttributeView.class);
    if (from == null || to == null) {
      return;
    }
    try {
      for (String name : from.list()) {
        ByteBuffer value = ByteBuffer.allocate(from.size(name));
        from.read(name, value);
        to.write(name, value.flip());
      }
    } catch (IOException e) {
      if (Errno.of(e) != Errno.ENOTSUP) {
        Refusals.tolerate(e, "extended attributes", lost);
      }
    }
  }

  /** Sets the permission, set-id and sticky bits of what the path leads to. */
  public void setMode(Path path, int mode) throws IOException {
    if ((mode & 07000) == 0) {
      Files.setPosixFilePermissions(path, Stat.permissionsOf(mode));
    } else {
      Files.setAttribute(path, "unix:mode", mode);
    }
  }

  private static Stat.Kind kind(Map<String, Object> values, boolean posix) {
    if (Objects.equals(values.get("isSymbolicLink"), true)) {
      return Stat.Kind.SYMLINK;
    } else if (Objects.equals(values.get("isDirectory"), true)) {
      return Stat.Kind.DIRECTORY;
    }
    // On Windows the JDK calls no reparse point regular, not even a deduplicated or cloud file.
    boolean holdsContent = !posix && number(values, "size") > 0;
    return holdsContent || Objects.equals(values.get("isRegularFile"), true)
        ? Stat.Kind.FILE
        : Stat.Kind.SPECIAL;
  }

  @SuppressWarnings("unchecked") // The type that PosixFileAttributeView specifies.
  private static int mode(Map<String, Object> values) {
    if (values.get("permissions") instanceof Set<?> permissions) {
      return Stat.modeOf((Set<PosixFilePermission>) permissions);
    }
    return values.get("mode") instanceof Integer mode ? mode & 07777 : Stat.NO_MODE;
  }

  /** Where a provider has only names, their hashes at least show that two files differ. */
  private static int id(Map<String, Object> values, String number, String name) {
    return values.get(name) instanceof Principal principal
        ? principal.getName().hashCode()
        : (int) number(values, number);
  }

  private static long number(Map<String, Object> values, String name) {
    return values.get(name) instanceof Number number ? number.longValue() : 0;
  }
}
