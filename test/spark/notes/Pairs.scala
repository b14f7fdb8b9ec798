import org.apache.spark.{HashPartitioner, Partitioner, RangePartitioner}
import org.apache.spark.rdd.RDD
import scala.reflect.ClassTag

class BusyKeysApart(busy: Set[Int]) extends Partitioner {
  def numPartitions = 3
  def getPartition(key: Any) = key match {
    case id: Int => if (busy(id)) 0 else 1 + id % 2
  }
}

object Pairs {
  def record(topic: Topic): Unit = {
    import topic._
    val loads = sc.parallelize(
      Seq("oak" -> 3, "elm" -> 8, "oak" -> 5, "ash" -> 1, "oak" -> 9, "elm" -> 2), 2)
    val prices = sc.parallelize(Seq("oak" -> 40, "yew" -> 75, "elm" -> 30, "elm" -> 35), 3)
    val byInitial = words.keyBy(_.toLowerCase.take(1))
    def layout[K: ClassTag: Ordering](pairs: RDD[(K, Int)]) = pairs.keys.glom().collect().map(_.sorted)
    def hashed[K: ClassTag: Ordering](keys: K*) =
      layout(sc.parallelize(keys, 2).map((_, 0)).partitionBy(new HashPartitioner(5)))

    example("keyBy")(byInitial.collect())
    example("keys and values")((loads.keys.collect(), loads.values.collect()))
    example("mapValues")(byInitial.mapValues(_.toUpperCase).collect())
    example("flatMapValues")(loads.flatMapValues(_ to 4).collect())
    example("lookup")((byInitial.lookup("s"), byInitial.lookup("z")))
    example("countByKey")(loads.countByKey().toSeq.sorted)

    example("reduceByKey counts lines")(
      sc.textFile(s"$fixtures/kiln.txt").map((_, 1)).reduceByKey(_ + _).collect().sorted)
    example("reduceByKey into a number of partitions")(
      loads.reduceByKey(_ + _, 3).glom().collect().map(_.sorted))
    example("groupByKey")(loads.groupByKey().mapValues(_.toSeq.sorted).collect().sortBy(_._1))
    example("groupByKey takes a number or a partitioner")(
      Seq(loads.groupByKey(), loads.groupByKey(4), loads.groupByKey(new HashPartitioner(3)))
        .map(groups => layout(groups.mapValues(_.size))))
    example("groupByKey counts letters")(
      words.flatMap(_.toLowerCase.toSeq).map((_, 1)).groupByKey().mapValues(_.sum).collect().sorted)
    example("aggregateByKey adds the maxima of the partitions")(
      loads.aggregateByKey(4)(_ max _, _ + _).collect().sorted)
    example("foldByKey uses its zero once for each key and partition")(
      loads.foldByKey(100)(_ + _).collect().sorted)
    example("combineByKey lists and counts")(
      loads.combineByKey[(List[Int], Int)](
        (load: Int) => (List(load), 1),
        (seen: (List[Int], Int), load: Int) => (load :: seen._1, seen._2 + 1),
        (a: (List[Int], Int), b: (List[Int], Int)) => (a._1 ::: b._1, a._2 + b._2))
        .mapValues { case (list, count) => (list.sorted, count) }.collect().sortBy(_._1))
    example("combineByKey creates a combiner for each key and partition")(
      loads.combineByKey[Int]((_: Int) => 1, (n: Int, _: Int) => n, (a: Int, b: Int) => a + b,
        new HashPartitioner(2)).collect().sorted)
    example("combineByKey without combining on the map side")(
      loads.combineByKey[Int]((_: Int) => 1, (n: Int, _: Int) => n, (a: Int, b: Int) => a + b,
        new HashPartitioner(2), false).collect().sorted)
    example("sortByKey")((loads.sortByKey().keys.collect(), loads.sortByKey(false, 1).keys.collect()))

    example("join")(loads.join(prices).collect().sorted)
    example("join takes the larger number of partitions, or the one given")(
      (loads.join(prices).getNumPartitions, loads.join(prices, 5).getNumPartitions))
    example("leftOuterJoin")(loads.leftOuterJoin(prices).collect().sorted)
    example("rightOuterJoin")(loads.rightOuterJoin(prices).collect().sorted)
    example("fullOuterJoin")(loads.fullOuterJoin(prices).collect().sorted)
    example("cogroup")(
      loads.cogroup(prices).mapValues { case (a, b) => (a.toSeq.sorted, b.toSeq.sorted) }
        .collect().sortBy(_._1))
    example("groupWith")(
      loads.groupWith(prices).mapValues { case (a, b) => (a.size, b.size) }.collect().sorted)
    example("subtractByKey")(loads.subtractByKey(prices).collect())

    example("HashPartitioner places integers")(hashed(0, 1, 7, -1, -13, 2147483647, -2147483648))
    example("HashPartitioner places longs")(hashed(4294967296L, 1234567890123L, -9876543210L))
    example("HashPartitioner places fractions")(hashed(0.5, -2.25, 3.14, 1e-7))
    example("HashPartitioner places strings")(hashed("", "oak", "Smouldering", "café", "薪", "🔥"))
    example("HashPartitioner places booleans")(hashed(true, false))
    example("RangePartitioner makes even, ordered ranges") {
      val pairs = numbers(12, 2).map(n => (n * 5 % 13, 0))
      layout(pairs.partitionBy(new RangePartitioner(3, pairs)))
    }
    example("a partitioner of one's own")(
      layout(numbers(9, 2).map((_, 0)).partitionBy(new BusyKeysApart(Set(4, 7)))))
    example("only operations that keep the keys keep the partitioner") {
      val placed = loads.partitionBy(new HashPartitioner(3))
      Seq[RDD[_]](loads, placed, placed.mapValues(_ + 1), placed.filter(_._2 > 2), placed.map(pair => pair),
        placed.mapPartitions(part => part), placed.mapPartitions(part => part, true))
        .map(_.partitioner.map(_.numPartitions))
    }
    example("repartitionAndSortWithinPartitions")(
      words.map((_, 0)).repartitionAndSortWithinPartitions(new HashPartitioner(3)).keys.glom().collect())
  }
}
