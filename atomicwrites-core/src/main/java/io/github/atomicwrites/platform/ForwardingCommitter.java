package io.github.atomicwrites.platform;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;

/** Passes every call to another committer. Extend it and override what should differ. */
public class ForwardingCommitter implements Committer {
  private final Committer delegate;

  /** Wraps a committer, usually {@link Committer#platform}. */
  public ForwardingCommitter(Committer delegate) {
    this.delegate = requireNonNull(delegate, "delegate must not be null");
  }

  @Override
  public String name() {
    return delegate.name();
  }

  @Override
  public void syncFile(Path file) throws IOException {
    delegate.syncFile(file);
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    return delegate.syncDirectory(directory);
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    delegate.replace(source, target);
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    delegate.create(source, target);
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    delegate.exchange(first, second);
  }
}
