package io.github.atomicwrites.faults;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/** The files that racing processes share, whose every version shows whether it is whole. */
final class Documents {
  static final List<String> FILES = List.of("one", "two", "three");
  static final String BACKUP = "one.bak";
  static final String SITE = "site";
  static final String LEDGER = "ledger";

  private Documents() {}

  /** Returns up to 160 KB: a random token, repeated as often as it says itself. */
  static byte[] next() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    int count = random.nextInt(10_000, 20_000) >> random.nextInt(10);
    return (count + ":" + random.nextInt(10, 100)).repeat(count).getBytes(US_ASCII);
  }

  static void fillSite(Path tree) throws IOException {
    byte[] page = next();
    Files.write(tree.resolve("index"), page);
    Files.write(Files.createDirectory(tree.resolve("sub")).resolve("page"), page);
  }

  /** Reads everything once, and returns how many files that was. */
  static int check(Path directory) throws IOException {
    for (String name : FILES) {
      readWhole(directory.resolve(name));
    }
    readWhole(directory.resolve(BACKUP));
    parseLedger(Files.readString(directory.resolve(LEDGER)));
    return FILES.size() + 2 + checkSite(directory.resolve(SITE));
  }

  private static int checkSite(Path link) throws IOException {
    Path generation = link.resolveSibling(Files.readSymbolicLink(link));
    try {
      if (!readWhole(generation.resolve("index"))
          .equals(readWhole(generation.resolve("sub/page")))) {
        throw new IllegalStateException(generation + " mixes two generations");
      }
      return 2;
    } catch (NoSuchFileException e) {
      if (generation.endsWith(Files.readSymbolicLink(link))) {
        throw e;
      }
      return 0; // This reader was slower than the generations that are kept.
    }
  }

  private static String readWhole(Path file) throws IOException {
    String text = Files.readString(file, US_ASCII);
    int colon = text.indexOf(':');
    if (colon < 0
        || !text.equals(
            text.substring(0, colon + 3).repeat(Integer.parseInt(text.substring(0, colon))))) {
      throw new IllegalStateException(file + " is partial, at " + text.length() + " bytes");
    }
    return text;
  }

  /** Returns how many updates each process has made. */
  static Map<String, Integer> parseLedger(String text) {
    if (!text.endsWith("end")) {
      throw new IllegalStateException("the ledger is partial: " + text);
    }
    Map<String, Integer> counts = new TreeMap<>();
    text.lines()
        .map(line -> line.split("=", 2))
        .filter(fields -> fields.length == 2)
        .forEach(fields -> counts.put(fields[0], Integer.valueOf(fields[1])));
    return counts;
  }

  static String formatLedger(Map<String, Integer> counts) {
    return counts.entrySet().stream().map(count -> count + "\n").collect(Collectors.joining())
        + "end";
  }
}
