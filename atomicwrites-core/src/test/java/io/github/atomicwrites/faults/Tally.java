package io.github.atomicwrites.faults;

import io.github.atomicwrites.faults.Verdict.End;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Prints how many runs came to each end, in place of the thousands of warnings that they log. */
final class Tally implements BeforeAllCallback, AfterAllCallback {
  private final Map<String, Map<End, Integer>> rows = new TreeMap<>();
  private Object log;

  void add(String row, End end) {
    rows.computeIfAbsent(row, key -> new EnumMap<>(End.class)).merge(end, 1, Integer::sum);
  }

  @Override
  public void beforeAll(ExtensionContext context) throws ReflectiveOperationException {
    log =
        Class.forName("java.util.logging.Logger")
            .getMethod("getLogger", String.class)
            .invoke(null, "io.github.atomicwrites");
    useParentHandlers(false);
  }

  @Override
  public void afterAll(ExtensionContext context) throws ReflectiveOperationException {
    useParentHandlers(true);
    rows.forEach(
        (row, ends) -> {
          int runs = ends.values().stream().mapToInt(Integer::intValue).sum();
          System.out.printf("%-50s %5d runs %s%n", row, runs, ends);
        });
  }

  /** By reflection, because the module that these tests are compiled into has no java.logging. */
  private void useParentHandlers(boolean use) throws ReflectiveOperationException {
    log.getClass().getMethod("setUseParentHandlers", boolean.class).invoke(log, use);
  }
}
