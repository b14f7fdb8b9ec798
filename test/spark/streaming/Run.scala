import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}
import java.sql.Timestamp
import java.util.concurrent.locks.Lock
import org.apache.spark.SparkThrowable
import org.apache.spark.sql.{DataFrame, Encoders, Row, SparkSession}
import org.apache.spark.sql.execution.streaming.runtime.{MemoryStream, StreamingQueryWrapper}
import org.apache.spark.sql.streaming.{StreamingQuery, StreamingQueryException}
import org.apache.spark.sql.types._
import scala.collection.mutable
import scala.jdk.CollectionConverters._
import scala.util.control.NonFatal

/** Plays one scenario in one output mode. Its twin is test/streaming/support/play.ts. */
class Run(spark: SparkSession, run: JsonNode, checkpoint: String) {
  for (setting <- run.get("settings").properties.asScala) {
    spark.conf.set(setting.getKey, setting.getValue.asText)
  }

  private val schema = StructType.fromDDL(run.get("schema").asText)
  private val streams = Seq("s", "t").map(_ -> MemoryStream[Row](Encoders.row(schema), spark)).toMap
  private val output = mutable.LinkedHashMap[Long, Seq[String]]()
  private val batches = mutable.Buffer[Map[String, Any]]()

  def outcome(): Map[String, Any] =
    try {
      play(build())
      Map("batches" -> batches)
    } catch {
      case NonFatal(error) => Map("batches" -> batches, "failure" -> describe(error))
    } finally spark.streams.active.foreach(_.stop())

  private def build(): DataFrame = {
    for ((name, stream) <- streams) {
      val delay = Option(run.get("watermarks").get(name))
      delay.foldLeft(stream.toDF(): DataFrame)((frame, d) => frame.withWatermark("ts", d.asText)).createTempView(name)
    }
    run.get("steps").asScala.foldLeft(spark.table("s"))(applyStep)
  }

  private def applyStep(frame: DataFrame, step: JsonNode): DataFrame = {
    def texts(field: String) = step.get(field).asScala.map(_.asText).toSeq
    if (step.isTextual) spark.sql(step.asText)
    else if (step.has("as")) {
      frame.createTempView(step.get("as").asText)
      frame
    } else if (step.has("withWatermark")) {
      val Seq(column, delay) = texts("withWatermark")
      frame.withWatermark(column, delay)
    } else if (step.has("dropDuplicates")) {
      val keys = texts("dropDuplicates")
      if (keys.isEmpty) frame.dropDuplicates() else frame.dropDuplicates(keys)
    } else if (step.has("dropDuplicatesWithinWatermark")) {
      val keys = texts("dropDuplicatesWithinWatermark")
      if (keys.isEmpty) frame.dropDuplicatesWithinWatermark() else frame.dropDuplicatesWithinWatermark(keys)
    } else StatefulFunctions.applyTo(frame, step)
  }

  private def play(frame: DataFrame): Unit = {
    var query = start(frame)
    for ((round, i) <- run.get("rounds").asScala.zipWithIndex) {
      if (round.isTextual) {
        query.stop()
        query = start(frame)
      } else betweenBatches(query) {
        for (rows <- round.properties.asScala) {
          streams(rows.getKey).addData(rows.getValue.asScala.map(toRow).toSeq)
        }
      }
      try query.processAllAvailable()
      finally noteBatches(query, i)
    }
  }

  private def start(frame: DataFrame): StreamingQuery = {
    val keep: (DataFrame, Long) => Unit = (batch, id) =>
      output(id) = batch.selectExpr("CAST(struct(*) AS STRING)").collect().map(_.getString(0)).toSeq
    frame.writeStream
      .outputMode(run.get("mode").asText)
      .option("checkpointLocation", checkpoint)
      .foreachBatch(keep)
      .start()
  }

  /** Spark holds this lock while it asks its sources for offsets, so one batch gets all the rows. */
  private def betweenBatches(query: StreamingQuery)(action: => Unit): Unit = {
    val execution = query.asInstanceOf[StreamingQueryWrapper].streamingQuery
    val lock = execution.getClass.getMethod("awaitProgressLock").invoke(execution).asInstanceOf[Lock]
    lock.lock()
    try action
    finally lock.unlock()
  }

  private def noteBatches(query: StreamingQuery, round: Int): Unit = {
    for ((id, rows) <- output; progress <- query.recentProgress.findLast(_.batchId == id)) {
      batches += Map("round" -> round, "rows" -> rows, "progress" -> new ObjectMapper().readTree(progress.json))
    }
    output.clear()
  }

  private def toRow(cells: JsonNode): Row = Row.fromSeq(schema.map { field =>
    val cell = cells.get(field.name)
    field.dataType match {
      case _ if cell.isNull => null
      case TimestampType => new Timestamp(cell.asLong)
      case IntegerType => cell.asInt
      case LongType => cell.asLong
      case DoubleType => cell.asDouble
      case StringType => cell.asText
    }
  })

  private def describe(error: Throwable): Map[String, Any] = {
    val running = error.isInstanceOf[StreamingQueryException]
    val cause = if (running) Iterator.iterate(error)(_.getCause).takeWhile(_ != null).toSeq.last else error
    val errorClass = cause match {
      case named: SparkThrowable => named.getCondition
      case _ => null
    }
    Map("when" -> (if (running) "running" else "starting"), "error" -> errorClass, "message" -> cause.getMessage)
  }
}
