package io.github.atomicwrites.benchmarks;

import static java.util.stream.Collectors.joining;

import io.github.atomicwrites.AtomicWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.util.FileSystemUtils;

/** Workloads that are compared with version 0.1.0, each version in JVMs of its own. */
enum Released {
  FIRST("The first write in a new JVM"),
  DIRECTORY("`publishDirectory` among 20,000 other files");

  private static final int OTHER_FILES = 20_000;

  final String title;

  Released(String title) {
    this.title = title;
  }

  /** Returns the milliseconds that today's version and the released one take. */
  NewJvm.Pair measure(Path directory, int rounds) throws IOException, InterruptedException {
    String today = jars("atomicwrites-core");
    String released = System.getProperty("released.jar");
    Path scratch = Files.createTempDirectory(directory, "benchmark");
    try {
      for (int i = 0; i < (this == DIRECTORY ? OTHER_FILES : 1); i++) {
        Files.createFile(scratch.resolve("file" + i));
      }
      return NewJvm.inTurns(rounds, () -> run(today, scratch), () -> run(released, scratch));
    } finally {
      FileSystemUtils.deleteRecursively(scratch);
    }
  }

  private double run(String core, Path scratch) throws IOException, InterruptedException {
    String classPath = String.join(File.pathSeparator, core, jars("jna-"), jars("classes"));
    return NewJvm.run(classPath, this == FIRST ? FirstWrite.class : Publishing.class, scratch);
  }

  private static String jars(String nameStart) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .filter(entry -> new File(entry).getName().startsWith(nameStart))
        .collect(joining(File.pathSeparator));
  }

  /** Prints the milliseconds from nothing loaded to one durable replacement. */
  static final class FirstWrite {
    private FirstWrite() {}

    public static void main(String[] arguments) throws IOException {
      Path target = Path.of(arguments[0], "file0");
      long start = System.nanoTime();
      AtomicWriter.create().write(target, new byte[4 << 10]);
      System.out.println((System.nanoTime() - start) / 1e6);
    }
  }

  /** Prints the median milliseconds to publish a directory of one file, after a warm-up. */
  static final class Publishing {
    private static final int WARM_UP = 30;
    private static final int COUNTED = 21;

    private Publishing() {}

    public static void main(String[] arguments) throws IOException {
      AtomicWriter writer = AtomicWriter.create();
      List<Double> times = new ArrayList<>();
      for (int i = 0; i < WARM_UP + COUNTED; i++) {
        long start = System.nanoTime();
        writer.publishDirectory(
            Path.of(arguments[0], "site"),
            root -> Files.write(root.resolve("index"), new byte[4 << 10]));
        times.add((System.nanoTime() - start) / 1e6);
      }
      System.out.println(new Series(times.subList(WARM_UP, times.size())).median());
    }
  }
}
