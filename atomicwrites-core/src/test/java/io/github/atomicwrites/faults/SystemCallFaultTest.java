package io.github.atomicwrites.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.faults.Disk.Content;
import io.github.atomicwrites.faults.Strace.SystemCall;
import io.github.atomicwrites.platform.Committer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Has the kernel answer EIO to each system call of the native route in turn. */
@Tag("system")
class SystemCallFaultTest {
  @RegisterExtension static final Tally TALLY = new Tally();

  /** The others repeat these calls. Set {@code -DeveryScenario=true} to run them too. */
  private static final Set<String> CHOSEN =
      Set.of(
          "write",
          "write over a plain file",
          "write a new file",
          "stream",
          "writeFile a new file",
          "update",
          "tempDir and a new file",
          "new parents",
          "create-only",
          "IF_CHANGED and equal",
          "first backup",
          "commitOrKeep",
          "keep",
          "move",
          "delete",
          "batch",
          "publishDirectory adopts",
          "in place");

  /** One takes thousands of runs, and the other's healthy writer would be traced with it. */
  private static final Set<String> LEFT_OUT = Set.of("probe", "sweep");

  @TempDir(factory = InMemoryIfPossible.class)
  Path parent;

  static Stream<Scenario> scenarios() {
    return Scenarios.all().stream()
        .filter(scenario -> !LEFT_OUT.contains(scenario.toString()))
        .filter(
            scenario ->
                Boolean.getBoolean("everyScenario") || CHOSEN.contains(scenario.toString()));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void failEverySystemCall(Scenario scenario) throws Exception {
    SortedMap<String, Content> after;
    // Untraced first, so that no class is loaded under a fault.
    try (Run warm = new Run(scenario, parent)) {
      warm.perform(Committer.platform(), warm.directory);
      after = warm.expectSuccess();
    }
    List<SystemCall> steps;
    try (Run clean = new Run(scenario, parent)) {
      steps = trace(clean, List.of()).stream().filter(step -> step.call() != null).toList();
    }
    int hits = 0;
    for (SystemCall step : steps) {
      try (Run run = new Run(scenario, parent)) {
        String injection = step.name() + ":error=EIO:when=" + step.occurrence();
        List<Call> calls =
            trace(run, List.of(injection)).stream()
                .map(SystemCall::call)
                .filter(Objects::nonNull)
                .toList();
        assertThat(Disk.openUnder(run.directory)).as("open after " + injection).isEmpty();
        if (calls.stream().anyMatch(Call::faulted)) {
          TALLY.add("system calls, ONCE", new Verdict(run, after, calls, false).check());
          hits++;
        }
      }
    }
    // A call can be missed: a batch syncs on whichever thread is free, and strace follows one.
    assertThat(hits).isGreaterThan(steps.size() * 3 / 4);
  }

  private static List<SystemCall> trace(Run run, List<String> injections) throws Exception {
    return Strace.trace(
        run.directory, injections, () -> run.perform(Committer.platform(), run.directory));
  }
}
