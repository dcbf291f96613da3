package io.github.atomicwrites.samples.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Numbered requests from several threads at once. */
final class Clients {
  interface Request<T> {
    T send(int number) throws Exception;
  }

  private Clients() {}

  /** Returns the answers in the order of their numbers, or throws the first failure. */
  static <T> List<T> run(int threads, int requests, Request<T> request) throws Exception {
    List<Callable<T>> calls =
        IntStream.range(0, requests).<Callable<T>>mapToObj(n -> () -> request.send(n)).toList();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<T> answers = new ArrayList<>();
      for (Future<T> answer : pool.invokeAll(calls)) {
        answers.add(answer.get());
      }
      return answers;
    } finally {
      pool.shutdownNow();
    }
  }
}
