package io.github.atomicwrites.spring.observation;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationConvention;

/**
 * Names and tags the template's observations. A bean of this type replaces {@link
 * DefaultAtomicWriteConvention}.
 */
public interface AtomicWriteConvention extends ObservationConvention<AtomicWriteContext> {
  @Override
  default boolean supportsContext(Observation.Context context) {
    return context instanceof AtomicWriteContext;
  }
}
