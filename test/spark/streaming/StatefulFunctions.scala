import com.fasterxml.jackson.databind.JsonNode
import java.sql.Timestamp
import org.apache.spark.sql.{DataFrame, Encoder, Encoders}
import org.apache.spark.sql.streaming.{GroupState, GroupStateTimeout, OutputMode}

case class Event(ts: Timestamp, k: String, v: Int)
case class Report(k: String, n: Int, note: String)

/** The twins of test/streaming/support/stateful-functions.ts, which says what each is for. */
object StatefulFunctions {
  private type State = GroupState[Int]
  private implicit val keys: Encoder[String] = Encoders.STRING
  private implicit val states: Encoder[Int] = Encoders.scalaInt
  private implicit val events: Encoder[Event] = Encoders.product[Event]
  private implicit val reports: Encoder[Report] = Encoders.product[Report]

  def applyTo(frame: DataFrame, step: JsonNode): DataFrame = {
    val groups = frame.as[Event].groupByKey(_.k)
    val timeout = step.path("timeout").asText("NoTimeout") match {
      case "NoTimeout" => GroupStateTimeout.NoTimeout
      case "EventTimeTimeout" => GroupStateTimeout.EventTimeTimeout
    }
    if (step.has("mapGroupsWithState")) {
      val name = step.get("mapGroupsWithState").asText
      groups.mapGroupsWithState[Int, Report](timeout)((k, values, state) => call(name, k, values.toSeq, state).head).toDF()
    } else {
      val name = step.get("flatMapGroupsWithState").asText
      val mode = if (step.get("outputMode").asText == "append") OutputMode.Append else OutputMode.Update
      groups.flatMapGroupsWithState[Int, Report](mode, timeout)((k, values, state) => call(name, k, values.toSeq, state).iterator).toDF()
    }
  }

  private def call(name: String, k: String, values: Seq[Event], state: State): Seq[Report] = {
    def count(): Int = {
      state.update(state.getOption.getOrElse(0) + values.size)
      state.get
    }
    def latest = values.map(_.ts.getTime).max
    def report(n: Int) = {
      val what = if (state.hasTimedOut) "timed out" else "called"
      Seq(Report(k, n, s"$what at ${state.getCurrentWatermarkMs()}"))
    }

    name match {
      case "countUntilZero" =>
        val note = if (state.exists) "known" else "new"
        val n = count()
        if (values.exists(_.v == 0)) state.remove()
        Seq(Report(k, n, note))
      case "newHighs" =>
        val highs = values.map(_.v).filter(_ > state.getOption.getOrElse(0)).sorted
        highs.lastOption.foreach(state.update)
        highs.map(Report(k, _, "high"))
      case "countAndReport" => report(count())
      case "expireWhenIdle" =>
        val n = count()
        if (state.hasTimedOut) state.remove() else state.setTimeoutTimestamp(latest, "5 seconds")
        report(n)
      case "timeOutOnce" =>
        if (!state.exists) {
          count()
          state.setTimeoutTimestamp(latest + 5000)
        }
        report(state.get)
      case "keepTimingOut" =>
        val n = count()
        state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + 5000)
        report(n)
      case "timeOutAtValue" =>
        if (!state.hasTimedOut) state.setTimeoutTimestamp(values.map(_.v).max.toLong)
        report(if (state.exists) 1 else 0)
      case "setDuration" =>
        state.setTimeoutDuration("5 seconds")
        Seq(Report(k, 0, "set"))
      case "readState" => Seq(Report(k, state.get, "read"))
    }
  }
}
