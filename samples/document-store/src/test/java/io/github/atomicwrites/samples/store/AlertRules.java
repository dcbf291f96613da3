package io.github.atomicwrites.samples.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The alert rules of the manual, evaluated by Prometheus's own {@code promtool}. */
final class AlertRules {
  private static final Path PAGE = Path.of("../../docs/health-and-metrics.md");
  private static final int QUIET_MINUTES = 20;
  private static final String TEST =
      """
      rule_files: [rules.yml]
      tests:
        - interval: 1m
          input_series: [%s]
          promql_expr_test:
            - expr: group by (alertname, directory) (ALERTS{directory="documents"})
              eval_time: %dm
              exp_samples: [%s]
      """;

  private final Path scratch;
  private final String rules;

  AlertRules(Path scratch) throws IOException {
    this.scratch = scratch;
    this.rules = find("(?s)```yaml\\s+(groups:.*?)```", Files.readString(PAGE)).get(0);
    Files.writeString(scratch.resolve("rules.yml"), rules);
  }

  List<String> names() {
    return find("- alert: (\\w+)", rules);
  }

  /**
   * Asserts which alerts are pending or firing, if the first scrape held for a while and the others
   * followed a minute apart.
   */
  void assertRaised(List<Map<String, Double>> scrapes, String... alerts) throws IOException {
    String input =
        scrapes.get(scrapes.size() - 1).keySet().stream()
            .map(
                series -> "{series: '%s', values: '%s'}".formatted(series, values(series, scrapes)))
            .collect(joining(", "));
    String expected =
        Stream.of(alerts)
            .map("{labels: '{alertname=\"%s\", directory=\"documents\"}', value: 1}"::formatted)
            .collect(joining(", "));
    String test = TEST.formatted(input, QUIET_MINUTES + scrapes.size() - 1, expected);
    Path file = Files.writeString(scratch.resolve("test.yml"), test);

    assertThat(Shell.run("promtool", "test", "rules", file)).contains("SUCCESS");
  }

  private static String values(String series, List<Map<String, Double>> scrapes) {
    List<String> values =
        scrapes.stream()
            .map(scrape -> scrape.containsKey(series) ? scrape.get(series) + " " : "_ ")
            .toList();
    return values.get(0).repeat(QUIET_MINUTES) + String.join("", values).strip();
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
