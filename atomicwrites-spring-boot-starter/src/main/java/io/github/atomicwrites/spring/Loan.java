package io.github.atomicwrites.spring;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.spring.Operation.Step;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Follows a pending file or a batch while a callback has it, so that the template reports what
 * really happened even if the callback committed it or swallowed its failure.
 */
final class Loan<R> {
  /** Work that returns nothing. */
  interface Action {
    void run() throws IOException;
  }

  private @Nullable R result;
  private @Nullable IOException failure;
  private boolean over;

  /** Runs the callback, and then the commit unless the callback has. */
  <T> R run(T lent, IoConsumer<T> callback, Step<R> commit) throws IOException {
    try {
      callback.accept(lent);
      if (failure != null) {
        throw failure;
      }
      return result != null ? result : commit(commit);
    } catch (IOException e) {
      throw result != null ? Failures.afterOwnCommit(e) : firstOf(e);
    } finally {
      over = true;
    }
  }

  /** Runs a step whose failure ends the loan. */
  void step(Action action) throws IOException {
    if (over) {
      throw new IllegalStateException("This is already committed, closed or has failed", failure);
    }
    try {
      action.run();
    } catch (IOException e) {
      failure = e;
      over = true;
      throw e;
    } catch (RuntimeException | Error e) {
      over = true;
      throw e;
    }
  }

  R commit(Step<R> commit) throws IOException {
    step(() -> result = commit.run());
    over = true;
    return requireNonNull(result);
  }

  /** The writer's own failure tells the target's state, which one wrapped around it would hide. */
  private IOException firstOf(IOException thrown) {
    if (failure == null || failure.equals(thrown)) {
      return thrown;
    }
    failure.addSuppressed(thrown);
    return failure;
  }
}
