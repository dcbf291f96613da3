package io.github.atomicwrites.spring.autoconfigure;

import static io.github.atomicwrites.spring.autoconfigure.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.FileBlockedException;
import io.github.atomicwrites.spring.AtomicFileTemplate;
import io.github.atomicwrites.spring.observation.AtomicWriteConvention;
import io.github.atomicwrites.spring.observation.AtomicWriteDocumentation;
import io.github.atomicwrites.spring.observation.DefaultAtomicWriteConvention;
import io.github.atomicwrites.spring.testing.Faults;
import io.github.atomicwrites.spring.testing.Faults.Call;
import io.micrometer.common.KeyValue;
import io.micrometer.common.docs.KeyName;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class ObservationTest {
  private final ObservationRegistry registry = ObservationRegistry.create();
  private final List<Observation.Context> stopped = new ArrayList<>();
  private Path root;
  private Path target;
  private ApplicationContextRunner runner;

  @BeforeEach
  void observe(@TempDir Path temp) throws IOException {
    root = temp.toRealPath();
    target = Files.createDirectory(root.resolve("data")).resolve("target");
    registry
        .observationConfig()
        .observationHandler(
            new ObservationHandler<>() {
              @Override
              public boolean supportsContext(Observation.Context context) {
                return true;
              }

              @Override
              public void onStop(Observation.Context context) {
                stopped.add(context);
              }
            });
    runner =
        RUNNER
            .withBean(ObservationRegistry.class, () -> registry)
            .withPropertyValues(
                "atomicwrites.directories.data.path=" + target.getParent(),
                "atomicwrites.directories.data.fsync=none");
  }

  @Test
  void anOperationHasTheDocumentedKeysAndIsCurrentInItsCallback() {
    runner.run(
        context -> {
          AtomicFileTemplate template = context.getBean(AtomicFileTemplate.class);
          template.write(target, out -> assertThat(registry.getCurrentObservation()).isNotNull());
          template.probe(root);
          template.sweep(root, Duration.ZERO);
        });
    assertThat(registry.getCurrentObservation()).isNull();
    assertThat(stopped).hasSize(1);
    Observation.Context only = stopped.get(0);
    assertThat(only.getName()).isEqualTo("atomicwrites.write");
    assertThat(only.getHighCardinalityKeyValues())
        .containsExactly(KeyValue.of("target", target.toString()));
    assertThat(only.getLowCardinalityKeyValues())
        .extracting(KeyValue::getValue)
        .containsExactly("data", "none", "write", "written");
    assertThat(only.getLowCardinalityKeyValues())
        .extracting(KeyValue::getKey)
        .containsExactlyElementsOf(
            Stream.of(AtomicWriteDocumentation.WRITE.getLowCardinalityKeyNames())
                .map(KeyName::asString)
                .toList());
  }

  @Test
  void aCallbacksExceptionIsRecorded() {
    IllegalStateException own = new IllegalStateException();
    runner.run(
        context ->
            assertThatIllegalStateException()
                .isThrownBy(
                    () ->
                        context
                            .getBean(AtomicFileTemplate.class)
                            .write(
                                target,
                                out -> {
                                  throw own;
                                })));
    assertThat(stopped.get(0).getError()).isSameAs(own);
    assertThat(stopped.get(0).getLowCardinalityKeyValue("outcome").getValue()).isEqualTo("failed");
  }

  @Test
  void aBatchThatSpansDirectoriesIsTaggedWithNone() {
    runner.run(
        context ->
            context
                .getBean(AtomicFileTemplate.class)
                .batch(
                    batch -> {
                      for (Path each : List.of(target, root.resolve("a"), target)) {
                        batch.writeString(each, "");
                      }
                    }));
    assertThat(stopped.get(0).getLowCardinalityKeyValue("directory").getValue()).isEqualTo("none");
  }

  @Test
  void aConventionBeanReplacesTheDefault() {
    AtomicWriteConvention convention =
        new DefaultAtomicWriteConvention() {
          @Override
          public String getName() {
            return "files";
          }
        };
    runner
        .withBean(AtomicWriteConvention.class, () -> convention)
        .run(context -> context.getBean(AtomicFileTemplate.class).writeString(target, ""));
    assertThat(stopped).extracting(Observation.Context::getName).containsExactly("files");
  }

  @Test
  void aRetryIsCounted() {
    Faults faults = new Faults();
    faults.before(
        Call.RENAME,
        target,
        () -> {
          faults.clear();
          throw new FileBlockedException(target, target, "open in another program");
        });
    runner
        .withConfiguration(AutoConfigurations.of(AtomicWritesMetricsAutoConfiguration.class))
        .withBean(MeterRegistry.class, SimpleMeterRegistry::new)
        .withBean(Committer.class, () -> faults)
        .run(
            context -> {
              context.getBean(AtomicFileTemplate.class).writeString(target, "");
              MeterRegistry meters = context.getBean(MeterRegistry.class);
              assertThat(meters.counter("atomicwrites.retries", "directory", "data").count())
                  .isEqualTo(1);
            });
  }
}
