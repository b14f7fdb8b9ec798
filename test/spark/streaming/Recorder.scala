import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.module.scala.DefaultScalaModule
import java.io.{File, PrintWriter}
import org.apache.hadoop.fs.{Path, RawLocalFileSystem}
import org.apache.hadoop.fs.permission.FsPermission
import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.execution.streaming.checkpointing.FileSystemBasedCheckpointFileManager
import scala.jdk.CollectionConverters._

/** Without its native library, Hadoop starts a `chmod` process for each file that it writes. */
class FileSystemWithoutPermissions extends RawLocalFileSystem {
  override def setPermission(path: Path, permission: FsPermission): Unit = ()
}

/** Arguments: a JSON list of runs, a folder for checkpoints, and the JSON lines file to write. */
object Recorder {
  /** These only save time: the batches are tiny, so compiling them would cost more than it gains. */
  private val Shortcuts = Map(
    "spark.hadoop.fs.file.impl" -> classOf[FileSystemWithoutPermissions].getName,
    "spark.sql.streaming.checkpointFileManagerClass" -> classOf[FileSystemBasedCheckpointFileManager].getName,
    "spark.sql.streaming.checkpoint.fileChecksum.enabled" -> "false",
    "spark.sql.codegen.wholeStage" -> "false",
    "spark.sql.codegen.factoryMode" -> "NO_CODEGEN",
    "spark.sql.codegen.cache.maxEntries" -> "5000",
    "spark.sql.adaptive.enabled" -> "false",
    "spark.sql.artifact.isolation.enabled" -> "false",
    "spark.sql.ui.explainMode" -> "simple",
    "spark.sql.ui.retainedExecutions" -> "10",
    "spark.sql.shuffle.partitions" -> "1")

  def main(args: Array[String]): Unit = {
    val Array(question, checkpoints, answer) = args
    val json = new ObjectMapper().registerModule(DefaultScalaModule)
    val spark = SparkSession.builder().master("local[1]").config(Shortcuts).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    val output = new PrintWriter(answer, "UTF-8")
    for ((run, i) <- json.readTree(new File(question)).asScala.zipWithIndex) {
      val outcome = new Run(spark.newSession(), run, s"$checkpoints/$i").outcome()
      output.println(json.writeValueAsString(outcome))
      output.flush()
    }
    output.close()
    spark.stop()
  }
}
