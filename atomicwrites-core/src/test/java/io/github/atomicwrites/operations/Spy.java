package io.github.atomicwrites.operations;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/** Records the real committer's calls, and lets a test act just before or after some of them. */
final class Spy extends ForwardingCommitter {
  /** A call, with the path that it syncs or renames to. */
  record Call(String kind, Path path) {
    boolean is(String otherKind, Path otherPath) {
      return kind.equals(otherKind) && path.equals(otherPath);
    }
  }

  final List<Call> calls = new CopyOnWriteArrayList<>();
  volatile IoConsumer<Call> before = call -> {};
  volatile IoConsumer<Call> after = call -> {};

  Spy() {
    super(Committer.platform());
  }

  AtomicWriter.Builder builder() {
    return AtomicWriter.builder().committer(this);
  }

  /** Makes the matching calls fail without effect. */
  void fail(Predicate<Call> which) {
    before =
        call -> {
          if (which.test(call)) {
            throw new FileSystemException(call.path().toString(), null, "Input/output error");
          }
        };
  }

  /** Makes renames to the path fail as they do on a file that is a mount point. */
  void refuseRenamesTo(Path target) {
    before =
        call -> {
          if (call.is("replace", target)) {
            throw new FileSystemException(target.toString(), null, "Device or resource busy");
          }
        };
  }

  List<String> kinds() {
    return calls.stream().map(Call::kind).toList();
  }

  List<Path> paths(String kind) {
    return calls.stream().filter(call -> call.kind().equals(kind)).map(Call::path).toList();
  }

  @Override
  public void syncFile(Path file) throws IOException {
    around("syncFile", file, super::syncFile);
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    AtomicBoolean synced = new AtomicBoolean();
    around("syncDirectory", directory, path -> synced.set(super.syncDirectory(path)));
    return synced.get();
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    around("replace", target, path -> super.replace(source, path));
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    around("create", target, path -> super.create(source, path));
  }

  @Override
  public void exchange(Path first, Path second) throws IOException {
    around("exchange", second, path -> super.exchange(first, path));
  }

  private void around(String kind, Path path, IoConsumer<Path> real) throws IOException {
    Call call = new Call(kind, path);
    calls.add(call);
    before.accept(call);
    real.accept(path);
    after.accept(call);
  }
}
