package io.github.atomicwrites.samples.store;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Serves documents and counters on 127.0.0.1:8080. */
@SpringBootApplication
public class DocumentStoreApplication {
  /** Starts the application. */
  public static void main(String[] args) {
    SpringApplication.run(DocumentStoreApplication.class, args);
  }
}
