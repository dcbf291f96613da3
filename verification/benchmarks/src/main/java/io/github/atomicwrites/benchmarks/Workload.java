package io.github.atomicwrites.benchmarks;

import static io.github.atomicwrites.benchmarks.Contender.BARE_MOVE;
import static io.github.atomicwrites.benchmarks.Contender.CHANNEL_STREAM;
import static io.github.atomicwrites.benchmarks.Contender.FILES_WRITE;
import static io.github.atomicwrites.benchmarks.Contender.FULL;
import static io.github.atomicwrites.benchmarks.Contender.FULL_STREAM;
import static io.github.atomicwrites.benchmarks.Contender.KAFKA;
import static io.github.atomicwrites.benchmarks.Contender.LUCENE;
import static io.github.atomicwrites.benchmarks.Contender.ZOOKEEPER;

import java.util.List;

/** What is measured. The first contender is ours, and the rest are compared with it. */
enum Workload {
  SINGLE("One thread, `FULL`", "one", 8),
  THREADS("32 threads, one directory, `FULL`", "one", 10),
  BATCH("A batch of 1,000, `FULL`", "all", 2),
  NONE("One thread, `NONE`", "one", 15),
  STREAM("A 1 GiB stream, `FULL`", "stream", 1),
  TEMPLATE("The template with metrics, `FULL`", "one", 15),
  TEMPLATE_NONE("The template with metrics, `NONE`", "one", 30),
  UPDATE("A locked update", "one", 20),
  CONDITIONAL("A conditional write", "one", 15),
  UNCHANGED("`IF_CHANGED` on unchanged content", "one", 10),
  ALLOCATION("Bytes allocated by a 4 KiB write", "one", 10);

  final String title;

  /** The method of {@link Turns} that is timed. */
  final String method;

  /** Rounds that are run first and not counted. The less a workload waits, the more it needs. */
  final int warmUpRounds;

  Workload(String title, String method, int warmUpRounds) {
    this.title = title;
    this.method = method;
    this.warmUpRounds = warmUpRounds;
  }

  int threads() {
    return this == THREADS ? 32 : 1;
  }

  /** Returns whether one operation outlasts a turn. */
  boolean isSlow() {
    return !method.equals("one");
  }

  List<Contender> contenders() {
    return switch (this) {
      case SINGLE, THREADS, BATCH -> List.of(FULL, KAFKA, LUCENE, ZOOKEEPER);
      case NONE -> List.of(Contender.NONE, BARE_MOVE, FILES_WRITE);
      case STREAM -> List.of(FULL_STREAM, CHANNEL_STREAM);
      case TEMPLATE -> List.of(Contender.TEMPLATE, FULL);
      case TEMPLATE_NONE -> List.of(Contender.TEMPLATE_NONE, Contender.NONE);
      case UPDATE -> List.of(Contender.UPDATE, Contender.KAFKA_UPDATE);
      case CONDITIONAL -> List.of(Contender.CONDITIONAL, Contender.KAFKA_CONDITIONAL);
      case UNCHANGED -> List.of(Contender.IF_CHANGED, Contender.KAFKA_IF_CHANGED);
      case ALLOCATION -> List.of(FULL, Contender.NONE);
    };
  }

  /** Returns who has a turn, counted from 0. Each round starts one contender further on. */
  Contender contenderOf(int turn) {
    List<Contender> contenders = contenders();
    int round = turn / contenders.size();
    return contenders.get((turn + round) % contenders.size());
  }
}
