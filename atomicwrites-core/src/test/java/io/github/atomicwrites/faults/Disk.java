package io.github.atomicwrites.faults;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What is really in a directory, read with the JDK alone. */
final class Disk {
  static final String PREFIX = ".atomicwrites";

  /** A file as a reader finds it. */
  record Content(String text, String mode) {
    @Override
    public String toString() {
      return "%.12s(%d, %s)".formatted(text, text.length(), mode);
    }
  }

  private Disk() {}

  /** Returns whether the path is, or is inside, something of the library's own. */
  static boolean isHidden(Path path) {
    return path.toString().contains(PREFIX);
  }

  /** Returns the files under the library's visible names, by relative name, following links. */
  static SortedMap<String, Content> visible(Path root) throws IOException {
    SortedMap<String, Content> files = new TreeMap<>();
    read(root, "", files);
    return files;
  }

  /** Adds a file, or each file of a tree, as if it had that name. */
  static void read(Path path, String name, SortedMap<String, Content> files) throws IOException {
    if (Files.isDirectory(path)) {
      for (Path entry : list(path)) {
        String last = entry.getFileName().toString();
        if (!last.startsWith(PREFIX)) {
          read(entry, name.isEmpty() ? last : name + "/" + last, files);
        }
      }
    } else if (Files.exists(path)) {
      String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
      files.put(name, new Content(Files.readString(path), mode));
    } else if (Files.isSymbolicLink(path)) {
      files.put(name, new Content("dangling", ""));
    }
  }

  /** Returns the library's own entries at any depth, without those that are meant to stay. */
  static List<Path> litter(Path directory) throws IOException {
    List<Path> litter = new ArrayList<>();
    for (Path entry : list(directory)) {
      if (!isHidden(entry) && Files.isDirectory(entry, NOFOLLOW_LINKS)) {
        litter.addAll(litter(entry));
      } else if (isHidden(entry) && !is("lock", entry) && !is("gen", entry)) {
        litter.add(entry);
      }
    }
    return litter;
  }

  static List<Path> generations(Path directory) throws IOException {
    return list(directory).stream().filter(entry -> is("gen", entry)).toList();
  }

  static boolean is(String kind, Path path) {
    return path.getFileName().toString().startsWith(PREFIX + "-" + kind + "-");
  }

  /** Returns what this process has open under the directory, where the system tells. */
  static List<Path> openUnder(Path directory) throws IOException {
    Path descriptors = Path.of("/proc/self/fd");
    List<Path> open = new ArrayList<>();
    for (Path descriptor : Files.isDirectory(descriptors) ? list(descriptors) : List.<Path>of()) {
      try {
        open.add(Files.readSymbolicLink(descriptor));
      } catch (NoSuchFileException closedMeanwhile) {
        // The listing's own descriptor.
      }
    }
    open.removeIf(path -> !path.startsWith(directory));
    return open;
  }

  static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.delete(path);
  }

  static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.toList();
    }
  }
}
