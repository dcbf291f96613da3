package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.Hints;
import io.github.atomicwrites.internal.io.Parallel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Syncs sealed files side by side, publishes them in order, and syncs each directory once. */
final class BatchCommit {

  private final Operation operation;
  private final Hints hints;
  private final List<StagedFile> files;
  private final List<Path> published = new ArrayList<>();
  private final Set<StagedFile> skipped = new HashSet<>();

  BatchCommit(Operation operation, List<StagedFile> files) {
    this.operation = operation;
    this.files = files;
    this.hints = Hints.of(operation.settings.nativeCalls);
  }

  /**
   * Finds what would stop a rename now, while stopping still publishes nothing.
   *
   * @param synced whether an earlier call has synced these files
   */
  void prepare(boolean synced) throws IOException {
    if (synced || operation.settings.fsync == FsyncPolicy.NONE) {
      Parallel.forEach(files, 1, file -> prepare(file, false));
    } else {
      // With all the data on its way, one journal commit can serve many syncs.
      files.forEach(file -> hints.startWriteBack(file.path()));
      Parallel.forEach(files, file -> prepare(file, true));
    }
    for (StagedFile file : files) { // On one thread, since it may need the operation's leases.
      try {
        Seal.renew(operation, file);
      } catch (IOException e) {
        throw Failures.explain(file.target.given, e);
      }
    }
  }

  private void prepare(StagedFile file, boolean sync) throws IOException {
    try {
      file.target.refresh();
      file.target.allowsFile();
      if (sync) {
        Seal.sync(operation, file);
      }
    } catch (IOException e) {
      throw Failures.explain(file.target.given, e);
    }
  }

  /** Returns, for each target, the file that now keeps its content. */
  Map<Path, Path> keep() throws IOException {
    Map<Path, Path> kept = new LinkedHashMap<>();
    for (StagedFile file : files) {
      kept.put(file.target.given, file.keep(operation));
    }
    operation.directories.syncChanged();
    return Collections.unmodifiableMap(kept);
  }

  /** Runs steps that must not lose the content, even if they fail before the first rename. */
  <T> T orKeep(Work<T> steps) throws IOException {
    try {
      return steps.run();
    } catch (NotDurableException | IncompleteCommitException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      if (files.isEmpty()) {
        throw e;
      }
      throw partial(0, files.get(0), Map.of(), false, e);
    }
  }

  /** Returns the files that were skipped because a rival created their targets. */
  Set<StagedFile> run(boolean synced) throws IOException {
    prepare(synced);
    try (Pins pins = new Pins(hints)) {
      for (int index = 0; index < files.size(); index++) {
        pins.add(files.get(index).target);
        publish(index);
      }
    }
    if (!published.isEmpty()) {
      operation.directories.syncPublished(published.get(0));
    }
    return skipped;
  }

  private void publish(int index) throws IOException {
    StagedFile file = files.get(index);
    try {
      if (Publish.run(operation, file)) {
        published.add(file.target.given);
      } else {
        skipped.add(file);
      }
    } catch (IncompleteCommitException e) {
      published.addAll(e.published());
      throw partial(index + 1, file, e.kept(), e.unknown(), requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw published.isEmpty()
          ? Failures.explain(file.target.given, e)
          : partial(index, file, Map.of(), false, e);
    } catch (RuntimeException e) {
      if (published.isEmpty()) {
        throw e;
      }
      throw partial(index, file, Map.of(), false, e);
    }
  }

  private IOException partial(
      int rest, StagedFile failed, Map<Path, Path> alreadyKept, boolean unknown, Throwable cause) {
    Map<Path, Path> kept = new LinkedHashMap<>(alreadyKept);
    for (StagedFile file : files.subList(rest, files.size())) {
      file.rescue(operation, cause).ifPresent(path -> kept.put(file.target.given, path));
    }
    return new IncompleteCommitException(failed.target.given, published, kept, unknown, cause);
  }
}
