package io.github.atomicwrites.samples.store;

import static io.github.atomicwrites.samples.store.Store.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The executable jar, started with no JVM flags, where JNA loads from a nested jar. */
class PackagedJarIT {
  @TempDir Path folder;

  @Test
  void usesNativeCalls() throws Exception {
    checkOn(System.getProperty("java.home"));
  }

  @Test
  @Tag("system")
  void usesNativeCallsOnJdk25WithoutAWarning() throws Exception {
    String home = System.getenv("JDK25_HOME");
    assertThat(home).as("JDK25_HOME, the directory of a JDK 25").isNotBlank();

    assertThat(checkOn(home)).contains("using Java 25").doesNotContain("restricted method");
  }

  private String checkOn(String javaHome) throws Exception {
    String java = Path.of(javaHome, "bin", "java").toString();
    try (Store store = new Store(folder, List.of(java, "-jar", "target/document-store.jar"))) {
      assertThat(store.put("/documents/a", "text", "If-None-Match", "*").statusCode())
          .isEqualTo(201);
      assertThat(store.get("/documents/a").body()).isEqualTo("text");
      eventually()
          .untilAsserted(
              () ->
                  assertThat(store.get("/actuator/health/atomicwrites/documents").body())
                      .contains("\"status\":\"UP\"", "committer")
                      .doesNotContainIgnoringCase("portable"));
      return store.log();
    }
  }
}
