import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;

final class Harness {
  interface Job {
    double[] run(JavaSparkContext sc, int partitions, String[] inputs);
  }

  /** Prints the line that the benchmark waits for. */
  static void report(double[] answer, long startedAt) {
    double seconds = (System.nanoTime() - startedAt) / 1e9;
    System.out.println(
        "RESULT {\"seconds\":" + seconds + ",\"answer\":" + Arrays.toString(answer) + "}");
  }

  /** Times the job, from the moment that both executors have run a task. */
  static void benchmark(String[] args, Job job) {
    try (JavaSparkContext sc = new JavaSparkContext()) {
      Set<Long> warm = new HashSet<>();
      while (warm.size() < 2) {
        warm.addAll(
            sc.parallelize(Arrays.asList(0, 1), 2).map(n -> ProcessHandle.current().pid()).collect());
      }

      String[] inputs = Arrays.copyOfRange(args, 1, args.length);
      long startedAt = System.nanoTime();
      report(job.run(sc, Integer.parseInt(args[0]), inputs), startedAt);
    }
  }
}
