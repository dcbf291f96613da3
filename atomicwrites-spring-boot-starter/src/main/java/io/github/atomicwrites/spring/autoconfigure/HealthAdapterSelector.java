package io.github.atomicwrites.spring.autoconfigure;

import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Picks the adapter for the Actuator that is present, by name, so that the other is never read. */
final class HealthAdapterSelector implements ImportSelector {
  private final @Nullable ClassLoader loader;

  HealthAdapterSelector(ResourceLoader resources) {
    this.loader = resources.getClassLoader();
  }

  @Override
  public String[] selectImports(AnnotationMetadata importer) {
    String here = getClass().getPackageName();
    if (present("health.contributor", "health.autoconfigure.contributor")) {
      return new String[] {here + ".Boot4HealthConfiguration"};
    } else if (present("actuate.health", "actuate.autoconfigure.health")) {
      return new String[] {here + ".Boot3HealthConfiguration"};
    }
    return new String[0];
  }

  private boolean present(String types, String conditions) {
    String boot = "org.springframework.boot.";
    return ClassUtils.isPresent(boot + types + ".HealthIndicator", loader)
        && ClassUtils.isPresent(boot + conditions + ".ConditionalOnEnabledHealthIndicator", loader);
  }
}
