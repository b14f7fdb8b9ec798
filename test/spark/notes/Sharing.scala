import org.apache.spark.rdd.RDD
import org.apache.spark.util.{AccumulatorV2, LongAccumulator}
import scala.collection.mutable

object Spelling {
  def shout(word: String) = word.toUpperCase + "!"
}

class Search(val query: String) extends Serializable {
  def matches(word: String) = word.contains(query)
  def byMethod(words: RDD[String]) = words.filter(matches)
  def byLocalCopy(words: RDD[String]) = {
    val copy = query
    words.filter(_.contains(copy))
  }
}

class WordTally extends AccumulatorV2[String, mutable.Map[String, Long]] {
  val value = mutable.Map[String, Long]()
  def isZero = value.isEmpty
  def copy() = { val tally = new WordTally; tally.merge(this); tally }
  def reset() = value.clear()
  def add(word: String) = value(word) = value.getOrElse(word, 0L) + 1
  def merge(other: AccumulatorV2[String, mutable.Map[String, Long]]) =
    for ((word, count) <- other.value) value(word) = value.getOrElse(word, 0L) + count
}

class VectorSum extends AccumulatorV2[Seq[Int], Seq[Int]] {
  var value = Seq(0, 0)
  def isZero = value.forall(_ == 0)
  def copy() = { val sum = new VectorSum; sum.merge(this); sum }
  def reset() = value = Seq(0, 0)
  def add(vector: Seq[Int]) = value = value.lazyZip(vector).map(_ + _)
  def merge(other: AccumulatorV2[Seq[Int], Seq[Int]]) = add(other.value)
}

class OddSum extends AccumulatorV2[BigInt, BigInt] {
  var value = BigInt(0)
  def isZero = value == 0
  def copy() = { val sum = new OddSum; sum.merge(this); sum }
  def reset() = value = 0
  def add(n: BigInt) = if (n % 2 == 1) value += n
  def merge(other: AccumulatorV2[BigInt, BigInt]) = value += other.value
}

object Sharing {
  def record(topic: Topic): Unit = {
    import topic._

    example("a named function") {
      def isShort(word: String) = word.length < 3
      words.filter(word => isShort(word)).collect()
    }
    example("a function of a shared object")(words.map(Spelling.shout).take(2))
    example("a method takes its object along")(new Search("st").byMethod(words).collect())
    example("a field copied to a local variable")(new Search("ee").byLocalCopy(words).collect())
    example("a task changes its own copy of a variable") {
      var total = 0
      numbers(5, 2).foreach(n => total += n)
      total
    }
    example("a function that holds the context is refused") {
      val context = sc
      fails(numbers(2, 1).map(_ + context.defaultParallelism).collect())
    }

    example("a broadcast is read on the driver")(sc.broadcast(Array(2, 3, 5)).value)
    example("a broadcast table stands in for a join") {
      val prices = sc.broadcast(Map("oak" -> 40, "elm" -> 30))
      sc.parallelize(Seq("oak" -> 3, "ash" -> 1, "elm" -> 8), 3)
        .map { case (wood, load) => (wood, (load, prices.value.getOrElse(wood, 0))) }.collect()
    }

    example("a long accumulator") {
      val total = sc.longAccumulator("total")
      numbers(9, 3).foreach(n => total.add(n))
      (total.name, total.value, total.count, total.avg)
    }
    example("a double accumulator") {
      val total = sc.doubleAccumulator
      numbers(9, 3).foreach(n => total.add(n / 4.0))
      total.value
    }
    example("an accumulator made first and registered later") {
      val letters = new LongAccumulator
      sc.register(letters, "letters")
      def tally(word: String) = if (word.startsWith("s")) letters.add(word.length)
      words.foreach(word => tally(word))
      letters.value
    }
    example("an accumulator in a transformation waits for an action") {
      val total = sc.longAccumulator
      val seen = numbers(4, 2).map { n => total.add(n); n }
      (total.value, seen.count(), total.value)
    }
    example("an accumulator of word counts") {
      val tally = new WordTally
      sc.register(tally, "words")
      words.foreach(word => tally.add(word))
      tally.value.toSeq.sorted
    }
    example("an accumulator of vectors") {
      val sum = new VectorSum
      sc.register(sum, "vectors")
      numbers(4, 2).foreach(n => sum.add(Seq(n, n * n)))
      sum.value
    }
    example("an accumulator of big odd numbers") {
      val sum = new OddSum
      sc.register(sum, "odd")
      numbers(5, 2).foreach(n => sum.add(BigInt(n).pow(40)))
      sum.value.toString
    }
  }
}
