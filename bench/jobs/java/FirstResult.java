import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

public final class FirstResult {
  public static void main(String[] args) {
    try (JavaSparkContext sc = new JavaSparkContext()) {
      long startedAt = System.nanoTime();
      List<Integer> numbers = IntStream.rangeClosed(1, 1000).boxed().collect(Collectors.toList());
      int sumOfSquares = sc.parallelize(numbers, 2).map(n -> n * n).reduce(Integer::sum);
      Harness.report(new double[] {sumOfSquares}, startedAt);
    }
  }
}
