package io.github.atomicwrites;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;

/** A write under the target's lock, whose callback is lent the current content. */
final class Update {
  private Update() {}

  static WriteResult run(
      Settings configured, Path given, IoBiConsumer<Optional<InputStream>, OutputStream> change)
      throws IOException {
    Settings settings = configured.copy();
    if (settings.createOnly()) {
      settings.overwrite = OverwriteMode.REPLACE;
    }
    return Operation.run(
        settings,
        given,
        operation -> {
          Target target = Target.resolve(operation, given);
          target.allowsFile();
          try {
            Staging.makeParents(operation, target);
          } catch (IOException e) {
            throw Staging.explain(settings, target, e);
          }
          Locking.acquire(operation, target);
          target.readThroughLink();
          return Write.to(operation, target, sink -> fill(settings, target, sink, change));
        });
  }

  private static void fill(
      Settings settings,
      Target target,
      Sink sink,
      IoBiConsumer<Optional<InputStream>, OutputStream> change)
      throws IOException {
    Optional<InputStream> current;
    try {
      current = Retry.whileStale(settings, target.given, () -> CurrentContent.open(target, sink));
    } catch (IOException e) {
      throw sink.fail(e);
    }
    try (InputStream closing = current.orElse(null)) {
      change.accept(current, sink.stream());
    }
  }
}
