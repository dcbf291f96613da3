package io.github.atomicwrites.faults;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.platform.Committer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** One operation: what is there before, what it does, and what it changes when nothing fails. */
final class Scenario {
  enum Trait {
    /** It overwrites the target, which a failure may leave damaged. */
    IN_PLACE,
    /** It promises not to lose content that it cannot publish. */
    KEEPS,
    /** It takes an update lock. */
    LOCKS,
    /** It starts with litter, and may leave whatever it cannot judge. */
    SWEEPS,
    /** It needs an atomic exchange. */
    EXCHANGES
  }

  /** Returns what the operation returns. */
  interface Action {
    Object run(AtomicWriter writer, Path directory) throws IOException;
  }

  final Set<Trait> traits = EnumSet.noneOf(Trait.class);

  /** The new text of each file, by relative name; null for a file that goes. */
  final Map<String, String> changes = new HashMap<>();

  final Action action;

  private final String name;
  private final List<IoConsumer<Path>> preparations = new ArrayList<>();
  private Consumer<AtomicWriter.Builder> settings = builder -> {};
  private UnaryOperator<Committer> wrapper = committer -> committer;

  Scenario(String name, Action action) {
    this.name = name;
    this.action = action;
  }

  /** Adds a file, with a mode that the usual umasks do not give. */
  Scenario given(String file, String text) {
    return given(
        directory -> {
          Path path = directory.resolve(file);
          Files.createDirectories(path.getParent());
          Files.writeString(path, text);
          Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-r-----"));
        });
  }

  Scenario given(IoConsumer<Path> preparation) {
    preparations.add(preparation);
    return this;
  }

  Scenario with(Consumer<AtomicWriter.Builder> more) {
    settings = settings.andThen(more);
    return this;
  }

  Scenario through(UnaryOperator<Committer> wrapper) {
    this.wrapper = wrapper;
    return this;
  }

  Scenario that(Trait trait) {
    traits.add(trait);
    return this;
  }

  Scenario leaves(String file, String text) {
    changes.put(file, text);
    return this;
  }

  Scenario removes(String file) {
    return leaves(file, null);
  }

  void arrange(Path directory) throws IOException {
    for (IoConsumer<Path> preparation : preparations) {
      preparation.accept(directory);
    }
  }

  /** Nothing here has a rival, so any wait would be for a lock that has leaked. */
  AtomicWriter writer(Committer committer) {
    AtomicWriter.Builder builder = AtomicWriter.builder().lockTimeout(Duration.ZERO);
    settings.accept(builder);
    return builder.committer(wrapper.apply(committer)).build();
  }

  @Override
  public String toString() {
    return name;
  }
}
