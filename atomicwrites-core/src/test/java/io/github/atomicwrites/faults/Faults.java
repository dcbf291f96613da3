package io.github.atomicwrites.faults;

import io.github.atomicwrites.faults.Call.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Counts the calls of one run, records them, and fails the chosen one. */
final class Faults {
  enum Mode {
    /** The call fails and does nothing. */
    ONCE,
    /** So does every later call, the clean-up included. */
    FROM_THEN_ON,
    /** The call takes effect and reports a failure, as when a server's reply is lost. */
    AFTER_EFFECT,
    /** The same, and every later call fails, so that nothing can be established. */
    AFTER_EFFECT_AND_FROM_THEN_ON,
    /** The call is made twice and the second answer counts, as when NFS sends it again. */
    SENT_TWICE;

    boolean lasts() {
      return this == FROM_THEN_ON || this == AFTER_EFFECT_AND_FROM_THEN_ON;
    }

    boolean startsAt(Kind kind) {
      return switch (this) {
        case ONCE, FROM_THEN_ON -> true;
        case AFTER_EFFECT, AFTER_EFFECT_AND_FROM_THEN_ON -> kind.hasEffect;
        case SENT_TWICE -> kind == Kind.NAME || kind == Kind.DELETE;
      };
    }
  }

  interface Real<T> {
    T call() throws IOException;
  }

  /** An EIO that knows its place among the faults of its run. */
  static final class Injected extends FileSystemException {
    private static final long serialVersionUID = 1L;
    final int order;
    final transient Thread thread = Thread.currentThread();

    Injected(Path path, int order) {
      super(path.toString(), null, "Input/output error");
      this.order = order;
    }
  }

  private final Mode mode;
  private final List<Call> calls = new ArrayList<>();
  private int countdown;
  private boolean fired;

  /** Plans a fault at that call, counted from 1 among those to which the mode applies. */
  Faults(Mode mode, int at) {
    this.mode = mode;
    this.countdown = at;
  }

  static Faults none() {
    return new Faults(Mode.ONCE, Integer.MAX_VALUE);
  }

  synchronized <T> T call(Kind kind, Path path, Real<T> real) throws IOException {
    // A probe's reader spins, so the number of its calls has no end.
    if (Thread.currentThread().getName().endsWith("probe-reader")) {
      return real.call();
    }
    boolean first = !fired && mode.startsAt(kind) && --countdown == 0;
    boolean faulted = first || (fired && mode.lasts());
    boolean tookEffect = false;
    fired |= first;
    try {
      if (!faulted || (first && mode == Mode.SENT_TWICE)) {
        T result = real.call();
        tookEffect = true;
        return faulted ? real.call() : result;
      }
      // A close that fails has released its descriptor all the same.
      if (kind == Kind.CLOSE || (first && mode != Mode.ONCE && mode != Mode.FROM_THEN_ON)) {
        T result = real.call();
        tookEffect = true;
        if (result instanceof Closeable neverHandedOver) {
          neverHandedOver.close();
        }
      }
      throw new Injected(path, calls.size());
    } finally {
      calls.add(new Call(kind, path, tookEffect, faulted));
    }
  }

  void run(Kind kind, Path path, Closeable real) throws IOException {
    call(
        kind,
        path,
        () -> {
          real.close();
          return null;
        });
  }

  synchronized boolean fired() {
    return fired;
  }

  synchronized List<Call> calls() {
    return List.copyOf(calls);
  }
}
