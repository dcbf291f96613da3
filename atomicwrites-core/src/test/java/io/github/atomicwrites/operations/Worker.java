package io.github.atomicwrites.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** Uses the library in another process or class loader, one tab-separated command to a line. */
public final class Worker {
  static final String ANSWER = "answer: ";

  private final BufferedReader commands =
      new BufferedReader(new InputStreamReader(System.in, UTF_8));
  private AtomicWriter writer;

  private Worker(boolean nativeCalls) {
    writer =
        AtomicWriter.builder().nativeCalls(nativeCalls).lockTimeout(Duration.ofMinutes(2)).build();
  }

  public static void main(String[] arguments) throws Exception {
    Worker worker = new Worker(Boolean.parseBoolean(arguments[0]));
    for (String line; (line = worker.commands.readLine()) != null; ) {
      try {
        System.out.println(ANSWER + worker.run(line.split("\t", -1)));
      } catch (IOException | ExecutionException e) {
        System.out.println(ANSWER + e);
      }
    }
  }

  /** Increments the counter unless its lock stays taken for a moment. */
  public static String attempt(Path file) throws IOException {
    AtomicWriter hasty =
        AtomicWriter.builder().nativeCalls(false).lockTimeout(Duration.ofMillis(50)).build();
    try {
      hasty.updateString(file, Worker::increment);
      return "done";
    } catch (FileSystemException e) {
      if (String.valueOf(e.getMessage()).contains("timed out")) {
        return "locked";
      }
      throw e;
    }
  }

  static String increment(Optional<String> current) {
    return Integer.toString(current.map(Integer::parseInt).orElse(0) + 1);
  }

  /** Returns the filler of a set whose two files must always match. */
  static IoConsumer<Path> pair(Object version) {
    return directory -> {
      Files.writeString(directory.resolve("cert"), version.toString());
      Files.writeString(directory.resolve("key"), version.toString());
    };
  }

  private String run(String[] words) throws Exception {
    Path path = Path.of(words[1]);
    switch (words[0]) {
      case "fsync" -> writer = writer.mutate().fsync(FsyncPolicy.valueOf(words[1])).build();
      case "overwrite" ->
          writer = writer.mutate().overwrite(OverwriteMode.valueOf(words[1])).build();
      case "backups" -> writer = writer.mutate().backups(Integer.parseInt(words[1])).build();
      case "inPlaceFallback" ->
          writer = writer.mutate().inPlaceFallback(Boolean.parseBoolean(words[1])).build();
      case "attempt" -> {
        return attempt(path);
      }
      case "write" -> {
        return writer.writeString(path, words[2]).written() ? "done" : "skipped";
      }
      case "read" -> {
        return Files.readString(path);
      }
      case "move" -> {
        return writer.move(path, Path.of(words[2])).written() ? "done" : "skipped";
      }
      case "delete" -> writer.delete(path);
      case "sweep" -> writer.sweep(path, Duration.ZERO);
      case "count" -> repeat(words, round -> writer.updateString(path, Worker::increment));
      case "publish" -> repeat(words, round -> writer.publishDirectory(path, pair(round)));
      case "batch" -> batch(path, Integer.parseInt(words[2]), Integer.parseInt(words[3]));
      case "hold" -> writer.updateString(path, this::incrementWhenTold);
      case "dieWhilePublishing" -> dieAtRename(path, words[2], Integer.parseInt(words[3]));
      default -> throw new IllegalArgumentException(words[0]);
    }
    return "done";
  }

  /** The last two words are the threads, and the rounds of each. */
  private static void repeat(String[] words, IoConsumer<String> work) throws Exception {
    long pid = ProcessHandle.current().pid();
    Task.onThreads(
        Integer.parseInt(words[2]),
        thread -> {
          for (int round = 0; round < Integer.parseInt(words[3]); round++) {
            work.accept(pid + "/" + thread + "/" + round);
          }
        });
  }

  private String incrementWhenTold(Optional<String> current) throws IOException {
    System.out.println(ANSWER + "holding");
    commands.readLine();
    return increment(current);
  }

  private void dieAtRename(Path target, String when, int rename) throws IOException {
    Spy spy = new Spy();
    IoConsumer<Spy.Call> die =
        call -> {
          if (spy.kinds().stream().filter(kind -> !kind.startsWith("sync")).count() == rename) {
            System.out.println(ANSWER + "dying");
            Runtime.getRuntime().halt(1);
          }
        };
    if (when.equals("before")) {
      spy.before = die;
    } else {
      spy.after = die;
    }
    spy.builder().build().publishDirectory(target, pair("dying"));
  }

  private void batch(Path root, int files, int directories) throws IOException {
    try (WriteBatch batch = writer.mutate().createDirectories(true).build().batch()) {
      for (int i = 0; i < files; i++) {
        batch.writeString(
            root.resolve("directory-" + i % directories).resolve("file-" + i), "" + i);
      }
      long written = batch.commit().stream().filter(WriteResult::written).count();
      if (written != files) {
        throw new IOException("only " + written + " were written");
      }
    }
  }
}
