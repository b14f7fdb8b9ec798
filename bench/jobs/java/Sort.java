import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

public final class Sort {
  static final class Run implements Serializable {
    String first;
    String last = "";
    long count;
    long misplaced;
    long ids;
  }

  public static void main(String[] args) {
    Harness.benchmark(args, Sort::job);
  }

  static Iterator<Run> summarize(Iterator<Tuple2<String, String>> records) {
    Run run = new Run();
    while (records.hasNext()) {
      Tuple2<String, String> record = records.next();
      if (run.first == null) run.first = record._1();
      if (record._1().compareTo(run.last) < 0) run.misplaced++;
      run.last = record._1();
      run.count++;
      run.ids += Integer.parseInt(record._2().substring(0, 9));
    }
    return run.first == null ? Collections.emptyIterator() : List.of(run).iterator();
  }

  static double[] job(JavaSparkContext sc, int partitions, String[] inputs) {
    List<Run> runs =
        sc.textFile(inputs[0], partitions)
            .mapToPair(line -> new Tuple2<>(line.substring(0, 10), line.substring(10)))
            .sortByKey(true, partitions)
            .mapPartitions(Sort::summarize)
            .collect();

    Run all = new Run();
    for (Run run : runs) {
      all.count += run.count;
      all.misplaced += run.misplaced + (run.first.compareTo(all.last) < 0 ? 1 : 0);
      all.ids += run.ids;
      all.last = run.last;
    }
    return new double[] {all.count, all.misplaced, all.ids};
  }
}
