package io.github.atomicwrites;

import io.github.atomicwrites.internal.host.Host;
import io.github.atomicwrites.internal.host.Stat;
import io.github.atomicwrites.internal.io.Cleanup;
import io.github.atomicwrites.internal.lock.Leases;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An operation's private temp directories, for content that its own mode would not protect. */
final class Shelters implements Closeable {
  private static final int SEARCH_BY_NON_OWNERS = 011;

  private final Map<Path, Path> byPlace = new HashMap<>();
  private final Leases leases;

  Shelters(Settings settings) {
    this.leases = new Leases(settings.nativeCalls);
  }

  /**
   * Returns whether someone could read content in the place who cannot read the finished file.
   *
   * @param looseMode whether the content may have a more generous mode than the finished file
   */
  static boolean areNeeded(Path place, Target target, boolean looseMode) throws IOException {
    if ((!looseMode && place.equals(target.directory()))
        || !place.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return false;
    }
    Path real = place.toRealPath();
    return (looseMode || isBetterGuarded(target, real)) && isReachableByOthers(real);
  }

  /** Whether a directory above the target, and not above the place, shuts anyone out. */
  private static boolean isBetterGuarded(Target target, Path place) throws IOException {
    Path directory = target.directory().toRealPath();
    for (; directory != null && !place.startsWith(directory); directory = directory.getParent()) {
      if (searchers(directory) != SEARCH_BY_NON_OWNERS) {
        return true;
      }
    }
    return false;
  }

  private static boolean isReachableByOthers(Path place) throws IOException {
    for (Path directory = place; directory != null; directory = directory.getParent()) {
      if (searchers(directory) == 0) {
        return false;
      }
    }
    return true;
  }

  private static int searchers(Path directory) throws IOException {
    return Host.of(directory, false).statFollowing(directory).mode() & SEARCH_BY_NON_OWNERS;
  }

  /** Returns the private directory in the place, which is made at its first use. */
  Path in(Path place, Settings settings) throws IOException {
    Path shelter = byPlace.get(place);
    if (shelter == null) {
      shelter = leases.newTemp(place, settings.tempSuffix);
      byPlace.put(place, shelter); // An error may hide a success.
      Files.createDirectory(
          shelter, PosixFilePermissions.asFileAttribute(Stat.permissionsOf(0700)));
    }
    return shelter;
  }

  boolean contains(Path directory) {
    return directory.equals(byPlace.get(directory.getParent()));
  }

  @Override
  public void close() throws IOException {
    List<Closeable> steps = new ArrayList<>();
    byPlace.values().forEach(shelter -> steps.add(() -> removeIfEmpty(shelter)));
    steps.add(leases);
    Cleanup.all(steps);
  }

  private static void removeIfEmpty(Path shelter) throws IOException {
    try {
      Files.deleteIfExists(shelter);
    } catch (DirectoryNotEmptyException left) {
      // It may hold rescued content that could not be moved out.
    }
  }
}
