package io.github.atomicwrites.spring.autoconfigure;

import static io.github.atomicwrites.spring.autoconfigure.Contexts.RUNNER;
import static io.github.atomicwrites.spring.testing.Folders.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.atomicwrites.spring.AtomicFileTemplate;
import io.github.atomicwrites.spring.FileExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/** A declarative transaction over H2 and a named directory, in a running context. */
class TransactionalServiceTest {
  @Configuration(proxyBeanMethods = false)
  @EnableTransactionManagement
  @Import(Invoices.class)
  static class Database {
    @Bean
    DataSource dataSource() {
      return new EmbeddedDatabaseBuilder()
          .setType(EmbeddedDatabaseType.H2)
          .generateUniqueName(true)
          .build();
    }

    @Bean
    DataSourceTransactionManager transactionManager(DataSource dataSource) {
      return new DataSourceTransactionManager(dataSource);
    }

    @Bean
    JdbcTemplate jdbc(DataSource dataSource) {
      return new JdbcTemplate(dataSource);
    }
  }

  static class Invoices {
    private final JdbcTemplate jdbc;
    private final AtomicFileTemplate files;

    Invoices(JdbcTemplate jdbc, AtomicFileTemplate files) {
      this.jdbc = jdbc;
      this.files = files;
    }

    @Transactional
    public void store(int number, String name) {
      jdbc.update("insert into invoice values (?)", number);
      files.transactional().writeString(files.resolve("invoices", name), "invoice");
      jdbc.update("insert into invoice values (?)", -number);
    }
  }

  @Test
  void rowsAndFilesAppearTogetherOrNotAtAll(@TempDir Path dir) {
    RUNNER
        .withUserConfiguration(Database.class)
        .withPropertyValues(
            "atomicwrites.directories.invoices.path=" + dir,
            "atomicwrites.directories.invoices.overwrite=fail")
        .run(
            context -> {
              JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
              jdbc.execute("create table invoice (number int primary key)");
              Invoices invoices = context.getBean(Invoices.class);
              Files.createFile(dir.resolve("taken"));

              invoices.store(1, "good");
              assertThatExceptionOfType(FileExistsException.class)
                  .isThrownBy(() -> invoices.store(2, "taken"));
              assertThatExceptionOfType(DuplicateKeyException.class)
                  .isThrownBy(() -> invoices.store(0, "refused"));

              assertThat(jdbc.queryForList("select number from invoice", Integer.class))
                  .containsExactlyInAnyOrder(1, -1);
              assertThat(names(dir)).containsExactly("good", "taken");
            });
  }
}
