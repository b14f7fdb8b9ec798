import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.graphx.Graph;
import org.apache.spark.graphx.GraphLoader;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

public final class GraphPageRank {
  static final class BestFirst implements Comparator<Tuple2<Object, Object>>, Serializable {
    @Override
    public int compare(Tuple2<Object, Object> a, Tuple2<Object, Object> b) {
      return Double.compare((Double) b._2(), (Double) a._2());
    }
  }

  public static void main(String[] args) {
    Harness.benchmark(args, GraphPageRank::job);
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    StorageLevel level = StorageLevel.MEMORY_ONLY();
    Graph<Object, Object> links =
        GraphLoader.edgeListFile(sc.sc(), inputs[0], false, partitions, level, level);
    JavaRDD<Tuple2<Object, Object>> ranks =
        links.ops().staticPageRank(Integer.parseInt(inputs[1]), 0.15).vertices().toJavaRDD();

    DoubleStream best =
        ranks.takeOrdered(20, new BestFirst()).stream()
            .flatMapToDouble(pair -> DoubleStream.of((Long) pair._1(), (Double) pair._2()));
    double checksum = ranks.mapToDouble(pair -> (Long) pair._1() % 10 * (Double) pair._2()).sum();
    return DoubleStream.concat(best, DoubleStream.of(checksum)).toArray();
  }
}
