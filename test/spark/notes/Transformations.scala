object Transformations {
  def record(topic: Topic): Unit = {
    import topic._
    val log = sc.textFile(s"$fixtures/kiln.txt")
    val left = sc.parallelize(Seq(7, 2, 2, 9, 4, 7), 2)
    val right = sc.parallelize(Seq(4, 7, 7, 11), 3)

    example("map")(left.map(n => n * n).collect())
    example("map to tuples")(words.map(word => (word, word.take(1), word.startsWith("S"))).take(3))
    example("filter")(log.filter(_.contains("kiln")).collect())
    example("filter keeps emptied partitions")(numbers(9, 3).filter(_ > 5).glom().collect())
    example("flatMap to words")(log.flatMap(_.split(" ")).collect())
    example("flatMap to characters")(words.flatMap(_.split("")).take(7))
    example("mapPartitions")(numbers(10, 3).mapPartitions(part => Iterator(part.max)).collect())
    example("mapPartitions sorts each partition")(left.mapPartitions(_.toSeq.sorted.iterator).collect())
    example("mapPartitionsWithIndex")(
      numbers(5, 3).mapPartitionsWithIndex((index, part) => part.map((index, _))).collect())
    example("glom")(numbers(10, 3).glom().map(_.sum).collect())
    example("groupBy")(numbers(10, 2).groupBy(_ % 3).mapValues(_.toSeq.sorted).collect().sortBy(_._1))
    example("distinct")(left.distinct().collect().sorted)
    example("distinct into a number of partitions")(left.distinct(3).glom().collect().map(_.sorted))
    example("pipe")(words.pipe("tr a-z A-Z").collect())
    example("pipe with an environment")(words.pipe("printenv WOOD", Map("WOOD" -> "elm")).collect())

    example("coalesce joins neighbours")(numbers(14, 7).coalesce(3).glom().collect())
    example("coalesce adds no partitions without a shuffle")(
      Seq(false, true).map(numbers(8, 2).coalesce(5, _).getNumPartitions))
    example("repartition spreads the records evenly") {
      val spread = numbers(12, 2).repartition(3)
      (spread.glom().map(_.length).collect(), spread.collect().sorted)
    }
    example("sortBy")(left.sortBy(n => n).collect())
    example("sortBy a negated length")(words.sortBy(-_.length).take(2))
    example("sortBy descending")(words.sortBy(word => word, false, 3).collect())
    example("sortBy a tuple")(words.sortBy(word => (word.length, word)).collect())
    example("sortBy keeps the number of partitions")(numbers(50, 4).sortBy(-_).getNumPartitions)

    example("union keeps duplicates and partitions")(left.union(right).glom().collect())
    example("union of two filters")(
      log.filter(_.contains("ERROR")).union(log.filter(_.contains("WARN"))).collect())
    example("intersection drops duplicates")(left.intersection(right).collect().sorted)
    example("subtract keeps duplicates")(left.subtract(right).collect().sorted)
    example("cartesian")(numbers(3, 2).cartesian(sc.parallelize(Seq("x", "y", "z"), 2)).glom().collect())
    example("zip")(numbers(11, 2).zip(words).collect())
    example("zip refuses unequal partition counts")(fails(numbers(11, 3).zip(words).collect()))
    example("zip refuses unequal lengths")(fails(numbers(12, 2).zip(words).collect()))
    example("zipWithIndex")(right.zipWithIndex().collect())
    example("zipWithUniqueId")(numbers(8, 3).zipWithUniqueId().collect())
  }
}
