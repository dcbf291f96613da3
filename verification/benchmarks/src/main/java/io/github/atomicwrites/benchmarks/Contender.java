package io.github.atomicwrites.benchmarks;

import io.github.atomicwrites.FsyncPolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A way to replace files, and what it guarantees. */
enum Contender {
  FULL("the core, `FULL`", "atomic, durable"),
  UPDATE("`update`", "atomic, durable, exclusive"),
  CONDITIONAL("`ifMatch`", "atomic, durable, exclusive"),
  IF_CHANGED("`IF_CHANGED`", "atomic, durable"),
  FULL_STREAM("`FULL`", "atomic, durable"),
  NONE("the core, `NONE`", "atomic for readers only"),
  TEMPLATE("the template, `FULL`", "atomic, durable"),
  TEMPLATE_NONE("the template, `NONE`", "atomic for readers only"),
  KAFKA("Kafka's recipe", "atomic, durable"),
  KAFKA_UPDATE("Kafka's recipe under a `FileLock`", "atomic, durable, exclusive among processes"),
  KAFKA_CONDITIONAL(
      "Kafka's recipe under a `FileLock`, with two SHA-256",
      "atomic, durable, exclusive among processes"),
  KAFKA_IF_CHANGED("`Files.readAllBytes` and compare", "atomic, durable"),
  LUCENE("Lucene `FSDirectory`", "atomic, durable"),
  ZOOKEEPER("ZooKeeper `AtomicFileOutputStream`", "atomic; a cut may undo it"),
  BARE_MOVE("create, write, `ATOMIC_MOVE`", "atomic for readers only"),
  FILES_WRITE("`Files.write`", "none"),
  CHANNEL_STREAM("`FileChannel` write and force", "durable; not atomic");

  final String label;
  final String guarantee;

  Contender(String label, String guarantee) {
    this.label = label;
    this.guarantee = guarantee;
  }

  Saver open(Path directory) throws IOException {
    return switch (this) {
      case UPDATE -> Savers.update();
      case CONDITIONAL -> Savers.conditional();
      case IF_CHANGED -> Savers.ifChanged();
      case KAFKA_UPDATE -> Savers::kafkaUpdate;
      case KAFKA_CONDITIONAL -> Savers.kafkaConditional();
      case KAFKA_IF_CHANGED -> Savers::kafkaIfChanged;
      case FULL -> Savers.core(FsyncPolicy.FULL);
      case FULL_STREAM -> Savers.coreStream();
      case NONE -> Savers.core(FsyncPolicy.NONE);
      case TEMPLATE -> Savers.template(directory, FsyncPolicy.FULL);
      case TEMPLATE_NONE -> Savers.template(directory, FsyncPolicy.NONE);
      case KAFKA -> Savers::kafka;
      case LUCENE -> Savers.lucene(directory);
      case ZOOKEEPER -> Savers::zooKeeper;
      case BARE_MOVE -> Savers::bareMove;
      case FILES_WRITE -> Files::write;
      case CHANNEL_STREAM -> Savers::channelStream;
    };
  }
}
