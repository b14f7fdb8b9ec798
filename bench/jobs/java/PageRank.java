import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public final class PageRank {
  static final class BestFirst implements Comparator<Tuple2<Integer, Double>>, Serializable {
    @Override
    public int compare(Tuple2<Integer, Double> a, Tuple2<Integer, Double> b) {
      return Double.compare(b._2(), a._2());
    }
  }

  public static void main(String[] args) {
    Harness.benchmark(args, PageRank::job);
  }

  static Tuple2<Integer, Integer> parse(String line) {
    String[] pages = line.split(" ");
    return new Tuple2<>(Integer.parseInt(pages[0]), Integer.parseInt(pages[1]));
  }

  static int[] toArray(Iterable<Integer> pages) {
    return StreamSupport.stream(pages.spliterator(), false).mapToInt(page -> page).toArray();
  }

  static Iterator<Tuple2<Integer, Double>> contributions(int[] targets, double rank) {
    List<Tuple2<Integer, Double>> shares = new ArrayList<>(targets.length);
    for (int target : targets) shares.add(new Tuple2<>(target, rank / targets.length));
    return shares.iterator();
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    JavaPairRDD<Integer, int[]> links =
        sc.textFile(inputs[0], partitions)
            .mapToPair(PageRank::parse)
            .groupByKey(new HashPartitioner(partitions))
            .mapValues(PageRank::toArray)
            .cache();

    JavaPairRDD<Integer, Double> ranks = links.mapValues(targets -> 1.0);
    for (int iteration = 0; iteration < 10; iteration++) {
      ranks =
          links
              .join(ranks)
              .flatMapToPair(row -> contributions(row._2()._1(), row._2()._2()))
              .reduceByKey(Double::sum, partitions)
              .mapValues(sum -> 0.15 + 0.85 * sum);
    }
    return ranks.takeOrdered(20, new BestFirst()).stream()
        .flatMapToDouble(pair -> DoubleStream.of(pair._1(), pair._2()))
        .toArray();
  }
}
