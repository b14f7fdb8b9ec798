import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public final class Join {
  public static void main(String[] args) {
    Harness.benchmark(args, Join::job);
  }

  static Tuple2<Integer, Tuple2<Integer, String>> parse(String line) {
    String[] fields = line.split(" ");
    return new Tuple2<>(
        Integer.parseInt(fields[0]), new Tuple2<>(Integer.parseInt(fields[1]), fields[2]));
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    var orders = sc.textFile(inputs[0], partitions).mapToPair(Join::parse);
    var customers = sc.textFile(inputs[1], partitions).mapToPair(Join::parse);
    return orders
        .join(customers, partitions)
        .map(row -> new double[] {1, row._2()._1()._1() * row._2()._2()._1()})
        .reduce((a, b) -> new double[] {a[0] + b[0], a[1] + b[1]});
  }
}
