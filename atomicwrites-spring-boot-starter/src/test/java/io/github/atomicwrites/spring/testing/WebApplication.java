package io.github.atomicwrites.spring.testing;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import io.github.atomicwrites.platform.Committer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/** A whole application with Actuator, on a loopback port. */
public final class WebApplication implements AutoCloseable {
  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Main {}

  private final HttpClient http = HttpClient.newHttpClient();
  private final ConfigurableApplicationContext context;

  public WebApplication(Committer committer, String... properties) {
    context =
        new SpringApplicationBuilder(Main.class)
            .initializers(it -> it.getBeanFactory().registerSingleton("committer", committer))
            .properties(
                "server.address=127.0.0.1",
                "server.port=0",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off",
                "spring.autoconfigure.exclude="
                    + "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration",
                "management.health.diskspace.enabled=false",
                "management.endpoint.health.show-details=always",
                "management.endpoints.web.exposure.include=health,metrics")
            .properties(properties)
            .run();
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  public HttpResponse<String> get(String actuatorPath) throws IOException, InterruptedException {
    String port = context.getEnvironment().getProperty("local.server.port");
    URI uri = URI.create("http://127.0.0.1:" + port + "/actuator/" + actuatorPath);
    return http.send(
        HttpRequest.newBuilder(uri).timeout(Duration.ofSeconds(30)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  public DocumentContext health(String directory) throws IOException, InterruptedException {
    return JsonPath.parse(get("health/atomicwrites/" + directory).body());
  }

  public String status(String directory) throws IOException, InterruptedException {
    return health(directory).read("status", String.class);
  }

  public String detail(String directory, String key) throws IOException, InterruptedException {
    return String.valueOf(health(directory).read("details", Map.class).get(key));
  }

  @Override
  public void close() {
    context.close();
  }
}
