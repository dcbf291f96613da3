package io.github.atomicwrites.spring.autoconfigure;

import io.github.atomicwrites.spring.AtomicFileTemplate;
import java.nio.file.Path;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/** Makes one write. It is a top-level class because AOT cannot start a nested one. */
@Configuration(proxyBeanMethods = false)
@ImportAutoConfiguration({
  AtomicWritesAutoConfiguration.class,
  AtomicWritesHealthAutoConfiguration.class,
  AtomicWritesMetricsAutoConfiguration.class
})
public class AotApplication {
  public static void main(String[] arguments) {
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(AotApplication.class)
            .web(WebApplicationType.NONE)
            .run(arguments)) {
      AtomicFileTemplate template = context.getBean(AtomicFileTemplate.class);
      Path target = template.resolve("data", "a");
      System.out.println("durability " + template.writeString(target, "new").durability());
    }
  }
}
