package io.github.atomicwrites.benchmarks;

import io.github.atomicwrites.FsyncPolicy;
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
    ConfigurableApplicationContext context = start(Path.of(arguments[0]), FsyncPolicy.FULL);
    System.out.println((System.nanoTime() - start) / 1e6);
    context.close();
  }

  static ConfigurableApplicationContext start(Path directory, FsyncPolicy fsync) {
    return SpringApplication.run(
        Application.class,
        "--atomicwrites.directories.files.path=" + directory,
        "--atomicwrites.fsync=" + fsync,
        "--logging.level.root=off",
        "--spring.main.banner-mode=off");
  }
}
