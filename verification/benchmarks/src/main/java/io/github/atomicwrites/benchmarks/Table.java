package io.github.atomicwrites.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Prints measurements as Markdown, a row as soon as it is known. */
final class Table {
  private Table() {}

  static void printMachine(int rounds, int fewRounds) {
    System.out.printf(
        "%s %s on %s, %d cores, Java %s. Medians and quartiles of %d rounds, or %d of a slow job.%n",
        System.getProperty("os.name"),
        System.getProperty("os.version"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Runtime.version(),
        rounds,
        fewRounds);
  }

  static void printHeader(Path directory) throws IOException {
    System.out.printf("%n### %s (%s)%n%n", Files.getFileStore(directory).type(), directory);
    printRow("Workload", "Against", "Its guarantee", "Ours", "Theirs", "Ratio");
    System.out.println("|---|---|---|--:|--:|--:|");
  }

  static void print(Measurement measurement) {
    Workload workload = measurement.workload();
    List<Contender> contenders = workload.contenders();
    Series ours = measurement.operationsPerSecond(contenders.get(0));
    switch (workload) {
      case ALLOCATION -> {
        for (Contender contender : contenders) {
          String bytes = measurement.bytesAllocated(contender).spread("%,.0f");
          printRow(workload.title + ", `" + contender + "`", "", "", bytes, "", "");
        }
      }
      default -> {
        for (Contender peer : contenders.subList(1, contenders.size())) {
          Series theirs = measurement.operationsPerSecond(peer);
          printRow(
              workload.title,
              peer.label,
              peer.guarantee,
              rate(workload, ours),
              rate(workload, theirs),
              ours.over(theirs).spread("%.2fx"));
        }
      }
    }
  }

  static void print(Released workload, NewJvm.Pair milliseconds) {
    printRow(
        workload.title,
        "Version 0.1.0",
        "the same",
        milliseconds.first().spread("%.1f") + " ms",
        milliseconds.second().spread("%.1f") + " ms",
        milliseconds.second().over(milliseconds.first()).spread("%.2fx"));
  }

  static void print(Growth job, Growth.Factors factors) {
    printRow(
        job.title + ", at ten times the size",
        "",
        "",
        "time " + factors.time().spread("%.1fx"),
        "",
        "allocation " + factors.allocation().spread("%.1fx"));
  }

  static void printStartUp(StartUp startUp) {
    System.out.printf(
        "%nThe starter adds %s ms to a start-up of %s ms.%n",
        startUp.added().spread("%,.0f"), startUp.without().spread("%,.0f"));
  }

  private static String rate(Workload workload, Series operations) {
    double perSecond = operations.median();
    return switch (workload) {
      case STREAM -> String.format(Locale.ROOT, "%,.0f MiB/s", perSecond * 1024);
      case BATCH -> String.format(Locale.ROOT, "%,.0f files/s", perSecond * Turns.FILES);
      default -> String.format(Locale.ROOT, "%,.0f files/s", perSecond);
    };
  }

  private static void printRow(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }
}
