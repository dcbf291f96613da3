package io.github.atomicwrites.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.atomicwrites.AtomicWriter;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A frozen mount still answers look-ups, so one that does not, like a dead server, is imitated. */
class HungDirectoryTest {
  private final CountDownLatch recovered = new CountDownLatch(1);

  @Test
  void choosingADirectoryDoesNotWaitForAnotherOnesMount(@TempDir Path root) throws IOException {
    Path healthy = Files.createDirectory(root.resolve("healthy"));
    AtomicWriter writer = AtomicWriter.create();
    try {
      assertTimeoutPreemptively(
          Duration.ofSeconds(30),
          () -> {
            AtomicFileTemplate template =
                AtomicFileTemplate.builder(writer)
                    .directory("hung", hanging(root.resolve("hung")), writer)
                    .directory("healthy", healthy, writer)
                    .build();
            template.writeString(template.resolve("healthy", "a"), "inside");
            template.writeString(root.resolve("a"), "outside");
          });
    } finally {
      recovered.countDown();
    }
    assertThat(healthy.resolve("a")).hasContent("inside");
    assertThat(root.resolve("a")).hasContent("outside");
  }

  private Path hanging(Path path) {
    return (Path)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Path.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("toRealPath")) {
                recovered.await();
              }
              return method.getName().equals("toAbsolutePath")
                  ? proxy
                  : method.invoke(path, arguments);
            });
  }
}
