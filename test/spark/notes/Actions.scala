object Actions {
  def record(topic: Topic): Unit = {
    import topic._
    val scores = sc.parallelize(Seq(12, 3, 100, 25, 3, 9, 41), 3)
    val nothing = sc.parallelize(Seq[Int](), 2)

    example("collect")(scores.collect())
    example("count")((words.count(), words.distinct().count(), nothing.count()))
    example("first")(sc.textFile(s"$fixtures/kiln.txt").filter(_.contains("ERROR")).first())
    example("first and reduce refuse an empty RDD")((fails(nothing.first()), fails(nothing.reduce(_ + _))))
    example("take")(Seq(0, 3, 50).map(scores.take))
    example("take leaves later partitions unread") {
      val read = sc.collectionAccumulator[Int]
      numbers(40, 4).mapPartitionsWithIndex { (index, part) => read.add(index); part }.take(2)
      read.value
    }
    example("takeOrdered")((scores.takeOrdered(4), words.takeOrdered(4)))
    example("takeOrdered with an order")(words.takeOrdered(2)(Ordering.by(-_.length)))
    example("top")((scores.top(3), words.top(3)))
    example("max and min")((scores.max(), scores.min(), words.max(), words.min()))

    example("reduce")(numbers(30, 4).reduce(_ + _))
    example("reduce finds the longest word")(words.reduce((a, b) => if (a.length > b.length) a else b))
    example("fold")(scores.fold(0)(_ + _))
    example("fold uses its zero in each partition and once more")(scores.fold(1000)(_ + _))
    example("aggregate gives a sum and a count")(
      scores.aggregate((0, 0))((a, n) => (a._1 + n, a._2 + 1), (a, b) => (a._1 + b._1, a._2 + b._2)))
    example("aggregate uses its zero in empty partitions too")(numbers(2, 5).aggregate(10)(_ max _, _ + _))
    example("aggregate may change its zero in place")(
      scores.aggregate(Array(0, 0))(
        (tally, n) => { tally(n % 2) += 1; tally },
        (a, b) => { a(0) += b(0); a(1) += b(1); a }))
    example("sum, mean, variance and stdev") {
      val all = numbers(8, 2)
      (all.sum(), all.mean(), all.variance(), all.stdev())
    }

    example("countByValue")(scores.countByValue().toSeq.sorted)
    example("countApprox is exact when there is time") {
      val count = words.countApprox(60000, 0.9).initialValue
      (count.mean, count.low, count.high, count.confidence)
    }
    example("countByValueApprox is exact when there is time")(
      scores.countByValueApprox(60000, 0.9).initialValue.toSeq.map { case (n, count) => (n, count.mean) }.sorted)
    example("countApproxDistinct of a few values")(words.countApproxDistinct(0.01))
  }
}
