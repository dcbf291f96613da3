package io.github.atomicwrites;

import static io.github.atomicwrites.Arguments.required;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The pipeline with the caller in charge of filling and of when to go on. */
final class PendingWrite implements PendingFile {
  private final Pending pending;
  private final Operation operation;
  private final StagedFile file;
  private final Path given;
  private final Sink sink;
  private final OutputStream stream;
  private final SeekableByteChannel channel;
  private boolean sealed;

  private PendingWrite(Pending pending, StagedFile file) {
    this.pending = pending;
    this.operation = pending.operation;
    this.file = file;
    this.given = file.target.given;
    this.sink = operation.hold(new Sink(file, operation.settings));
    this.stream = sink.stream();
    this.channel = new SinkChannel(sink);
  }

  static PendingFile open(Settings settings, Path given) throws IOException {
    Pending pending = new Pending(settings, "The write to " + required(given, "target"));
    return pending.step(
        given,
        () -> {
          Target target = Target.resolve(pending.operation, given);
          // A skip is found at the commit: the caller needs something to write to all the same.
          target.allowsFile();
          return new PendingWrite(
              pending, Staging.stage(pending.operation, target, Staging.Access.STREAM));
        });
  }

  @Override
  public OutputStream outputStream() {
    return stream;
  }

  @Override
  public Writer writer() {
    return sink.writer();
  }

  @Override
  public SeekableByteChannel channel() {
    return channel;
  }

  @Override
  public void prepare() throws IOException {
    pending.step(given, this::seal);
  }

  @Override
  public WriteResult commit() throws IOException {
    return pending.end(given, this::publish);
  }

  @Override
  public WriteResult commitOrKeep() throws IOException {
    if (sink.isOpen()) {
      prepare();
    }
    return pending.end(
        given,
        () -> {
          try {
            return publish();
          } catch (NotDurableException | IncompleteCommitException e) {
            throw e;
          } catch (IOException | RuntimeException e) {
            throw keptDespite(e);
          }
        });
  }

  @Override
  public Path keep() throws IOException {
    return pending.end(
        given,
        () -> {
          if (!sealed) {
            endFilling();
            file.inspect();
            Seal.finish(operation, file);
            Seal.sync(operation, file);
          }
          try {
            Path kept = file.keep(operation);
            operation.directories.syncChanged();
            return kept;
          } catch (IOException | RuntimeException e) {
            throw keptDespite(e);
          }
        });
  }

  private IncompleteCommitException keptDespite(Exception failure) {
    Map<Path, Path> kept =
        file.rescue(operation, failure).map(path -> Map.of(given, path)).orElse(Map.of());
    return new IncompleteCommitException(given, List.of(), kept, false, failure);
  }

  @Override
  public void close() throws IOException {
    pending.close();
  }

  private WriteResult publish() throws IOException {
    if (sealed) {
      file.target.refresh();
      Seal.renew(operation, file);
    }
    return seal() ? Write.publish(operation, file) : Result.skipped(file.target);
  }

  /** A skip is judged afresh each time, since the target may have changed since it was prepared. */
  private boolean seal() throws IOException {
    endFilling();
    sealed = sealed || Seal.unlessSkipped(operation, file);
    return sealed;
  }

  private void endFilling() throws IOException {
    if (sink.isOpen()) {
      sink.finish();
    }
  }
}
