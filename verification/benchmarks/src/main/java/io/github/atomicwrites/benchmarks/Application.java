package io.github.atomicwrites.benchmarks;

import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

/** A Spring Boot application with Actuator and one configured directory. */
@EnableAutoConfiguration
final class Application {
  private Application() {}

  /** Starts up with the directory given, and prints how many milliseconds that took. */
  public static void main(String[] arguments) {
    long start = System.nanoTime();
    ConfigurableApplicationContext context = start(Path.of(arguments[0]), "full");
    System.out.println((System.nanoTime() - start) / 1e6);
    context.close();
  }

  /** It names no class of the library, since it also runs without it. */
  static ConfigurableApplicationContext start(Path directory, String fsync) {
    return SpringApplication.run(
        Application.class,
        "--atomicwrites.directories.files.path=" + directory,
        "--atomicwrites.fsync=" + fsync,
        "--logging.level.root=off",
        "--spring.main.banner-mode=off");
  }
}
