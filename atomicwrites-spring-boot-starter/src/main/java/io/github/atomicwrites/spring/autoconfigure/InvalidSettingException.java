package io.github.atomicwrites.spring.autoconfigure;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** A property that is wrong or ambiguous, and stops start-up. */
final class InvalidSettingException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String description;
  private final String action;

  InvalidSettingException(String property, String problem, String allowed) {
    this.description = "Invalid property " + property + ": " + problem + ".";
    this.action = "Set " + property + " to " + allowed + ".";
  }

  static InvalidSettingException missingPath(String directory) {
    return new InvalidSettingException(
        directory + ".path", "every directory needs a path", "a file-system path");
  }

  @Override
  public String getMessage() {
    return description + " " + action;
  }

  /** Comes before Boot's analyzer of binding failures, which would not list the allowed values. */
  @Order(Ordered.HIGHEST_PRECEDENCE)
  static final class Analyzer extends AbstractFailureAnalyzer<InvalidSettingException> {
    @Override
    protected FailureAnalysis analyze(Throwable root, InvalidSettingException cause) {
      return new FailureAnalysis(cause.description, cause.action, cause);
    }
  }
}
