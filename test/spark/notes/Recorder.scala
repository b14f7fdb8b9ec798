import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import java.io.File
import org.apache.spark.{SparkConf, SparkContext}
import scala.collection.mutable
import scala.util.Try

/** The examples of one file in test/notes, under the same titles. */
class Topic(val sc: SparkContext, val fixtures: String, val scratch: String) {
  val answers = mutable.LinkedHashMap[String, Any]()

  def example(title: String)(answer: Any): Unit = answers(title) = answer
  def fails(action: => Any): Boolean = Try(action).isFailure
  def numbers(last: Int, slices: Int) = sc.parallelize(1 to last, slices)
  def words = sc.parallelize("Small sticks start a fire and a log keeps it Smouldering".split(" ").toSeq, 2)
}

/** Arguments: the folder of fixtures, an empty folder, and the JSON file to write. */
object Recorder {
  def main(args: Array[String]): Unit = {
    val Array(fixtures, scratch, output) = args
    val sc = new SparkContext(new SparkConf().setAppName("examples").setMaster("local[2]"))
    val topics = Seq[(String, Topic => Unit)](
      "creating" -> Creating.record,
      "transformations" -> Transformations.record,
      "pairs" -> Pairs.record,
      "actions" -> Actions.record,
      "persistence" -> Persistence.record,
      "sharing" -> Sharing.record)
    val answers = mutable.LinkedHashMap[String, Any]()
    for ((name, record) <- topics) {
      val topic = new Topic(sc, fixtures, scratch)
      record(topic)
      answers(name) = topic.answers
    }
    val recording = mutable.LinkedHashMap("spark" -> sc.version, "answers" -> answers)
    new ObjectMapper().registerModule(DefaultScalaModule).writeValue(new File(output), recording)
    sc.stop()
  }
}
