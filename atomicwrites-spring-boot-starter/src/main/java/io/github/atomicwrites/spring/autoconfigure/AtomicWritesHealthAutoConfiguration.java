package io.github.atomicwrites.spring.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Import;

/** Probes the named directories and reports their health to Actuator, on either line of Boot. */
@AutoConfiguration(after = AtomicWritesAutoConfiguration.class)
@ConditionalOnBean(ConfiguredDirectories.class)
@Import(HealthAdapterSelector.class)
public final class AtomicWritesHealthAutoConfiguration {
  AtomicWritesHealthAutoConfiguration() {}
}
