package io.github.atomicwrites.spring;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.spring.Routes.Route;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A batch as a callback sees it: the template, not the callback, closes it. */
final class LentBatch implements WriteBatch {
  private final Routes routes;
  private final RoutedBatch batch = new RoutedBatch();
  private final Loan<List<WriteResult>> loan = new Loan<>();

  private LentBatch(Routes routes) {
    this.routes = routes;
  }

  static List<WriteResult> lend(Routes routes, Operation operation, IoConsumer<WriteBatch> writes) {
    LentBatch lent = new LentBatch(routes);
    List<WriteResult> results =
        operation.attempt(
            () -> {
              try (RoutedBatch batch = lent.batch) {
                return lent.loan.run(lent, writes, batch::commit);
              } finally {
                operation.locate(lent.batch.routeOr(routes.elsewhere()));
              }
            },
            failure -> Failures.translate(lent.batch.blame(failure), failure));
    List<WriteResult> written = results.stream().filter(WriteResult::written).toList();
    operation.end(!written.isEmpty(), written.stream().mapToLong(WriteResult::size).sum());
    return results;
  }

  @Override
  public void write(Path target, byte[] content) throws IOException {
    add(target, part -> part.write(target, content));
  }

  @Override
  public void write(Path target, IoConsumer<OutputStream> content) throws IOException {
    add(target, part -> part.write(target, content));
  }

  @Override
  public void writeString(Path target, CharSequence text) throws IOException {
    add(target, part -> part.writeString(target, text));
  }

  private void add(Path target, IoConsumer<WriteBatch> write) throws IOException {
    Route route = routes.to(target);
    loan.step(() -> batch.add(route, target, write));
  }

  @Override
  public void prepare() throws IOException {
    loan.step(batch::prepare);
  }

  @Override
  public List<WriteResult> commit() throws IOException {
    return loan.commit(batch::commit);
  }

  @Override
  public List<WriteResult> commitOrKeep() throws IOException {
    return loan.commit(batch::commitOrKeep);
  }

  @Override
  public Map<Path, Path> keep() {
    throw new UnsupportedOperationException(
        "The template commits this batch. To keep one unpublished, use AtomicWriter.batch");
  }

  @Override
  public void close() {}
}
