package io.github.atomicwrites.spring;

import io.github.atomicwrites.IncompleteCommitException;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.NotDurableException;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.spring.Routes.Route;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One batch of the core for each named directory, committed in the order of their first use. */
final class RoutedBatch implements Closeable {
  private final Map<Route, Part> parts = new LinkedHashMap<>();
  private final List<Part> partOfEachWrite = new ArrayList<>();
  private final List<Path> published = new ArrayList<>();
  private @Nullable NotDurableException notDurable;

  private static final class Part {
    final Route route;
    final WriteBatch batch;
    final List<Path> targets = new ArrayList<>();
    Iterator<WriteResult> results = List.<WriteResult>of().iterator();

    Part(Route route) {
      this.route = route;
      this.batch = route.writer().batch();
    }
  }

  void add(Route route, Path target, IoConsumer<WriteBatch> write) throws IOException {
    Part part = parts.computeIfAbsent(route, Part::new);
    part.targets.add(target);
    partOfEachWrite.add(part);
    write.accept(part.batch);
  }

  /** Returns the route that all the writes share, or else the given one. */
  Route routeOr(Route other) {
    return parts.size() == 1 ? partOfEachWrite.get(0).route : other;
  }

  /** Returns the target that the failure names, or else the one that was written last. */
  Path blame(IOException failure) {
    for (Part part : parts.values()) {
      for (Path target : part.targets) {
        if (Failures.names(failure, target)) {
          return target;
        }
      }
    }
    return parts.isEmpty() ? Path.of("") : last(last(partOfEachWrite).targets);
  }

  List<WriteResult> commit() throws IOException {
    for (Part part : parts.values()) {
      try {
        commit(part);
      } catch (IOException | RuntimeException e) {
        if (published.isEmpty()) {
          throw e;
        }
        throw partial(e instanceof IOException io ? blame(io) : part.targets.get(0), e);
      }
    }
    if (notDurable != null) {
      throw notDurable;
    }
    return partOfEachWrite.stream().map(part -> part.results.next()).toList();
  }

  private void commit(Part part) throws IOException {
    try {
      List<WriteResult> results = part.batch.commit();
      results.stream()
          .filter(WriteResult::written)
          .map(WriteResult::target)
          .forEach(published::add);
      part.results = results.iterator();
    } catch (NotDurableException e) {
      // It means that every file is in place, so the other directories must have their turn.
      if (part.route.writer().overwrite() != OverwriteMode.SKIP) {
        published.addAll(part.targets);
      }
      if (notDurable == null) {
        notDurable = e;
      } else {
        notDurable.addSuppressed(e);
      }
    }
  }

  private IncompleteCommitException partial(Path target, Exception failure) {
    IncompleteCommitException partial;
    if (failure instanceof IncompleteCommitException inner) {
      published.addAll(inner.published());
      partial =
          new IncompleteCommitException(
              target, published, inner.kept(), inner.unknown(), Failures.reasonOf(inner));
    } else {
      partial = new IncompleteCommitException(target, published, Map.of(), false, failure);
    }
    if (notDurable != null) {
      partial.addSuppressed(notDurable);
    }
    return partial;
  }

  @Override
  public void close() throws IOException {
    close(parts.values().iterator());
  }

  private static void close(Iterator<Part> rest) throws IOException {
    if (rest.hasNext()) {
      try (WriteBatch batch = rest.next().batch) {
        close(rest);
      }
    }
  }

  private static <T> T last(List<T> list) {
    return list.get(list.size() - 1);
  }
}
