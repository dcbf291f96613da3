package io.github.atomicwrites.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.atomicwrites.testing.Jvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A process that takes a line and answers with a line. Closing it kills it. */
final class Child implements AutoCloseable {
  private final Process process;
  private final BufferedReader answers;
  private final Writer commands;

  Child(List<String> command) throws IOException {
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    answers = process.inputReader(UTF_8);
    commands = process.outputWriter(UTF_8);
  }

  /** Starts a {@link Worker}, through a command such as {@code env} if one is given. */
  static Child worker(boolean nativeCalls, String... launcher) throws IOException {
    return worker(List.of(), nativeCalls, launcher);
  }

  static Child worker(List<String> options, boolean nativeCalls, String... launcher)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(launcher));
    command.addAll(Jvm.command(options, Worker.class, nativeCalls));
    return new Child(command);
  }

  long pid() {
    return process.pid();
  }

  void send(Object... words) throws IOException {
    commands.write(
        Stream.of(words).map(String::valueOf).collect(Collectors.joining("\t", "", "\n")));
    commands.flush();
  }

  /** Returns the next answer. Other output, such as a log, matters only if there is none. */
  String answer() throws Exception {
    return new Task<>(
            () -> {
              StringBuilder other = new StringBuilder();
              for (String line;
                  (line = answers.readLine()) != null;
                  other.append(line).append('\n')) {
                if (line.startsWith(Worker.ANSWER)) {
                  return line.substring(Worker.ANSWER.length());
                }
              }
              throw new IOException("the child ended:\n" + other);
            })
        .result();
  }

  String ask(Object... words) throws Exception {
    send(words);
    return answer();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
