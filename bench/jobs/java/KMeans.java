import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public final class KMeans {
  public static void main(String[] args) {
    Harness.benchmark(args, KMeans::job);
  }

  static double[] parse(String line) {
    return Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  static int nearest(double[] point, double[][] centres) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index < centres.length; index++) {
      double[] centre = centres[index];
      double distance = 0;
      for (int axis = 0; axis < point.length; axis++) {
        double gap = point[axis] - centre[axis];
        distance += gap * gap;
      }
      if (distance < least) {
        best = index;
        least = distance;
      }
    }
    return best;
  }

  static double[] add(double[] a, double[] b) {
    double[] sum = new double[a.length];
    for (int axis = 0; axis < a.length; axis++) sum[axis] = a[axis] + b[axis];
    return sum;
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    JavaRDD<double[]> points = sc.textFile(inputs[0], partitions).map(KMeans::parse).cache();

    double[][] centres = points.take(10).toArray(new double[0][]);
    for (int iteration = 0; iteration < 10; iteration++) {
      var clusters =
          points
              .mapToPair(point -> new Tuple2<>(nearest(point, centres), new Tuple2<>(point, 1)))
              .reduceByKey((a, b) -> new Tuple2<>(add(a._1(), b._1()), a._2() + b._2()), 2)
              .collect();
      for (var cluster : clusters) {
        int count = cluster._2()._2();
        centres[cluster._1()] = Arrays.stream(cluster._2()._1()).map(x -> x / count).toArray();
      }
    }
    return Arrays.stream(centres).flatMapToDouble(Arrays::stream).toArray();
  }
}
