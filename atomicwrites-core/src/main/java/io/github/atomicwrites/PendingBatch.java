package io.github.atomicwrites;

import static io.github.atomicwrites.Arguments.required;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pipeline for many files: each is staged and filled alone, and all are synced together. */
final class PendingBatch implements WriteBatch {
  private final Pending pending;
  private final Operation operation;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Path, Path> realDirectories = new HashMap<>();
  private final Map<Key, Entry> latest = new HashMap<>();

  /** Whether every file is synced. */
  private boolean prepared;

  /** A target, however its directory was spelled. */
  private record Key(Path directory, Path name) {}

  /** One write. It has no file if it is a skip. */
  private static final class Entry {
    final Target target;
    @Nullable StagedFile file;

    Entry(Target target) {
      this.target = target;
    }
  }

  PendingBatch(Settings settings) {
    this.pending = new Pending(settings, "The batch");
    this.operation = pending.operation;
  }

  @Override
  public void write(Path target, byte[] content) throws IOException {
    add(target, Filler.bytes(content));
  }

  @Override
  public void write(Path target, IoConsumer<OutputStream> content) throws IOException {
    add(target, Filler.stream(content));
  }

  @Override
  public void writeString(Path target, CharSequence text) throws IOException {
    add(target, Filler.string(text));
  }

  private void add(Path given, IoConsumer<Sink> content) throws IOException {
    prepared = false;
    pending.step(required(given, "target"), () -> entries.add(stage(given, content)));
  }

  private Entry stage(Path given, IoConsumer<Sink> content) throws IOException {
    Entry entry = new Entry(Target.resolve(operation, given));
    if (!entry.target.allowsFile()) {
      return entry;
    }
    StagedFile file = Staging.stage(operation, entry.target, Staging.Access.BATCH);
    if (takeOver(entry)) {
      Write.fill(operation, file, content);
      if (Seal.isWanted(operation.settings, file)) {
        Seal.finish(operation, file);
        entry.file = file;
        return entry;
      }
    }
    file.close();
    return entry;
  }

  /** Settles a second write to one target. Returns false if the first one stands. */
  private boolean takeOver(Entry entry) throws IOException {
    Path directory = entry.target.directory();
    Path real = realDirectories.get(directory);
    if (real == null) {
      real = directory.toRealPath();
      realDirectories.put(directory, real);
    }
    Key key = new Key(real, requireNonNull(entry.target.path.getFileName()));
    Entry earlier = latest.get(key);
    if (earlier != null && earlier.file != null) {
      if (operation.settings.overwrite == OverwriteMode.FAIL) {
        throw Failures.exists(entry.target.given);
      } else if (operation.settings.overwrite == OverwriteMode.SKIP) {
        return false;
      }
      earlier.file.close();
      earlier.file = null;
    }
    latest.put(key, entry);
    return true;
  }

  @Override
  public void prepare() throws IOException {
    pending.step(
        first(),
        () -> {
          newCommit().prepare(prepared);
          prepared = true;
          return true;
        });
  }

  @Override
  public List<WriteResult> commit() throws IOException {
    return pending.end(first(), () -> publish(newCommit()));
  }

  @Override
  public List<WriteResult> commitOrKeep() throws IOException {
    return endOrKeep(this::publish);
  }

  @Override
  public Map<Path, Path> keep() throws IOException {
    return endOrKeep(BatchCommit::keep);
  }

  private <T> T endOrKeep(IoFunction<BatchCommit, T> steps) throws IOException {
    if (!prepared) {
      prepare();
    }
    BatchCommit commit = newCommit();
    return pending.end(first(), () -> commit.orKeep(() -> steps.apply(commit)));
  }

  private List<WriteResult> publish(BatchCommit commit) throws IOException {
    latest.clear();
    Set<StagedFile> skipped = commit.run(prepared);
    return entries.stream().map(entry -> result(entry, skipped)).toList();
  }

  private BatchCommit newCommit() {
    return new BatchCommit(
        operation, entries.stream().flatMap(entry -> Stream.ofNullable(entry.file)).toList());
  }

  private Path first() {
    return entries.isEmpty() ? Path.of("") : entries.get(0).target.given;
  }

  private WriteResult result(Entry entry, Set<StagedFile> skipped) {
    return entry.file == null || skipped.contains(entry.file)
        ? Result.skipped(entry.target)
        : Result.written(entry.file, operation.directories.durabilityIn(entry.target.directory()));
  }

  @Override
  public void close() throws IOException {
    pending.close();
  }
}
