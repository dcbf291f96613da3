package io.github.atomicwrites.spring;

import io.github.atomicwrites.WriteResult;
import io.github.atomicwrites.spring.Routes.Route;
import io.github.atomicwrites.spring.observation.AtomicWriteContext;
import io.github.atomicwrites.spring.observation.AtomicWriteContext.Kind;
import io.github.atomicwrites.spring.observation.AtomicWriteContext.Outcome;
import io.github.atomicwrites.spring.observation.AtomicWriteConvention;
import io.github.atomicwrites.spring.observation.AtomicWriteDocumentation;
import io.github.atomicwrites.spring.observation.DefaultAtomicWriteConvention;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One operation that the application asked for, observed from its start to its outcome. */
final class Operation {
  /** Starts operations. */
  record Observer(ObservationRegistry registry, @Nullable AtomicWriteConvention convention) {
    private static final AtomicWriteConvention DEFAULT = new DefaultAtomicWriteConvention();

    Operation start(Kind kind, Route route, @Nullable Path target) {
      AtomicWriteContext context =
          new AtomicWriteContext(kind, route.directory(), route.writer().fsync(), target);
      Observation observation =
          AtomicWriteDocumentation.WRITE.start(convention, DEFAULT, () -> context, registry);
      return new Operation(context, observation);
    }
  }

  /** Work on the file system. */
  interface Step<T> {
    T run() throws IOException;
  }

  private final AtomicWriteContext context;
  private final Observation observation;

  private Operation(AtomicWriteContext context, Observation observation) {
    this.context = context;
    this.observation = observation;
  }

  /** Runs a step on one target. If it fails, the operation has ended. */
  <T> T attempt(Path target, Step<T> step) {
    return attempt(step, failure -> Failures.translate(target, failure));
  }

  /** Runs a step. If it fails, the operation has ended. */
  <T> T attempt(Step<T> step, Function<IOException, AtomicFileException> translator) {
    try (Observation.Scope ignored = observation.openScope()) {
      return step.run();
    } catch (IOException e) {
      AtomicFileException failure = translator.apply(e);
      observation.error(e);
      end(outcomeOf(failure), 0);
      throw failure;
    } catch (Throwable e) {
      observation.error(e);
      end(Outcome.FAILED, 0);
      throw e;
    }
  }

  /** Corrects the tags, for a batch, whose targets are not known at its start. */
  void locate(Route route) {
    context.setDirectory(route.directory());
    context.setFsync(route.writer().fsync());
  }

  WriteResult end(WriteResult result) {
    end(result.written(), result.size());
    return result;
  }

  void end(boolean changed, long bytes) {
    end(changed ? Outcome.WRITTEN : Outcome.SKIPPED, bytes);
  }

  void end(Outcome outcome, long bytes) {
    context.setOutcome(outcome);
    context.setBytes(bytes);
    observation.stop();
  }

  private static Outcome outcomeOf(AtomicFileException failure) {
    return switch (failure.state()) {
      case UNCHANGED -> failure instanceof FileExistsException ? Outcome.EXISTS : Outcome.FAILED;
      case PUBLISHED -> Outcome.NOT_DURABLE;
      case PARTIAL -> Outcome.PARTIAL;
      case UNKNOWN -> Outcome.UNKNOWN;
    };
  }
}
