package io.github.atomicwrites.benchmarks;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FileVersion;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.spring.AtomicFileTemplate;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.zookeeper.common.AtomicFileOutputStream;
import org.springframework.context.ConfigurableApplicationContext;

/** The code that is measured: this library and each alternative, as a user would call them. */
final class Savers {
  private static final long STREAM_BYTES = 1L << 30;
  private static final String TEMP_SUFFIX = ".tmp";

  private Savers() {}

  static Saver core(FsyncPolicy fsync) {
    AtomicWriter writer = AtomicWriter.builder().fsync(fsync).build();
    return new Saver() {
      @Override
      public void save(Path target, byte[] content) throws IOException {
        writer.write(target, content);
      }

      @Override
      public void saveAll(List<Path> targets, byte[] content) throws IOException {
        try (WriteBatch batch = writer.batch()) {
          for (Path target : targets) {
            batch.write(target, content);
          }
          batch.commit();
        }
      }
    };
  }

  static Saver template(Path directory, FsyncPolicy fsync) {
    ConfigurableApplicationContext context = Application.start(directory, fsync.name());
    AtomicFileTemplate template = context.getBean(AtomicFileTemplate.class);
    return new Saver() {
      @Override
      public void save(Path target, byte[] content) {
        template.write(target, content);
      }

      @Override
      public void close() {
        try (context) {
          // Fails the run if the writes were not metered.
          context.getBean(MeterRegistry.class).get("atomicwrites.write").timer();
        }
      }
    };
  }

  /** Repeats the content up to 1 GiB. */
  static Saver coreStream() {
    AtomicWriter writer = AtomicWriter.create();
    return (target, chunk) ->
        writer.write(
            target,
            out -> {
              for (long size = 0; size < STREAM_BYTES; size += chunk.length) {
                out.write(chunk);
              }
            });
  }

  /** Repeats the content up to 1 GiB. */
  static void channelStream(Path target, byte[] chunk) throws IOException {
    try (FileChannel channel = FileChannel.open(target, WRITE, TRUNCATE_EXISTING)) {
      for (long size = 0; size < STREAM_BYTES; size += chunk.length) {
        writeFully(channel, chunk);
      }
      channel.force(true);
    }
  }

  static void kafka(Path target, byte[] content) throws IOException {
    Path temp = temp(target);
    try (FileChannel channel = FileChannel.open(temp, CREATE_NEW, WRITE)) {
      writeFully(channel, content);
      channel.force(true);
    }
    Utils.atomicMoveWithFallback(temp, target);
  }

  static Saver update() {
    AtomicWriter writer = AtomicWriter.create();
    return (target, content) ->
        writer.update(target, (current, next) -> next.write(current.orElseThrow().readAllBytes()));
  }

  /** Every file has the content that it gets again, so every condition holds. */
  static Saver conditional() {
    AtomicWriter writer = AtomicWriter.create().ifMatch(FileVersion.of(Turns.SMALL_FILE));
    return writer::write;
  }

  static Saver ifChanged() {
    return AtomicWriter.builder().overwrite(OverwriteMode.IF_CHANGED).build()::write;
  }

  static void kafkaUpdate(Path target, byte[] content) throws IOException {
    locked(target, () -> kafka(target, Files.readAllBytes(target)));
  }

  /** As ours does, it digests the old content for the check and the new for the caller. */
  static Saver kafkaConditional() {
    FileVersion expected = FileVersion.of(Turns.SMALL_FILE);
    return (target, content) ->
        locked(
            target,
            () -> {
              if (!FileVersion.of(Files.readAllBytes(target)).equals(expected)
                  || !FileVersion.of(content).equals(expected)) {
                throw new IOException(target + " has changed");
              }
              kafka(target, content);
            });
  }

  static void kafkaIfChanged(Path target, byte[] content) throws IOException {
    if (!Arrays.equals(Files.readAllBytes(target), content)) {
      kafka(target, content);
    }
  }

  private static void locked(Path target, Closeable work) throws IOException {
    Path lockFile = target.resolveSibling(target.getFileName() + ".lock");
    try (FileChannel channel = FileChannel.open(lockFile, StandardOpenOption.CREATE, WRITE);
        FileLock lock = channel.lock()) {
      work.close();
    }
  }

  static void zooKeeper(Path target, byte[] content) throws IOException {
    try (OutputStream out = new AtomicFileOutputStream(target.toFile())) {
      out.write(content);
    }
  }

  static void bareMove(Path target, byte[] content) throws IOException {
    Files.move(Files.write(temp(target), content, CREATE_NEW, WRITE), target, ATOMIC_MOVE);
  }

  /** Many files share one directory sync, as they do in a commit of an index. */
  static Saver lucene(Path path) throws IOException {
    Directory directory = FSDirectory.open(path);
    return new Saver() {
      @Override
      public void save(Path target, byte[] content) throws IOException {
        saveAll(List.of(target), content);
      }

      @Override
      public void saveAll(List<Path> targets, byte[] content) throws IOException {
        List<String> names = targets.stream().map(it -> it.getFileName().toString()).toList();
        for (String name : names) {
          try (IndexOutput out = directory.createOutput(name + TEMP_SUFFIX, IOContext.DEFAULT)) {
            out.writeBytes(content, content.length);
          }
        }
        directory.sync(names.stream().map(name -> name + TEMP_SUFFIX).toList());
        for (String name : names) {
          directory.rename(name + TEMP_SUFFIX, name);
        }
        directory.syncMetaData();
      }

      @Override
      public void close() throws IOException {
        directory.close();
      }
    };
  }

  private static Path temp(Path target) {
    return target.resolveSibling(target.getFileName() + TEMP_SUFFIX);
  }

  private static void writeFully(FileChannel channel, byte[] content) throws IOException {
    for (ByteBuffer buffer = ByteBuffer.wrap(content); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
  }
}
