import java.nio.file.{Files, Paths}
import org.apache.spark.SparkContext
import org.apache.spark.graphx._
import org.apache.spark.graphx.lib.{LabelPropagation, ShortestPaths}
import org.apache.spark.rdd.RDD
import org.json4s._
import org.json4s.jackson.JsonMethods.parse

/** Asks GraphX what test/graph/questions.ts asks Kindling. An answer is a list of rows of numbers. */
object GraphRecorder {
  type Sample = Graph[Long, Long]

  def main(args: Array[String]): Unit = {
    val Array(input, output) = args
    val sc = new SparkContext("local[1]", "graph-recorder")
    implicit val formats: Formats = DefaultFormats
    val JObject(samples) = parse(Files.readString(Paths.get(input)))
    val answers = for ((name, sample) <- samples) yield {
      val vertices = (sample \ "vertices").extract[List[List[Long]]].map(v => (v(0), v(1)))
      val edges = (sample \ "edges").extract[List[List[Long]]].map(e => Edge(e(0), e(1), e(2)))
      val graph = Graph(sc.parallelize(vertices, 1), sc.parallelize(edges, 1), -1L)
      name -> json(ask(graph, (sample \ "landmarks").extract[List[Long]]))
    }
    Files.writeString(Paths.get(output), json(answers))
    sc.stop()
  }

  def json(fields: Seq[(String, String)]): String =
    fields.map { case (name, value) => s""""$name":$value""" }.mkString("{", ",", "}")

  def flat(value: Any): Seq[Any] = value match {
    case members: Iterable[_] => members.toSeq.flatMap(flat)
    case edge: Edge[_] => Seq(edge.srcId, edge.dstId, edge.attr)
    case tuple: Product => tuple.productIterator.toSeq.flatMap(flat)
    case number => Seq(number)
  }

  def rows(records: RDD[_]*): String =
    records
      .flatMap(_.map(record => flat(record).mkString("[", ",", "]")).collect())
      .mkString("[", ",", "]")

  def whole(graph: Graph[_, _]): String = rows(graph.vertices, graph.edges)

  /** Counts a vertex's runs, and mixes in its messages, so that each active edge shows. */
  def gossip(graph: Sample, direction: EdgeDirection): Sample =
    graph.pregel(0L, 6, direction)(
      (_, attr, message) => (attr * 3 + message + 4) % 1009,
      edge =>
        if ((edge.srcAttr + edge.attr) % 3 == 0) Iterator((edge.dstId, edge.srcAttr))
        else if ((edge.dstAttr + edge.attr) % 4 == 0) Iterator((edge.srcId, edge.dstAttr))
        else Iterator.empty,
      _ + _)

  /** GraphX's label propagation leaves ties to the order of a hash map. Here the smallest wins. */
  def smallestLabels(graph: Sample, steps: Int): Sample =
    graph
      .mapVertices((id, _) => id)
      .pregel(List.empty[Long], steps)(
        (_, own, labels) =>
          if (labels.isEmpty) own else labels.minBy(l => (-labels.count(_ == l), l)),
        edge => Iterator((edge.srcId, List(edge.dstAttr)), (edge.dstId, List(edge.srcAttr))),
        _ ++ _)

  def ask(graph: Sample, landmarks: List[Long]): Seq[(String, String)] = {
    val part = graph.subgraph(_.attr > 2, (_, attr) => attr != 3)
    val directions = Seq("in" -> EdgeDirection.In, "out" -> EdgeDirection.Out, "either" -> EdgeDirection.Either)
    Seq(
      "triplets" -> rows(graph.triplets.map(t => (t.srcId, t.dstId, t.attr, t.srcAttr, t.dstAttr))),
      "inDegrees" -> rows(graph.inDegrees),
      "outDegrees" -> rows(graph.outDegrees),
      "degrees" -> rows(graph.degrees),
      "maps" -> whole(
        graph
          .mapVertices((id, attr) => attr + id % 3)
          .mapEdges(edge => edge.attr * 2)
          .mapTriplets(t => t.attr + 100 * t.srcAttr - t.dstAttr)),
      "joinVertices" -> rows(graph.joinVertices(graph.inDegrees)((_, a, n) => a + 10 * n).vertices),
      "outerJoinVertices" -> rows(
        graph.outerJoinVertices(graph.outDegrees)((_, a, n) => a + n.getOrElse(-50)).vertices),
      "reverse" -> whole(graph.reverse),
      "subgraph" -> whole(part),
      "mask" -> whole(graph.mapEdges(_.attr + 1).mask(part)),
      "groupEdges" -> whole(graph.groupEdges(_ + _)),
      "canonical" -> whole(graph.removeSelfEdges().convertToCanonicalEdges(_ + _)),
      "aggregateMessages" -> rows(graph.aggregateMessages[Long](
        edge => if (edge.srcAttr > edge.dstAttr) edge.sendToDst(edge.attr) else edge.sendToSrc(100),
        _ + _)),
      "pageRank" -> whole(graph.pageRank(0.01)),
      "staticPageRank" -> rows(graph.staticPageRank(7, 0.2).vertices),
      "personalizedPageRank" -> rows(graph.personalizedPageRank(landmarks.head, 0.01).vertices),
      "staticPersonalizedPageRank" -> rows(graph.staticPersonalizedPageRank(landmarks.head, 5).vertices),
      "connectedComponents" -> rows(graph.connectedComponents().vertices),
      "connectedComponents 2" -> rows(graph.connectedComponents(2).vertices),
      "stronglyConnectedComponents" -> rows(graph.stronglyConnectedComponents(100).vertices),
      "stronglyConnectedComponents 2" -> rows(graph.stronglyConnectedComponents(2).vertices),
      "triangleCount" -> rows(graph.triangleCount().vertices),
      "shortestPaths" -> rows(ShortestPaths.run(graph, landmarks).vertices.mapValues(_.toList.sorted)),
      "labelPropagation" -> rows(smallestLabels(graph, 4).vertices),
      "labelPropagation 1, with GraphX's ties" -> rows(LabelPropagation.run(graph, 1).vertices)
    ) ++ directions.map { case (name, direction) =>
      s"collectNeighbors $name" -> rows(graph.collectNeighbors(direction).mapValues(_.toList.sorted))
    } ++ (directions :+ ("both" -> EdgeDirection.Both)).map { case (name, direction) =>
      s"pregel $name" -> rows(gossip(graph, direction).vertices)
    }
  }
}
