package io.github.atomicwrites.internal.operation;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.internal.step.Failures;
import io.github.atomicwrites.internal.step.Operation;
import io.github.atomicwrites.internal.step.Overwrite;
import io.github.atomicwrites.internal.step.Publish;
import io.github.atomicwrites.internal.step.Seal;
import io.github.atomicwrites.internal.support.Cleanup;
import io.github.atomicwrites.internal.support.IoSupplier;
import io.github.atomicwrites.internal.support.Parallel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Syncs sealed files side by side, publishes them in order, and syncs each directory once. */
final class BatchCommit {
  /** How many replaced files are held, and then freed side by side. */
  private static final int MOST_RETAINED = 96;

  private final Operation operation;
  private final List<BatchEntry> entries;
  private final List<Path> published = new ArrayList<>();

  BatchCommit(Operation operation, List<BatchEntry> entries) {
    this.operation = operation;
    this.entries = entries;
  }

  /**
   * Finds what would stop a rename now, while stopping still publishes nothing.
   *
   * @param synced whether an earlier call has synced these files
   */
  void prepare(boolean synced) throws IOException {
    if (!synced && operation.settings.fsync != FsyncPolicy.NONE) {
      // Side by side, one journal commit can serve many syncs.
      Parallel.forEach(entries, this::sync);
    }
    for (BatchEntry entry : entries) {
      try {
        entry.file = Seal.followTarget(operation, entry.file());
        Overwrite.allowsFile(operation.settings, entry.file().target());
      } catch (IOException e) {
        throw about(entry, e);
      }
    }
  }

  /** Returns, for each target, the file that now keeps its content. */
  Map<Path, Path> keep() throws IOException {
    Map<Path, Path> kept = new LinkedHashMap<>();
    for (BatchEntry entry : entries) {
      kept.put(entry.target().given(), entry.file().keep(operation));
    }
    operation.syncs.syncChanged();
    return Collections.unmodifiableMap(kept);
  }

  /** Runs steps that must not lose the content, even if they fail before the first rename. */
  <T> T orKeep(IoSupplier<T> steps) throws IOException {
    try {
      return steps.get();
    } catch (NotDurableException | IncompleteCommitException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      if (entries.isEmpty()) {
        throw e;
      }
      throw partial(0, entries.get(0), Map.of(), false, e);
    }
  }

  void publish() throws IOException {
    for (int first = 0; first < entries.size(); first += MOST_RETAINED) {
      List<Closeable> replaced = new ArrayList<>();
      try (Closeable freeing = () -> Cleanup.logging(() -> Parallel.all(replaced))) {
        for (int index = first; index < Math.min(first + MOST_RETAINED, entries.size()); index++) {
          Optional.ofNullable(Publish.retainReplaced(entries.get(index).file()))
              .ifPresent(replaced::add);
          publish(index);
        }
      }
    }
    if (!published.isEmpty()) {
      operation.syncs.afterPublishing(published.get(0));
    }
  }

  private void sync(BatchEntry entry) throws IOException {
    try {
      Seal.sync(operation, entry.file());
    } catch (IOException e) {
      throw about(entry, e);
    }
  }

  private void publish(int index) throws IOException {
    BatchEntry entry = entries.get(index);
    try {
      entry.outcome = Publish.run(operation, entry.file());
      if (entry.outcome != Publish.Outcome.SKIPPED) {
        published.add(entry.target().given());
      }
    } catch (IncompleteCommitException e) {
      published.addAll(e.published());
      throw partial(index + 1, entry, e.kept(), e.unknown(), requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw published.isEmpty() ? about(entry, e) : partial(index, entry, Map.of(), false, e);
    } catch (RuntimeException e) {
      if (published.isEmpty()) {
        throw e;
      }
      throw partial(index, entry, Map.of(), false, e);
    }
  }

  private static IOException about(BatchEntry entry, IOException e) {
    return Failures.about(entry.target().given(), e);
  }

  private IOException partial(
      int rest, BatchEntry failed, Map<Path, Path> alreadyKept, boolean unknown, Throwable cause) {
    Map<Path, Path> kept = new LinkedHashMap<>(alreadyKept);
    entries
        .subList(rest, entries.size())
        .forEach(entry -> kept.putAll(entry.file().rescue(operation, cause)));
    return Failures.incomplete(failed.target().given(), published, kept, unknown, cause);
  }
}
