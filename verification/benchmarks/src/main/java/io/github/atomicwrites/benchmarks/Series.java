package io.github.atomicwrites.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** One figure for each round. */
record Series(List<Double> rounds) {
  /** Combines figures of the same round, which were measured moments apart. */
  Series combine(Series other, DoubleBinaryOperator operator) {
    return new Series(
        IntStream.range(0, rounds.size())
            .mapToObj(round -> operator.applyAsDouble(rounds.get(round), other.rounds.get(round)))
            .toList());
  }

  Series over(Series other) {
    return combine(other, (first, second) -> first / second);
  }

  double median() {
    return quantile(0.5);
  }

  /** Returns the median, and in brackets the range of the middle half of the rounds. */
  String spread(String format) {
    return String.format(
        Locale.ROOT,
        format + " (" + format + " to " + format + ")",
        median(),
        quantile(0.25),
        quantile(0.75));
  }

  private double quantile(double share) {
    List<Double> sorted = rounds.stream().sorted().toList();
    double place = share * (sorted.size() - 1);
    return (sorted.get((int) Math.floor(place)) + sorted.get((int) Math.ceil(place))) / 2;
  }
}
