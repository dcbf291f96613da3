package io.github.atomicwrites.spring.autoconfigure;

import io.github.atomicwrites.spring.internal.DirectoryHealth;
import io.github.atomicwrites.spring.internal.Probes;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.CompositeHealthContributor;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthContributor;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/**
 * Reports each named directory's health to Boot 3's Actuator, whose types are in other packages.
 */
@AutoConfiguration(after = AtomicWritesAutoConfiguration.class)
@ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
@ConditionalOnEnabledHealthIndicator("atomicwrites")
@ConditionalOnBean(ConfiguredDirectories.class)
public final class AtomicWritesBoot3HealthAutoConfiguration {
  AtomicWritesBoot3HealthAutoConfiguration() {}

  @Bean
  Probes atomicWritesProbes(AtomicWritesProperties properties, ConfiguredDirectories directories) {
    return Probes.of(
        directories.all(),
        properties.getHealth().getInterval(),
        properties.getHealth().getTimeout());
  }

  @Bean
  @ConditionalOnMissingBean(name = {"atomicwritesHealthContributor", "atomicwritesHealthIndicator"})
  HealthContributor atomicwritesHealthContributor(Probes probes) {
    return CompositeHealthContributor.fromMap(
        probes.byName(), probe -> (HealthIndicator) () -> adapt(probe.health()));
  }

  private static Health adapt(DirectoryHealth health) {
    return Health.status(health.status().name()).withDetails(health.details()).build();
  }
}
