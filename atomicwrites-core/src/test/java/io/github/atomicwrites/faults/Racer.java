package io.github.atomicwrites.faults;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.ProbeReport;
import io.github.atomicwrites.WriteBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * A process that writes, updates, publishes, sweeps and probes all at once until it is killed. It
 * prints a line for each operation that has returned, and exits at the first that fails.
 */
final class Racer {
  private final Path directory;
  private final String name;
  private final AtomicWriter writer;
  private int updates;

  private interface Step {
    void run() throws IOException;
  }

  private Racer(Path directory, String name, boolean nativeCalls) {
    this.directory = directory;
    this.name = name;
    this.writer =
        AtomicWriter.builder().nativeCalls(nativeCalls).lockTimeout(Duration.ofMinutes(2)).build();
  }

  /** Takes the directory, a name that no other process has, and whether to make native calls. */
  public static void main(String[] arguments) throws IOException {
    Racer racer =
        new Racer(Path.of(arguments[0]), arguments[1], Boolean.parseBoolean(arguments[2]));
    repeat("write", 0, racer::write);
    repeat("update", 1, racer::update);
    repeat("publish", 10, racer::publish);
    repeat("sweep", 3, racer::sweep);
    repeat("probe", 50, racer::probe);
    // The input ends if the test dies first.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  private static void repeat(String what, int pauseMillis, Step step) {
    Runnable loop =
        () -> {
          try {
            while (true) {
              step.run();
              System.out.println(what);
              LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
            }
          } catch (IOException | RuntimeException e) {
            System.out.println("FAILED " + what + ": " + e);
            e.printStackTrace(System.out);
            Runtime.getRuntime().halt(1);
          }
        };
    new Thread(loop, what).start();
  }

  private void write() throws IOException {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Path target = directory.resolve(Documents.FILES.get(random.nextInt(Documents.FILES.size())));
    byte[] content = Documents.next();
    switch (random.nextInt(6)) {
      case 0 -> writer.write(target, content);
      case 1 -> writer.writeFile(target, temp -> Files.write(temp, content));
      case 2 -> writer.mutate().tempDir(Path.of("staging")).build().write(target, content);
      case 3 -> writer.mutate().backups(1).build().write(directory.resolve("one"), content);
      case 4 -> {
        try (PendingFile file = writer.open(target)) {
          file.outputStream().write(content);
          file.prepare();
          LockSupport.parkNanos(Duration.ofMillis(3).toNanos());
          file.commit();
        }
      }
      default -> {
        try (WriteBatch batch = writer.batch()) {
          for (String file : Documents.FILES) {
            batch.write(directory.resolve(file), content);
          }
          batch.commit();
        }
      }
    }
  }

  private void update() throws IOException {
    writer.updateString(
        directory.resolve(Documents.LEDGER),
        text -> {
          Map<String, Integer> counts = Documents.parseLedger(text.orElseThrow());
          if (counts.merge(name, 1, Integer::sum) != ++updates) {
            throw new IllegalStateException("update " + updates + " found " + counts);
          }
          return Documents.formatLedger(counts);
        });
  }

  private void publish() throws IOException {
    writer.publishDirectory(directory.resolve(Documents.SITE), Documents::fillSite);
  }

  private void sweep() throws IOException {
    writer.sweep(directory, Duration.ZERO).forEach(removed -> System.out.println("swept"));
  }

  private void probe() {
    ProbeReport report = writer.probe(directory);
    if (report.status() != ProbeReport.Status.ATOMIC) {
      throw new IllegalStateException(report.toString());
    }
  }
}
