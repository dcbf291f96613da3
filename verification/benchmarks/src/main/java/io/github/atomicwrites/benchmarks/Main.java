package io.github.atomicwrites.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** The command line of {@code benchmarks/run}. */
final class Main {
  private static final String START_UP = "startup";
  private static final String GROWTH = "growth";
  private static final List<String> WORKLOADS =
      Stream.of(
              Stream.of(Workload.values()).map(Main::name),
              Stream.of(Released.values()).map(Main::name),
              Stream.of(GROWTH, START_UP))
          .flatMap(names -> names)
          .toList();

  private final List<Path> directories = new ArrayList<>();
  private List<String> chosen = WORKLOADS;
  private int rounds = 36;

  private Main(String[] arguments) {
    Deque<String> words = new ArrayDeque<>(List.of(arguments));
    while (!words.isEmpty()) {
      String word = words.pop();
      if (word.equals("--rounds") && !words.isEmpty()) {
        rounds = Integer.parseInt(words.pop());
      } else if (word.equals("--only") && !words.isEmpty()) {
        chosen = List.of(words.pop().split(",", -1));
      } else if (Files.isDirectory(Path.of(word))) {
        directories.add(Path.of(word).toAbsolutePath());
      } else {
        throw new IllegalArgumentException(word + " is not a directory");
      }
    }
    if (directories.isEmpty() || rounds < 1 || !WORKLOADS.containsAll(chosen)) {
      throw new IllegalArgumentException("a directory, a round and known workloads are needed");
    }
  }

  public static void main(String[] arguments)
      throws IOException, InterruptedException, RunnerException {
    Main main;
    try {
      main = new Main(arguments);
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.err.println("usage: benchmarks/run [--rounds N] [--only WORKLOAD,...] DIRECTORY...");
      System.err.println("workloads: " + String.join(", ", WORKLOADS));
      System.exit(2);
      return;
    }
    main.run();
  }

  private void run() throws IOException, InterruptedException, RunnerException {
    int fewRounds = Math.max(1, rounds / 4);
    Table.printMachine(rounds, fewRounds);
    for (Path directory : chosen.equals(List.of(START_UP)) ? List.<Path>of() : directories) {
      Table.printHeader(directory);
      for (Workload workload : chosenOf(Workload.values())) {
        Table.print(Measurement.take(workload, directory, workload.isSlow() ? fewRounds : rounds));
      }
      for (Released workload : chosenOf(Released.values())) {
        Table.print(
            workload, workload.measure(directory, workload == Released.FIRST ? rounds : fewRounds));
      }
      for (Growth job : chosen.contains(GROWTH) ? Growth.values() : new Growth[0]) {
        Table.print(job, job.measure(directory, fewRounds));
      }
    }
    if (chosen.contains(START_UP)) {
      Table.printStartUp(StartUp.measure(directories.get(0), rounds));
    }
  }

  private <T extends Enum<T>> List<T> chosenOf(T[] workloads) {
    return Stream.of(workloads).filter(it -> chosen.contains(name(it))).toList();
  }

  private static String name(Enum<?> workload) {
    return workload.name().toLowerCase(Locale.ROOT);
  }
}
