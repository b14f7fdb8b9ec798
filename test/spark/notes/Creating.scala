import java.io.File
import org.apache.hadoop.io.compress.{BZip2Codec, GzipCodec}
import org.apache.spark.{Partition, SparkContext, TaskContext}
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.SparkSession

case class Table(index: Int) extends Partition

class TimesTables(sc: SparkContext) extends RDD[Int](sc, Nil) {
  override def getPartitions = Array.tabulate[Partition](3)(Table(_))
  override def compute(table: Partition, task: TaskContext) = (1 to 3).iterator.map(_ * (table.index + 2))
}

object Creating {
  def record(topic: Topic): Unit = {
    import topic._
    val kiln = s"$fixtures/kiln.txt"
    def listing(path: String) = new File(path).list().filterNot(_.startsWith(".")).sorted

    example("a context has its name, its master and a default parallelism")(
      (sc.appName, sc.master, sc.defaultParallelism))
    example("getOrCreate gives the running context")(SparkContext.getOrCreate() eq sc)
    example("a session shares the running context")(SparkSession.builder().getOrCreate().sparkContext eq sc)
    example("parallelize makes a slice for each core")(sc.parallelize(Seq(5, 6, 7, 8, 9)).glom().collect())
    example("makeRDD cuts uneven slices")(sc.makeRDD(1 to 10, 4).glom().collect())
    example("more slices than records leaves some empty")(numbers(3, 7).glom().collect())
    example("range steps up to its end")(sc.range(3, 20, 4, 2).glom().collect())
    example("an RDD can be defined by its partitions")(new TimesTables(sc).glom().collect())
    example("an RDD can be named")(words.setName("firewood").name)

    example("textFile gives the lines")(sc.textFile(kiln).collect())
    example("textFile splits a file by bytes")(
      Seq(1, 2, 3, 5).map(sc.textFile(kiln, _).glom().collect()))
    example("textFile reads a folder")(sc.textFile(s"$fixtures/diary").collect().sorted)
    example("textFile reads a wildcard")(sc.textFile(s"$fixtures/diary/*.txt").collect().sorted)
    example("textFile reads gzip")(sc.textFile(s"$fixtures/diary/*.gz").collect())
    example("a missing file fails the action, not the plan") {
      val lines = sc.textFile(s"$fixtures/absent.txt").map(_.length)
      fails(lines.count())
    }
    example("wholeTextFiles pairs each path with its content")(
      sc.wholeTextFiles(s"$fixtures/diary/*.txt").map { case (path, text) => (path.split("/").last, text) }
        .collect().sorted)

    example("saveAsTextFile writes a file for each partition") {
      words.saveAsTextFile(s"file://$scratch/plain")
      (listing(s"$scratch/plain"), sc.textFile(s"$scratch/plain/part-00001").collect())
    }
    example("saveAsTextFile refuses a path that exists") {
      words.saveAsTextFile(s"$scratch/twice")
      fails(words.saveAsTextFile(s"$scratch/twice"))
    }
    for ((name, codec) <- Seq("gzip" -> classOf[GzipCodec], "bzip2" -> classOf[BZip2Codec])) {
      example(s"saveAsTextFile compresses with $name") {
        words.saveAsTextFile(s"$scratch/$name", codec)
        (listing(s"$scratch/$name"), sc.textFile(s"$scratch/$name").collect().sorted)
      }
    }
    example("an object file keeps nested records") {
      words.map(word => (word, (word.length, true))).saveAsObjectFile(s"$scratch/objects")
      sc.objectFile[(String, (Int, Boolean))](s"$scratch/objects").collect().sorted
    }
    example("a SequenceFile keeps pairs") {
      words.keyBy(_.length).saveAsSequenceFile(s"$scratch/sequence")
      sc.sequenceFile[Int, String](s"$scratch/sequence").collect().sorted
    }
  }
}
