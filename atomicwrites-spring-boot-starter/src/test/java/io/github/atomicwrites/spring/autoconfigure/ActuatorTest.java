package io.github.atomicwrites.spring.autoconfigure;

import static io.github.atomicwrites.spring.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.spring.AtomicFileException;
import io.github.atomicwrites.spring.AtomicFileTemplate;
import io.github.atomicwrites.spring.testing.Faults;
import io.github.atomicwrites.spring.testing.Faults.Call;
import io.github.atomicwrites.spring.testing.WebApplication;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Health and metrics as an operator sees them: over HTTP, from one running application. */
class ActuatorTest {
  private static final Faults faults = new Faults();
  private static final CompletableFuture<Void> hangEnds = new CompletableFuture<>();
  private static final AtomicInteger hungCalls = new AtomicInteger();
  private static Path root;
  private static WebApplication application;
  private static AtomicFileTemplate template;

  @BeforeAll
  static void start(@TempDir Path temp) throws IOException {
    root = temp.toRealPath();
    List<String> properties = new ArrayList<>();
    for (String name : List.of("good", "hung", "missing", "made")) {
      properties.add("atomicwrites.directories." + name + ".path=" + root.resolve(name));
    }
    properties.add("atomicwrites.directories.made.create-directories=true");
    properties.add("atomicwrites.health.interval=200ms");
    properties.add("atomicwrites.health.timeout=3s");
    Files.createDirectory(root.resolve("good"));
    Files.createDirectory(root.resolve("hung"));
    faults.before(Call.RENAME, root.resolve("hung"), ActuatorTest::hang);
    application = new WebApplication(faults, properties.toArray(String[]::new));
    template = application.bean(AtomicFileTemplate.class);
  }

  private static void hang() {
    hungCalls.incrementAndGet();
    hangEnds.join();
  }

  @AfterEach
  void onlyTheHangStays() {
    faults.clearAllBut(root.resolve("hung"));
  }

  @AfterAll
  static void stop() {
    hangEnds.complete(null);
    application.close();
  }

  @Test
  void aGoodDirectoryIsUpWithTheEvidence() {
    eventually(
        () -> {
          DocumentContext health = application.health("good");
          assertThat(health.<String>read("status")).isEqualTo("UP");
          assertThat(health.<Map<String, Object>>read("details"))
              .containsEntry("path", root.resolve("good").toString())
              .containsEntry("verdict", "ATOMIC")
              .containsKeys("fileSystem", "committer", "durability", "duration", "probedAt")
              .doesNotContainKey("reason");
          assertThat(health.<Map<String, String>>read("details.checks"))
              .containsKeys("replace", "create-only", "sync", "clean-up")
              .allSatisfy((check, result) -> assertThat(result).startsWith("passed"));
          assertThat(value("probe.state", "directory:good", "state:up")).isEqualTo(1);
          assertThat(value("probe.duration", "directory:good")).isPositive();
        });
  }

  @Test
  void aMissingDirectoryIsDownUntilItAppears() throws Exception {
    eventually(() -> assertThat(application.detail("missing", "verdict")).isEqualTo("FAILED"));
    assertThat(application.detail("missing", "reason")).contains("missing");
    assertThat(application.get("health").statusCode()).isEqualTo(503);
    assertThat(value("probe.state", "directory:missing", "state:down")).isEqualTo(1);
    assertThat(root.resolve("missing")).doesNotExist();

    Files.createDirectory(root.resolve("missing"));
    eventually(() -> assertThat(application.status("missing")).isEqualTo("UP"));
  }

  @Test
  void aDirectoryThatMayBeCreatedIsUp() {
    eventually(() -> assertThat(application.status("made")).isEqualTo("UP"));
  }

  @Test
  void aHungProbeTurnsOnlyItsDirectoryDownAndIsNotRepeated() throws Exception {
    eventually(() -> assertThat(application.status("hung")).isEqualTo("DOWN"));
    assertThat(application.detail("hung", "reason")).contains("timed out", "health.timeout");
    eventually(() -> assertThat(application.status("good")).isEqualTo("UP"));
    assertThat(hungCalls).hasValue(1);

    hangEnds.complete(null);
    eventually(() -> assertThat(application.status("hung")).isEqualTo("UP"));
  }

  @Test
  void aWeakerGuaranteeShowsInTheDetailsAndTheMeters() throws Exception {
    faults.directoriesCannotSync();
    eventually(
        () -> {
          DocumentContext health = application.health("made");
          assertThat(health.<String>read("status")).isEqualTo("UP");
          assertThat(health.<Map<String, Object>>read("details"))
              .containsEntry("fsync", "full")
              .containsEntry("durability", "file");
          assertThat(health.<List<String>>read("details.limitations")).isNotEmpty();
        });
    template.writeString(template.resolve("made", "a"), "content");
    assertThat(value("downgrades", "directory:made", "kind:directory_sync")).isEqualTo(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theMetersCountTheApplicationsOperationsAndNotTheProbes() throws Exception {
    eventually(() -> assertThat(application.status("good")).isEqualTo("UP"));
    Path file = template.resolve("good", "file");
    template.writeString(file, "12345");
    template.updateString(file, old -> "123");
    template.with(b -> b.overwrite(OverwriteMode.SKIP)).writeString(file, "skipped");
    template.batch(batch -> batch.writeString(file, "12"));
    fails(() -> template.with(b -> b.overwrite(OverwriteMode.FAIL)).writeString(file, "exists"));
    fails(() -> template.writeString(root.resolve("absent/file"), "failed"));
    faults.fail(Call.SYNC_DIRECTORY, root.resolve("good"));
    fails(() -> template.delete(file));

    assertThat(value("write", "directory:good")).isEqualTo(6);
    assertThat(value("write", "directory:none", "outcome:failed")).isEqualTo(1);
    for (String operationAndOutcome :
        List.of(
            "write written",
            "update written",
            "write skipped",
            "batch written",
            "write exists",
            "delete not_durable")) {
      String[] words = operationAndOutcome.split(" ", -1);
      String[] tags = {
        "directory:good", "fsync:full", "operation:" + words[0], "outcome:" + words[1]
      };
      assertThat(value("write", tags)).as(operationAndOutcome).isEqualTo(1);
    }
    assertThat(value("written", "directory:good")).isEqualTo(10);
    assertThat(value("sync", "directory:good", "kind:file")).isEqualTo(3);
    assertThat(value("sync", "directory:good", "kind:directory")).isEqualTo(4);
    assertThat(value("lock.wait", "directory:good")).isEqualTo(1);
    assertThat(application.bean(MeterRegistry.class).getMeters())
        .filteredOn(meter -> meter.getId().getName().startsWith("atomicwrites"))
        .flatMap(meter -> meter.getId().getTags())
        .noneMatch(tag -> tag.getValue().contains("/"));
  }

  private static void fails(Runnable operation) {
    assertThatExceptionOfType(AtomicFileException.class).isThrownBy(operation::run);
  }

  /** Returns a gauge's value, or a counter's or a timer's count. */
  private static double value(String meter, String... tags) throws Exception {
    HttpResponse<String> response =
        application.get("metrics/atomicwrites." + meter + "?tag=" + String.join("&tag=", tags));
    assertThat(response.statusCode()).as(response.uri().toString()).isEqualTo(200);
    List<Double> values =
        JsonPath.read(response.body(), "measurements[?(@.statistic in ['COUNT','VALUE'])].value");
    return values.get(0);
  }
}
