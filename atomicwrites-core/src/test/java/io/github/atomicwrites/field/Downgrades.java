package io.github.atomicwrites.field;

import io.github.atomicwrites.WriteListener;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Collects the downgrades that a writer reports. */
final class Downgrades implements WriteListener {
  final List<Downgrade> kinds = new CopyOnWriteArrayList<>();
  final List<String> details = new CopyOnWriteArrayList<>();

  @Override
  public void onDowngrade(Downgrade downgrade, Path path, String detail) {
    kinds.add(downgrade);
    details.add(detail);
  }
}
