package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.io.Parallel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Syncs sealed files side by side, publishes them in order, and syncs each directory once. */
final class BatchCommit {
  private final Operation operation;
  private final List<StagedFile> files;
  private final List<Path> published = new ArrayList<>();
  private final Set<StagedFile> skipped = new HashSet<>();

  BatchCommit(Operation operation, List<StagedFile> files) {
    this.operation = operation;
    this.files = files;
  }

  /** Returns the files that were skipped because a rival created their targets. */
  Set<StagedFile> run() throws IOException {
    Parallel.forEach(files, this::prepare);
    for (int i = 0; i < files.size(); i++) {
      publish(i);
    }
    if (!published.isEmpty()) {
      operation.directories.syncPublished(published.get(0));
    }
    return skipped;
  }

  /** Finds what would stop a rename now, while stopping still publishes nothing. */
  private void prepare(StagedFile file) throws IOException {
    try {
      file.target.refresh();
      file.target.allowsFile();
      Seal.sync(operation, file);
    } catch (IOException e) {
      throw Failures.explain(file.target.given, e);
    }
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
