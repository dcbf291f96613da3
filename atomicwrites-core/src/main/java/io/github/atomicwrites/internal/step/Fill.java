package io.github.atomicwrites.internal.step;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.internal.fs.Destination;
import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.DirectoryMovedException;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.support.Cleanup;
import io.github.atomicwrites.internal.support.Log;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The third step: the content, from memory, a stream or a callback. */
public final class Fill {
  /** Up to this size, streamed content is compared with its target before anything is staged. */
  private static final int LARGEST_HELD = 1 << 20;

  private Fill() {}

  /**
   * Stages and fills a file, unless IF_CHANGED finds first that none is needed. A watcher of the
   * directory then sees nothing at all.
   */
  public static Optional<FilledFile> unlessUnchanged(
      Operation operation, Target target, Content content, Stage.Use use) throws IOException {
    if (Overwrite.skipsEqualBytes(operation.settings, target)) {
      long oldSize = requireNonNull(target.file()).size();
      if (content.origin().isInMemory()) {
        if (Comparison.matches(target.entry(), to -> write(operation, target, content, to))) {
          return Optional.empty();
        }
      } else if (oldSize <= LARGEST_HELD) {
        HeldContent held = new HeldContent(operation, target, use, oldSize);
        write(operation, target, content, held);
        return held.isUnchanged()
            ? Optional.empty()
            : Optional.of(finish(held.staged(), content.origin()));
      }
    }
    return Optional.of(run(operation, target, content, use));
  }

  /** Stages and fills a file, whatever the target holds. */
  public static FilledFile run(Operation operation, Target target, Content content, Stage.Use use)
      throws IOException {
    boolean brief = use == Stage.Use.STREAM && content.origin() == Content.Origin.SMALL;
    StagedFile staged = Stage.run(operation, target, brief ? Stage.Use.BRIEF : use);
    write(operation, target, content, staged.destination(operation.settings));
    return finish(staged, content.origin());
  }

  /** Ends the filling of a file whose sink has been finished. */
  public static FilledFile finish(StagedFile staged, Content.Origin origin) throws IOException {
    OpenFile file = staged.temp().file();
    file.finishWriting();
    FileStatus status = file.undatedStatus();
    if (origin == Content.Origin.CALLBACK) {
      warnIfEmptied(staged.target(), status);
    }
    return new FilledFile(staged, status, false);
  }

  /** Lets the callback fill the file by its name, or put another in its place. */
  public static FilledFile byPath(Operation operation, StagedFile staged, IoConsumer<Path> content)
      throws IOException {
    Entry lent = staged.temp().entry();
    long created = staged.temp().file().status().modified();
    staged.temp().closeFile();
    List<Path> strays = new ArrayList<>();
    try (Closeable tidying = () -> removeStrays(lent, strays)) {
      lendPath(operation, lent, content);
    }
    FileStatus status = lent.status();
    if (status == null || !status.isFile()) {
      throw new Problem(
          status == null ? ErrorKind.NOT_FOUND : ErrorKind.OTHER,
          "the temp file " + lent.path() + " is gone or is not a regular file",
          "A callback must leave a regular file under the name that it was given.");
    } else if (!strays.isEmpty() && status.size() == 0) {
      throw new Problem(
          ErrorKind.OTHER,
          "the callback left its file empty, and wrote " + strays + " beside it",
          "Make the tool write to exactly the name that it is given, without adding an extension.");
    } else if (!strays.isEmpty()) {
      Log.warnSparingly(
          staged.target().directory().path(),
          "Only the lent file goes to "
              + staged.target().given()
              + ". What the callback wrote beside it was dropped: "
              + strays);
    }
    warnIfEmptied(staged.target(), status);
    return new FilledFile(staged, status, status.modified() < created);
  }

  /**
   * Lends the real path of a temp name, and fails if that came to mean something else meanwhile.
   */
  public static void lendPath(Operation operation, Entry temp, IoConsumer<Path> callback)
      throws IOException {
    Path lent = temp.path();
    try (Closeable check = () -> checkStillThere(operation, temp, lent)) {
      operation.lend(lent, callback);
    }
  }

  private static void checkStillThere(Operation operation, Entry temp, Path lent)
      throws IOException {
    try {
      temp.directory().checkNotMoved();
      if (!temp.path().equals(lent)) {
        throw new DirectoryMovedException(lent);
      }
    } catch (NoSuchFileException e) {
      // The callback may have made the path anew, in the directory that has taken this one's place.
      Path top =
          operation.directories.isPrivate(temp.directory()) ? Directories.parentOf(lent) : lent;
      Cleanup.after(
          e,
          () -> {
            try (Directory successor =
                operation.settings.platform.open(Directories.parentOf(top))) {
              successor.entry(String.valueOf(top.getFileName())).deleteTree();
            }
          });
      throw e;
    }
  }

  private static void removeStrays(Entry lent, List<Path> some) throws IOException {
    lent.directory()
        .forEachEntry(
            entry -> {
              if (!entry.equals(lent) && entry.deleteTree() && some.size() < 5) {
                some.add(entry.name());
              }
            });
  }

  private static void write(Operation operation, Target target, Content content, Destination to)
      throws IOException {
    try (Sink sink = new Sink(operation, target.given(), to)) {
      operation.lend(sink, content.writer());
      sink.finish();
    }
  }

  /** Only a warning, since a program may empty a file on purpose. */
  private static void warnIfEmptied(Target target, FileStatus content) {
    FileStatus old = target.file();
    if (content.size() == 0 && old != null && old.size() > 0) {
      Log.warnSparingly(
          target.directory().path(),
          "Nothing was written for "
              + target.given()
              + ", so a file that had content becomes empty. The likely cause is a Writer or stream"
              + " around the lent one that was not flushed or closed, or a source stream that had"
              + " already been read. To empty a file on purpose, write an empty array or string.");
    }
  }
}
