package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Worker.increment;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.WriteResult;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Another thread's increment, which stays inside its callback until this is closed. */
final class Holder implements Closeable {
  private final CompletableFuture<Boolean> release = new CompletableFuture<>();
  private final Task<WriteResult> update;

  Holder(Path file) throws Exception {
    CompletableFuture<Boolean> entered = new CompletableFuture<>();
    update =
        new Task<>(
            () ->
                AtomicWriter.create()
                    .updateString(
                        file,
                        current -> {
                          entered.complete(true);
                          release.join();
                          return increment(current);
                        }));
    entered.get(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() throws IOException {
    release.complete(true);
    try {
      update.result();
    } catch (Exception e) {
      throw new IOException(e);
    }
  }
}
