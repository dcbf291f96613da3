package io.github.atomicwrites.internal.step;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.DirectoryId;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.lock.Leases;
import io.github.atomicwrites.internal.support.Cleanup;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The directories that one operation has opened or made. Each path is looked up only once. */
public final class Directories implements Closeable {
  /** Beyond this many, the oldest gives up its descriptor. */
  private static final int MOST_HELD = 16;

  private final Settings settings;
  private final Syncs syncs;
  private final Leases leases;

  /** By the directory that a path starts from, which is null for the working directory. */
  private final Map<@Nullable Directory, Map<Path, Directory>> bySpelling = new HashMap<>();

  private final Map<DirectoryId, Directory> byId = new HashMap<>();
  private final Deque<Directory> held = new ArrayDeque<>(2);

  private final List<Entry> privateNames = new ArrayList<>(0);

  /** The private directory that files share, by the directory that it is in. */
  private final Map<Directory, Directory> sharedPrivate = new HashMap<>();

  /** The directory that each private one is in. */
  private final Map<Directory, Directory> privateParents = new HashMap<>();

  Directories(Settings settings, Syncs syncs, Leases leases) {
    this.settings = settings;
    this.syncs = syncs;
    this.leases = leases;
  }

  /** Returns the directory that a path leads to from the base, or from the working directory. */
  public Directory open(@Nullable Directory base, Path path) throws IOException {
    Directory directory = spelledFrom(base).get(path);
    if (directory == null) {
      boolean here = base != null && path.toString().isEmpty();
      directory =
          base == null
              ? holdOnce(settings.platform.open(path))
              : here ? base : holdOnce(base.open(path));
      spelledFrom(base).put(path, directory);
    }
    return directory;
  }

  /** The same, having made it and its missing parents, alongside others who are doing so. */
  Directory openOrMake(@Nullable Directory base, Path path) throws IOException {
    try {
      return open(base, path);
    } catch (NoSuchFileException e) {
      Path name = path.getFileName();
      if (name == null || name.toString().isEmpty()) {
        throw e;
      }
      Directory made = make(new Entry(openOrMake(base, parentOf(path)), name));
      spelledFrom(base).put(path, made);
      return made;
    }
  }

  /** Returns a directory in an open one, and never what a link leads to. */
  public Directory openChild(Entry entry) throws IOException {
    return holdOnce(entry.directory().openChild(entry.name()));
  }

  /** Makes a directory, unless someone else is quicker, and has its name synced with the write. */
  Directory make(Entry entry) throws IOException {
    syncs.aboutToMake(entry);
    IOException failure = null;
    try {
      entry.directory().createDirectory(entry.name(), 0777);
    } catch (IOException e) {
      failure = e;
    }
    syncs.changed(entry.directory());
    try {
      Directory made = holdOnce(entry.directory().open(entry.name()));
      syncs.changed(made);
      return made;
    } catch (NoSuchFileException e) {
      syncs.notMade(entry);
      throw failure instanceof FileAlreadyExistsException
          ? ErrorKind.NOT_A_DIRECTORY.exception(entry.path())
          : Objects.requireNonNullElse(failure, e);
    }
  }

  /** Returns a temp directory in the place that only this user can enter, made at its first use. */
  public Directory privateIn(Directory place) throws IOException {
    if (isPrivate(place)) {
      return place;
    }
    Directory directory = sharedPrivate.get(place);
    if (directory == null) {
      directory = newPrivateIn(place);
      sharedPrivate.put(place, directory);
    }
    return directory;
  }

  /** The same, but one that holds nothing else. */
  Directory newPrivateIn(Directory place) throws IOException {
    Entry name = leases.newTemp(place, settings.tempSuffix());
    privateNames.add(name); // An error may hide a success.
    place.createDirectory(name.name(), 0700);
    Directory directory = openChild(name);
    privateParents.put(directory, place);
    return directory;
  }

  boolean isPrivate(Directory directory) {
    return privateParents.containsKey(directory);
  }

  /** Returns the directory that a private one is in. */
  Directory around(Directory privateOne) {
    return requireNonNull(privateParents.get(privateOne));
  }

  void removePrivateOnes() throws IOException {
    List<Closeable> removals = new ArrayList<>();
    for (Entry name : privateNames) {
      removals.add(() -> removeIfEmpty(name));
    }
    Cleanup.all(removals);
  }

  /** Returns the path of a file's directory, which is the empty one for a bare name. */
  static Path parentOf(Path path) {
    Path parent = path.getParent();
    return parent != null ? parent : path.getFileSystem().getPath("");
  }

  private Map<Path, Directory> spelledFrom(@Nullable Directory base) {
    return bySpelling.computeIfAbsent(base, unused -> new HashMap<>());
  }

  private static void removeIfEmpty(Entry directory) throws IOException {
    try {
      directory.delete();
    } catch (IOException e) {
      // It may hold rescued content that could not be moved out.
      if (ErrorKind.of(e) != ErrorKind.NOT_EMPTY) {
        throw e;
      }
    }
  }

  /** Makes two spellings of one directory one object, so that it is leased and synced once. */
  private Directory holdOnce(Directory opened) throws IOException {
    held.add(opened);
    Directory known = byId.putIfAbsent(opened.id(), opened);
    if (known != null && known.isOnSameMount(opened)) {
      held.removeLast().close();
      return known;
    } else if (held.size() > MOST_HELD) {
      held.removeFirst().release();
    }
    return opened;
  }

  @Override
  public void close() {
    held.forEach(Directory::close);
  }
}
