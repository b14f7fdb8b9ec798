import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.*;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.*;
import org.apache.kafka.clients.consumer.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.*;

/** Kafka's own client, which takes one request a line and answers each, both as JSON. */
public class Peer {
  static final ObjectMapper JSON = new ObjectMapper();
  static final Map<JsonNode, Producer<String, String>> producers = new HashMap<>();
  static final Set<Producer<String, String>> inTransaction = new HashSet<>();
  static Map<String, Object> common;
  static Admin admin;

  public static void main(String[] args) throws Exception {
    common = Map.of("bootstrap.servers", args[0]);
    admin = Admin.create(common);
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      Map<String, Object> answer = new HashMap<>();
      try {
        answer.put("result", carryOut(JSON.readTree(line)));
      } catch (Exception error) {
        answer.put("error", error.toString());
      }
      System.out.write(JSON.writeValueAsBytes(answer));
      System.out.println();
    }
    System.exit(0);
  }

  static Object carryOut(JsonNode request) throws Exception {
    String topic = request.path("topic").asText();
    int number = request.path("number").asInt();
    JsonNode settings = request.path("settings");
    switch (request.get("verb").asText()) {
      case "create" -> {
        var created = new NewTopic(topic, number, (short) request.get("replicas").asInt());
        admin.createTopics(List.of(created.configs(textsOf(settings)))).all().get();
      }
      case "grow" -> admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(number))).all().get();
      case "delete" -> admin.deleteTopics(List.of(topic)).all().get();
      case "expire" -> {
        var before = RecordsToDelete.beforeOffset(number);
        admin.deleteRecords(Map.of(new TopicPartition(topic, 0), before)).all().get();
      }
      case "send" -> send(topic, request.get("records"), settings);
      case "commit" -> ending(settings).commitTransaction();
      case "abort" -> ending(settings).abortTransaction();
      case "read" -> {
        return read(topic);
      }
      default -> throw new IllegalArgumentException(request.toString());
    }
    return null;
  }

  static Map<String, String> textsOf(JsonNode settings) {
    Map<String, String> texts = new HashMap<>();
    settings.properties().forEach(it -> texts.put(it.getKey(), it.getValue().asText()));
    return texts;
  }

  static Producer<String, String> ending(JsonNode settings) {
    inTransaction.remove(producers.get(settings));
    return producers.get(settings);
  }

  /** A producer that is not in a transaction is made anew, so that it knows of new partitions. */
  static void send(String topic, JsonNode records, JsonNode settings) throws Exception {
    boolean isTransactional = settings.has("transactional.id");
    Producer<String, String> producer = producers.get(settings);
    if (producer == null) {
      Map<String, Object> all = new HashMap<>(common);
      all.put("linger.ms", 1000);
      all.putAll(textsOf(settings));
      producer = new KafkaProducer<>(all, new StringSerializer(), new StringSerializer());
      if (isTransactional) producer.initTransactions();
      if (isTransactional) producers.put(settings, producer);
    }
    if (isTransactional && inTransaction.add(producer)) producer.beginTransaction();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (JsonNode it : records) sent.add(producer.send(recordOf(topic, it)));
    producer.flush();
    for (var future : sent) future.get();
    if (!isTransactional) producer.close();
  }

  static ProducerRecord<String, String> recordOf(String topic, JsonNode it) {
    Integer partition = it.has("partition") ? it.get("partition").asInt() : null;
    Long time = it.has("timestamp") ? it.get("timestamp").asLong() : null;
    var record =
        new ProducerRecord<>(
            topic, partition, time, it.path("key").textValue(), it.path("value").textValue());
    for (JsonNode header : it.path("headers")) {
      String value = header.get(1).textValue();
      record.headers().add(header.get(0).asText(), value == null ? null : value.getBytes(StandardCharsets.UTF_8));
    }
    return record;
  }

  static List<Map<String, Object>> read(String topic) {
    Map<String, Object> settings = new HashMap<>(common);
    settings.put("fetch.max.wait.ms", 10);
    List<Map<String, Object>> rows = new ArrayList<>();
    try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      var partitions =
          consumer.partitionsFor(topic).stream().map(it -> new TopicPartition(topic, it.partition())).toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      var ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(it -> consumer.position(it) < ends.get(it))) {
        for (var record : consumer.poll(Duration.ofMillis(100))) rows.add(rowOf(record));
      }
    }
    return rows;
  }

  static Map<String, Object> rowOf(ConsumerRecord<String, String> record) {
    List<List<String>> headers = new ArrayList<>();
    for (var header : record.headers()) {
      String value = header.value() == null ? null : new String(header.value(), StandardCharsets.UTF_8);
      headers.add(Arrays.asList(header.key(), value));
    }
    Map<String, Object> row = new HashMap<>();
    row.put("key", record.key());
    row.put("value", record.value());
    row.put("partition", record.partition());
    row.put("offset", record.offset());
    row.put("timestamp", record.timestamp());
    row.put("headers", headers);
    return row;
  }
}
