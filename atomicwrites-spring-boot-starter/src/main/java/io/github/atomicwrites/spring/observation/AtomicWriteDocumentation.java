package io.github.atomicwrites.spring.observation;

import io.micrometer.common.docs.KeyName;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationConvention;
import io.micrometer.observation.docs.ObservationDocumentation;

/** The template's observation and its keys. */
public enum AtomicWriteDocumentation implements ObservationDocumentation {
  /** An operation that the application asked for. Probes and sweeps are not among them. */
  WRITE;

  @Override
  public Class<? extends ObservationConvention<? extends Observation.Context>>
      getDefaultConvention() {
    return DefaultAtomicWriteConvention.class;
  }

  @Override
  public KeyName[] getLowCardinalityKeyNames() {
    return LowCardinalityKeyNames.values();
  }

  @Override
  public KeyName[] getHighCardinalityKeyNames() {
    return HighCardinalityKeyNames.values();
  }

  /** The keys that become meter tags. */
  public enum LowCardinalityKeyNames implements KeyName {
    /** The named directory that holds the target, or {@code none}. */
    DIRECTORY("directory"),
    /** The configured fsync policy, in lower case. */
    FSYNC("fsync"),
    /** The {@link AtomicWriteContext.Kind}, in lower case. */
    OPERATION("operation"),
    /** The {@link AtomicWriteContext.Outcome}, in lower case. */
    OUTCOME("outcome");

    private final String key;

    LowCardinalityKeyNames(String key) {
      this.key = key;
    }

    @Override
    public String asString() {
      return key;
    }
  }

  /** The keys that reach traces, and never meters. */
  public enum HighCardinalityKeyNames implements KeyName {
    /** The target's path, or {@code none} for a batch. */
    TARGET;

    @Override
    public String asString() {
      return "target";
    }
  }
}
