package io.github.atomicwrites.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.springframework.util.FileSystemUtils;

/** The counted turns of one workload, run by JMH in a JVM of its own. */
record Measurement(Workload workload, List<IterationResult> turns) {
  static Measurement take(Workload workload, Path directory, int rounds)
      throws IOException, RunnerException {
    Path scratch = Files.createTempDirectory(directory, "benchmark");
    int contenders = workload.contenders().size();
    // A turn also finishes the operation that it is in, so a long one runs once.
    TimeValue turn = TimeValue.milliseconds(workload.threads() == 1 ? 100 : 250);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Turns.class.getName() + "." + workload.method + "$")
            .param("directory", scratch.toString())
            .param("workload", workload.name())
            .mode(Mode.Throughput)
            .threads(workload.threads())
            .forks(1)
            .warmupIterations(workload.warmUpRounds * contenders)
            .warmupTime(turn)
            .measurementIterations(rounds * contenders)
            .measurementTime(turn)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (workload == Workload.ALLOCATION) {
      options.addProfiler(GCProfiler.class);
    }
    try {
      return new Measurement(
          workload,
          List.copyOf(
              new Runner(options.build()).runSingle().getAggregatedResult().getIterationResults()));
    } finally {
      FileSystemUtils.deleteRecursively(scratch);
    }
  }

  Series operationsPerSecond(Contender contender) {
    return series(contender, turn -> turn.getPrimaryResult().getScore());
  }

  Series bytesAllocated(Contender contender) {
    return series(
        contender,
        turn -> requireNonNull(turn.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }

  private Series series(Contender contender, ToDoubleFunction<IterationResult> figure) {
    int warmUpTurns = workload.warmUpRounds * workload.contenders().size();
    return new Series(
        IntStream.range(0, turns.size())
            .filter(turn -> workload.contenderOf(warmUpTurns + turn) == contender)
            .mapToObj(turn -> figure.applyAsDouble(turns.get(turn)))
            .toList());
  }
}
