import java.util.Arrays;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public final class WordCount {
  public static void main(String[] args) {
    Harness.benchmark(args, WordCount::job);
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    return sc.textFile(inputs[0], partitions)
        .flatMap(line -> Arrays.asList(line.split(" ")).iterator())
        .mapToPair(word -> new Tuple2<>(word, 1))
        .reduceByKey(Integer::sum, partitions)
        .map(pair -> new double[] {1, pair._2(), (double) pair._2() * pair._2()})
        .reduce((a, b) -> new double[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]});
  }
}
